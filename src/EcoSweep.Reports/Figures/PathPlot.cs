using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Figures;

/// <summary>One state against another, joined in the order of each run: an orbit over time, or a loop over stages.</summary>
internal sealed class PathPlot : Plot
{
    private const int MostPaths = 200, MostDots = 60;

    private readonly Variable _path;
    private readonly bool _isOverTime;
    private readonly int _pathCount;

    public PathPlot(Mapping mapping)
        : base(mapping)
    {
        _path = mapping.Frame[StateFrame.Path];
        _isOverTime = mapping.Frame.View!.HasTimes;
        _pathCount = mapping.Frame.Rows.Where(CanShow).DistinctBy(KeyOf).Count();
    }

    public override Legend Legend => ColourLegend(Swatch.Line);

    public override string Explanation =>
        (_isOverTime
            ? "Each line joins a run's states at the recorded times, from the dot on."
            : "Each line joins the ends of a stage's members, from the large dot on.")
        + (_pathCount > MostPaths ? " The lines are an even sample of each series." : "");

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        var paths = rows.Where(row => ColourLevel(row) >= 0).GroupBy(KeyOf)
            .ToDictionary(path => path.First(), path => path.ToArray());
        var opacity = paths.Count > 20 ? 0.5 : 1;
        foreach (var path in Thinned(paths.Keys, (double)MostPaths / _pathCount).Select(first => paths[first]))
        {
            double[] x = [.. path.Select(X.At)], y = [.. path.Select(Y.At)];
            var colour = ColourOf(ColourLevel(path[0])).Faded(opacity);
            yield return new LineMark(x, y, new Pen(colour, _isOverTime ? 1.2 : 1.6));
            yield return new PointsMark(x[..1], y[..1], colour, _isOverTime ? 3 : 4.5);
            if (!_isOverTime && path.Length <= MostDots)
            {
                yield return new PointsMark(x, y, colour, 2.4);
            }
        }
    }

    private (double Path, int Colour) KeyOf(int row) => (_path.At(row), ColourLevel(row));
}

using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Figures;

/// <summary>A box for each level of x and of the colour, side by side, over the runs as jittered points.</summary>
internal sealed class BoxPlot : Plot
{
    private const int FewestForBox = 3;
    private const int MostRemarks = 9;

    private readonly Dodge _dodge;
    private readonly double _shareOfPoints;
    private readonly bool _hasRoomForRemarks;

    public BoxPlot(Mapping mapping)
        : base(mapping)
    {
        _dodge = new Dodge(mapping);
        _hasRoomForRemarks = X.LevelCount * _dodge.Slots <= MostRemarks;
        _shareOfPoints = (double)MostPoints / Math.Max(1, mapping.Frame.Rows.Count(CanShow));
    }

    public override Axis XAxis => CategoryAxis(X) with { CategoryRoom = 24 + (24 * _dodge.Slots) };

    public override Legend Legend => ColourLegend(Swatch.Block, UnsettledEntry());

    public override string Explanation => "Boxes give the median and quartiles, and whiskers reach 1.5 box lengths at most. "
        + (_shareOfPoints >= 1 ? "Points are single results" : "Points are an even sample of the results, with the extremes")
        + ", spread sideways.";

    /// <summary>On a log axis, whiskers are measured as they are seen.</summary>
    public static FiveNumbers Summarise(double[] sorted, bool isLog)
    {
        var (lower, upper) = (sorted.Quantile(0.25), sorted.Quantile(0.75));
        var (reach, ratio) = (1.5 * (upper - lower), Math.Pow(upper / lower, 1.5));
        var (floor, ceiling) = isLog ? (lower / ratio, upper * ratio) : (lower - reach, upper + reach);
        return new FiveNumbers(
            Math.Min(lower, sorted.FirstOrDefault(value => value >= floor, lower)),
            lower,
            sorted.Quantile(0.5),
            upper,
            Math.Max(upper, sorted.LastOrDefault(value => value <= ceiling, upper)));
    }

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        var jitter = new Random(1);
        foreach (var group in rows.Where(IsFinished).GroupBy(row => (Level: X.Level(row), Colour: ColourLevel(row))))
        {
            int[] sorted = [.. group.Where(CanShow).OrderBy(Y.At)];
            var (centre, width) = (_dodge.Centre(group.Key.Level, group.Key.Colour), _dodge.Width);
            if (sorted.Length == 0 && _hasRoomForRemarks && group.Key is ( >= 0, >= 0))
            {
                yield return new RemarkMark(centre, "no value");
            }

            var (colour, hasBox) = (ColourOf(group.Key.Colour), sorted.Length >= FewestForBox);
            var shown = Thinned(sorted, _shareOfPoints);
            var points = hasBox
                ? Points(shown, _ => centre + ((jitter.NextDouble() - 0.5) * width * 0.8), colour.Faded(0.5), 1.7)
                : Points(shown, _ => centre, colour, 3.2);
            foreach (var mark in points)
            {
                yield return mark;
            }

            if (hasBox)
            {
                yield return new BoxMark(centre, width, Summarise([.. sorted.Select(Y.At)], Mapping.IsLog), colour);
            }
        }
    }
}

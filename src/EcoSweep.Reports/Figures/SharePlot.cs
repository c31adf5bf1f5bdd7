using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Figures;

/// <summary>For a measure with categories: the share of runs in each, stacked, at each level of x.</summary>
internal sealed class SharePlot(Mapping mapping) : Plot(mapping)
{
    private readonly SortedSet<int> _outcomes = [];

    public override Axis XAxis => X.IsRange ? base.XAxis : CategoryAxis(X);

    public override Axis YAxis => new("Share of runs") { Minimum = 0, Maximum = 1 };

    public override Legend Legend => MapPlot.OutcomeLegend(Y, _outcomes.Reverse());

    public override string Explanation => "Bars give the share of runs with each result; gaps have none.";

    public override bool CanShow(int row) =>
        double.IsFinite(X.At(row) + Y.At(row)) && (!X.IsRange || !Mapping.IsXLog || X.Number(row) > 0);

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        var tiles = new TileAxis(Mapping.Frame, X, XAxis, rows);
        foreach (var bar in rows.Where(CanShow).GroupBy(X.Level).OrderBy(bar => bar.Key))
        {
            var tile = tiles.TileOf(bar.Key);
            var (left, right) = X.IsRange ? (tiles.Edges[tile], tiles.Edges[tile + 1]) : (tile - 0.36, tile + 0.36);
            var (below, total) = (0.0, bar.Count());
            foreach (var (outcome, count) in bar.CountBy(Y.Level).OrderBy(share => share.Key))
            {
                _outcomes.Add(outcome);
                yield return new BarMark(left, right, below / total, (below + count) / total, MapPlot.OutcomeColour(Y, outcome));
                below += count;
            }
        }
    }
}

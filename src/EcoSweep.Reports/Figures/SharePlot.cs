using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Figures;

/// <summary>For a measure with categories: the share of runs in each, stacked, at each level of x.</summary>
internal sealed class SharePlot(Mapping mapping) : Plot(mapping)
{
    private readonly SortedSet<int> _outcomes = [];

    public override Axis XAxis => X.IsRange ? base.XAxis : CategoryAxis(X);

    public override Axis YAxis => new("Share of runs") { Minimum = 0, Maximum = 1 };

    public override Legend Legend => MapPlot.OutcomeLegend(Y, _outcomes.Reverse());

    public override string Explanation => "Bars give the share of runs with each result.";

    public override bool CanShow(int row) =>
        double.IsFinite(X.At(row) + Y.At(row)) && (!X.IsRange || !Mapping.IsXLog || X.Number(row) > 0);

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        var bars = rows.Where(CanShow).GroupBy(X.Level).OrderBy(bar => bar.Key).ToList();
        var edges = X.IsRange ? TilesMark.Edges([.. bars.Select(bar => X.LevelNumbers![bar.Key])], Mapping.IsXLog) : null;
        foreach (var (index, bar) in bars.Index())
        {
            var (left, right) = edges is null ? (bar.Key - 0.36, bar.Key + 0.36) : (edges[index], edges[index + 1]);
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

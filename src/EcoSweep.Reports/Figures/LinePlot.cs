using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Drawing;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Figures;

/// <summary>The mean at each level of x, as a line in a band. Beside an analytic curve the means are points.</summary>
internal sealed class LinePlot(Mapping mapping) : Plot(mapping)
{
    private const int MostDots = 16;

    private readonly AnalyticCurve? curve = mapping.Curve;
    private bool hasSpread;

    public override Axis XAxis => X.LevelNumbers is null ? CategoryAxis(X) : base.XAxis;

    public override Axis YAxis => base.YAxis with { IsWhole = false };

    public override Legend Legend => curve is null
        ? ColourLegend(Swatch.Line)
        : ColourLegend(Swatch.Dot, new LegendEntry("analytic", Palette.Ink, ColourCount > 1 ? Swatch.Dashes : Swatch.Line));

    public override string Explanation => (hasSpread, curve is null) switch
    {
        (true, true) => $"Lines are {Mean}s. Bands reach one standard deviation each way, within the range of the results.",
        (true, false) => $"Points are {Mean}s. Bars reach one standard deviation each way, within the range of the results.",
        (false, true) => "Lines join the result at each level.",
        (false, false) => "Points are the result at each level.",
    };

    private string Mean => Mapping.IsLog ? "geometric mean" : "mean";

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        List<Mark> behind = [], inFront = [];
        foreach (var series in rows.GroupBy(ColourLevel).Where(series => series.Key >= 0).OrderBy(series => series.Key))
        {
            var steps = Steps(series);
            var colour = ColourOf(series.Key);
            double[] x = [.. steps.Select(step => X.LevelNumbers?[step.Level] ?? step.Level)];
            var spreads = steps.ConvertAll(step => Spread(step.Rows.Where(CanShow).Select(Y.At)));
            double[] means = [.. spreads.Select(spread => spread.Mean)];
            var isSpread = spreads.Exists(spread => spread.Upper > spread.Lower);
            hasSpread |= isSpread;
            if (curve is not null)
            {
                var pen = ColourCount > 1 ? new Pen(colour, 1.5, IsDashed: true) : new Pen(Palette.Ink, 1.5);
                behind.Add(curve.Through(x, steps.ConvertAll(step => step.Rows), pen));
                behind.AddRange(spreads.Select((spread, index) => new SpanMark(x[index], spread.Lower, spread.Upper, new Pen(colour.Faded(0.5)))));
            }
            else
            {
                if (isSpread)
                {
                    behind.Add(new BandMark(x, [.. spreads.Select(spread => spread.Lower)], [.. spreads.Select(spread => spread.Upper)], colour.Faded(0.18)));
                }

                inFront.Add(new LineMark(x, means, new Pen(colour, 1.8)));
            }

            if (curve is not null || x.Length <= MostDots)
            {
                inFront.Add(new PointsMark(x, means, colour, 2.8));
            }
        }

        return behind.Concat(inFront);
    }

    /// <summary>The rows at each level, those without a value too, so that the line breaks there.</summary>
    private List<(int Level, int[] Rows)> Steps(IEnumerable<int> series) =>
        [.. series.GroupBy(X.Level).Where(step => step.Key >= 0).OrderBy(step => step.Key).Select(step => (step.Key, step.ToArray()))];

    private (double Mean, double Lower, double Upper) Spread(IEnumerable<double> results)
    {
        var statistics = new RunningStatistics(results.Select(result => Mapping.IsLog ? Math.Log(result) : result).Where(double.IsFinite));
        var (mean, reach) = (statistics.Mean, statistics.Count > 1 ? statistics.StandardDeviation : 0);
        var (lower, upper) = (Math.Max(mean - reach, statistics.Minimum), Math.Min(mean + reach, statistics.Maximum));
        return Mapping.IsLog ? (Math.Exp(mean), Math.Exp(lower), Math.Exp(upper)) : (mean, lower, upper);
    }
}

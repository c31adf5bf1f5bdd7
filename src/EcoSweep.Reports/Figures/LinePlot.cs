using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Drawing;
using EcoSweep.Reports.Statistics;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Figures;

/// <summary>The mean, median or share at each level of x: joined into a line in a band, or else as points on bars.</summary>
internal sealed class LinePlot(Mapping mapping, bool isJoined) : Plot(mapping)
{
    private const int MostDots = 16;

    private readonly bool _crossesZero = !mapping.IsLog
        && mapping.Frame.Rows.Any(row => mapping.Y.At(row) < 0) && mapping.Frame.Rows.Any(row => mapping.Y.At(row) > 0);

    private bool _hasSpread;
    private bool? _hasOneGrid;

    public override Axis XAxis => X.IsNumeric ? base.XAxis : CategoryAxis(X);

    /// <summary>Shares have a margin, so that the frame does not hide those of 0 and 1.</summary>
    public override Axis YAxis => Y is { IsYesOrNo: true, Limits: null }
        ? base.YAxis with { IsWhole = false, Minimum = Mapping.IsLog ? null : -0.03, Maximum = 1.03 }
        : base.YAxis with { IsWhole = false };

    public override Legend Legend => ColourLegend(isJoined ? Swatch.Line : Swatch.Dot, Mapping.Curve switch
    {
        null => [],
        var curve when ColourCount > 1 => [new(curve.Label, Palette.Ink, Swatch.Dashes)],
        var curve =>
            [new("computed", ColourOf(0), isJoined ? Swatch.Line : Swatch.Dot), new(curve.Label, Palette.Ink, Swatch.Dashes)],
    });

    public override string Explanation =>
        !_hasSpread ? $"{(isJoined ? "Lines join" : "Points are")} the result at each level."
        : Y.IsYesOrNo ? $"{Centres} are the shares of results that say yes. {Spreads} are their 95% confidence intervals."
        : IsOverTime ? $"{Centres} are medians. {Spreads} hold the middle 80% of the results."
        : $"{Centres} are {(Mapping.IsLog ? "geometric " : "")}means. "
            + $"{Spreads} reach one standard deviation each way, within the range of the results.";

    private string Centres => isJoined ? "Lines" : "Points";

    private string Spreads => isJoined ? "Bands" : "Bars";

    private bool IsOverTime => X.Name == StateFactors.Time;

    /// <summary>In a runs table, each series may have levels of its own, unless some have them all.</summary>
    private bool HasOneGrid => _hasOneGrid ??= !Mapping.Frame.IsListed || SomeSeriesHasEveryLevel();

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        List<Mark> behind = _crossesZero ? [new RuleMark(0, new Pen(Palette.Frame))] : [], inFront = [];
        List<LineMark> curves = [];
        foreach (var series in rows.GroupBy(ColourLevel).Where(series => series.Key >= 0).OrderBy(series => series.Key))
        {
            // Levels without a value are kept, so that the line breaks there.
            List<int[]> steps = [.. series.GroupBy(X.Level).Where(step => step.Key >= 0).OrderBy(step => step.Key)
                .Select(step => step.ToArray())];
            double[] places = [.. steps.Select(step => X.Number(step[0]))];
            var stops = isJoined ? WithGaps(places, steps) : [.. places.Zip(steps)];
            var spreads = stops.ConvertAll(stop => Spread([.. stop.Rows.Where(CanShow)]));
            double[] x = [.. stops.Select(stop => stop.X)], means = [.. spreads.Select(spread => spread.Centre)];
            double[] lower = [.. spreads.Select(spread => spread.Lower)], upper = [.. spreads.Select(spread => spread.Upper)];
            var colour = ColourOf(series.Key);
            if (spreads.Exists(spread => spread.Upper > spread.Lower))
            {
                _hasSpread = true;
                behind.AddRange(isJoined
                    ? [new BandMark(x, lower, upper, colour.Faded(0.18))]
                    : x.Select((at, index) => new SpanMark(at, lower[index], upper[index], new Pen(colour.Faded(0.6)))));
            }

            inFront.AddRange(isJoined ? [new LineMark(x, means, new Pen(colour, 1.8))] : []);
            inFront.AddRange(!isJoined || places.Length <= MostDots ? [new PointsMark(x, means, colour, 2.8)] : []);
            curves.AddRange(
                Mapping.Curve is { } curve ? [curve.Through(places, steps, new Pen(colour, 1.5, IsDashed: true))] : []);
        }

        return [.. behind, .. Merged(curves), .. inFront];
    }

    /// <summary>
    /// Adds a stop without rows wherever a series skips levels of the design, so that no line crosses what did not run. A series
    /// that has every second level, say, skips none.
    /// </summary>
    private List<(double X, int[] Rows)> WithGaps(double[] places, List<int[]> steps)
    {
        List<(double X, int[] Rows)> stops = [.. places.Zip(steps)];
        if (X.DesignNumbers is not { } levels || !HasOneGrid)
        {
            return stops;
        }

        var indices = Array.ConvertAll(places, place => Array.BinarySearch(levels, place));
        int[] strides = [.. indices.Zip(indices.Skip(1), (one, next) => next - one)];
        var usual = strides.Length > 1 && strides.All(stride => stride == strides[0]) ? strides[0] : 1;
        var gaps = Enumerable.Range(0, strides.Length).Where(at => strides[at] > usual).Select(at => levels[indices[at] + 1]);
        return [.. stops.Concat(gaps.Select(gap => (X: gap, Rows: Array.Empty<int>()))).OrderBy(stop => stop.X)];
    }

    /// <summary>A curve that is the same for every colour is drawn once, in black.</summary>
    private static List<LineMark> Merged(List<LineMark> curves) => curves is [var first, ..]
        && curves.TrueForAll(
            curve => curve.X.SequenceEqual(first.X) && curve.Y.Zip(first.Y, AnalyticCurve.IsClose).All(isClose => isClose))
            ? [first with { Pen = first.Pen with { Colour = Palette.Ink } }]
            : curves;

    private bool SomeSeriesHasEveryLevel()
    {
        var frame = Mapping.Frame;
        var series = frame.Groups(frame.CrossedWith(X));
        return frame.Rows.DistinctBy(row => (series[row], X.Level(row))).CountBy(row => series[row])
            .Any(found => found.Value == X.LevelCount);
    }

    private (double Centre, double Lower, double Upper) Spread(int[] rows) =>
        rows is [] ? (double.NaN, double.NaN, double.NaN)
        : Y.IsYesOrNo ? ShareOf(rows)
        : IsOverTime ? QuantilesOf(rows)
        : MomentsOf(rows);

    private (double, double, double) ShareOf(int[] rows)
    {
        var count = rows.Sum(row => CountOf(row).All);
        var share = Share.Of(Math.Round(rows.Sum(row => Y.At(row) * CountOf(row).All)), count);
        return count > 1 ? (share.Value, share.Lower, share.Upper) : (share.Value, share.Value, share.Value);
    }

    /// <summary>
    /// On a logarithmic axis a result of 0 counts, so that the line and the band end where too many have died out.
    /// </summary>
    private (double, double, double) QuantilesOf(int[] rows)
    {
        var most = rows.Max(row => CountOf(row).All);
        double[] sorted =
            [.. rows.SelectMany(row => Y.PoolAt?.Invoke(row) is { } pool ? ThinnedLike(most, pool) : [Y.At(row)]).Order()];
        var lowest = sorted.Quantile(0.1);
        lowest = Mapping.IsLog ? Math.Max(lowest, Array.Find(sorted, value => value > 0)) : lowest;
        return (sorted.Quantile(0.5), lowest, sorted.Quantile(0.9));

        // Pools of different sizes keep their weights.
        static IEnumerable<double> ThinnedLike(long most, Pool pool) =>
            pool.Sample.Take((int)Math.Ceiling(pool.Values.Count * Math.Min(1, (double)Pool.MostKept / most)));
    }

    private (double, double, double) MomentsOf(int[] rows)
    {
        var statistics = Y.PoolAt is null
            ? new RunningStatistics(rows.Select(row => Mapping.IsLog ? Math.Log(Y.At(row)) : Y.At(row)))
            : rows.Select(row => ShownOf(Y.PoolAt(row)!)).Aggregate(new RunningStatistics(), RunningStatistics.Combine);
        var (mean, reach) = (statistics.Mean, statistics.Count > 1 ? statistics.StandardDeviation : 0);
        var (lower, upper) = (Math.Max(mean - reach, statistics.Minimum), Math.Min(mean + reach, statistics.Maximum));
        return Mapping.IsLog ? (Math.Exp(mean), Math.Exp(lower), Math.Exp(upper)) : (mean, lower, upper);
    }
}

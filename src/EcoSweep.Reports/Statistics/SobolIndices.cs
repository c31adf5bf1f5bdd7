using EcoSweep.Campaigns.Designs;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Reports.Statistics;

/// <summary>The shares of a measure's variance that one parameter explains: alone, and with all its interactions.</summary>
internal readonly record struct SobolIndices(Share FirstOrder, Share Total)
{
    public const int Resamples = 1000;

    /// <summary>A measure that varies by a smaller share of its size only shows rounding.</summary>
    private const double LeastSpread = 1e-11;

    /// <summary>The terms of a point are its mean, its mean square, and then two for each parameter.</summary>
    private const int FirstOfParameters = 2;

    private static readonly Share Unknown = new(double.NaN, double.NaN, double.NaN);

    /// <summary>
    /// By the estimators of Saltelli et al. (2010) and Jansen (1999), with 95% intervals from resampling the points. They are NaN
    /// for a measure that does not vary.
    /// </summary>
    /// <param name="points">For each, the measure in its variants, in the order of <see cref="Sample"/>.</param>
    /// <param name="parameters">Their number.</param>
    public static SobolIndices[] Of(List<double[]> points, int parameters)
    {
        if (points.Count < 2 || TermsOf(points) is not { } terms)
        {
            return [.. Enumerable.Repeat(new SobolIndices(Unknown, Unknown), parameters)];
        }

        var estimates = Estimate(terms, [.. terms.Select(_ => 1)]);
        var resampled = Enumerable.Range(0, Resamples).Select(resample => Estimate(terms, Draw(terms.Length, resample))).ToList();
        return [.. Enumerable.Range(0, parameters).Select(at => new SobolIndices(ShareAt(2 * at), ShareAt((2 * at) + 1)))];

        Share ShareAt(int at)
        {
            double[] sorted = [.. resampled.Select(indices => indices[at]).Where(double.IsFinite).Order()];
            return new(estimates[at], sorted.Quantile(0.025), sorted.Quantile(0.975));
        }
    }

    /// <summary>The values are centred first, since the error of the estimates would otherwise grow with their mean.</summary>
    private static double[][]? TermsOf(List<double[]> points)
    {
        var size = points.Max(point => point.Max(Math.Abs));
        var centre = points.Average(point => (point[Sample.Own] / size) + (point[Sample.Partner] / size)) / 2;
        double[][] terms = [.. points.Select(point => TermsOf(Array.ConvertAll(point, value => (value / size) - centre)))];
        return terms.Average(own => own[1]) > LeastSpread * LeastSpread ? terms : null;
    }

    private static double[] TermsOf(double[] values)
    {
        var (own, partner) = (values[Sample.Own], values[Sample.Partner]);
        var changes = values.Skip(Sample.FirstMixed).Select(mixed => mixed - own);
        return
        [
            (own + partner) / 2,
            ((own * own) + (partner * partner)) / 2,
            .. changes.SelectMany(change => new[] { partner * change, change * change / 2 }),
        ];
    }

    /// <returns>For each parameter, its first-order and then its total index.</returns>
    private static double[] Estimate(double[][] terms, int[] weights)
    {
        var sums = new double[terms[0].Length];
        for (var point = 0; point < terms.Length; point++)
        {
            double[] own = terms[point];
            double weight = weights[point];
            for (var at = 0; weight > 0 && at < sums.Length; at++)
            {
                sums[at] += weight * own[at];
            }
        }

        var squares = sums[1] - (sums[0] * sums[0] / terms.Length);
        return Array.ConvertAll(sums[FirstOfParameters..], sum => sum / squares);
    }

    /// <returns>How often each point is drawn.</returns>
    private static int[] Draw(int count, int resample)
    {
        var weights = new int[count];
        var stream = new DrawStream(unchecked(SplitMix64.Mix((ulong)resample + 1) + SplitMix64.Increment));
        for (var draw = 0; draw < count; draw++)
        {
            weights[Math.BigMul(stream.Bits(), (ulong)count, out _)]++;
        }

        return weights;
    }
}

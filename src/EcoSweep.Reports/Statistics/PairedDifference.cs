using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Statistics;

/// <summary>
/// The mean of paired differences, Student's 95% interval for it, and the signed-rank p-value. NaN is undefined.
/// </summary>
internal readonly record struct PairedDifference(int Pairs, double Mean, double Low, double High, double P)
{
    public static PairedDifference Of(double[] differences)
    {
        var count = differences.Length;
        var mean = count > 0 ? differences.Sum() / count : double.NaN;
        // Differences that are all the same say nothing of their spread, and an interval of no width would claim certainty.
        var reach = differences.Any(difference => difference != differences[0])
            ? Student.Reach95(count - 1) * differences.StandardDeviation() / Math.Sqrt(count)
            : double.NaN;
        return new PairedDifference(count, mean, mean - reach, mean + reach, SignedRank.PValue(differences));
    }
}

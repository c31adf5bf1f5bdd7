using EcoSweep.Numerics.Functions;

namespace EcoSweep.Reports.Statistics;

/// <summary>Wilcoxon's signed-rank test, two-sided, with the conventions of <c>wilcox.test</c> in R 4.2.</summary>
internal static class SignedRank
{
    private const int ExactBelow = 50;

    /// <summary>Zero differences are dropped, and the result is NaN when nothing is left.</summary>
    public static double PValue(IReadOnlyCollection<double> differences)
    {
        double[] kept = [.. differences.Where(difference => difference != 0)];
        if (kept.Length == 0)
        {
            return double.NaN;
        }

        var ranks = ExactRanks(kept);
        var positive = ranks.Where((_, index) => kept[index] > 0).Sum();
        var ties = ranks.CountBy(rank => rank).Sum(group => ((double)group.Value * group.Value * group.Value) - group.Value);
        var isExact = kept.Length < ExactBelow && ties == 0 && kept.Length == differences.Count;
        return Math.Min(1, 2 * (isExact ? ExactTail(kept.Length, (int)positive) : NormalTail(kept.Length, positive, ties)));
    }

    /// <summary>Mid-ranks of the sizes. MathNet's ranks would also tie numbers that are merely close.</summary>
    private static double[] ExactRanks(double[] differences)
    {
        var ranks = new double[differences.Length];
        var below = 0;
        foreach (var tied in differences.Index().GroupBy(item => Math.Abs(item.Item)).OrderBy(group => group.Key))
        {
            var count = tied.Count();
            foreach (var (index, _) in tied)
            {
                ranks[index] = below + ((count + 1) / 2.0);
            }

            below += count;
        }

        return ranks;
    }

    /// <summary>The share of the 2ⁿ choices of sign whose rank sum is as far out as this one, on its side.</summary>
    private static double ExactTail(int count, int positive)
    {
        var ways = new double[Math.Min(positive, (count * (count + 1) / 2) - positive) + 1];
        ways[0] = 1;
        for (var rank = 1; rank <= count; rank++)
        {
            for (var sum = ways.Length - 1; sum >= rank; sum--)
            {
                ways[sum] += ways[sum - rank];
            }
        }

        return Math.ScaleB(ways.Sum(), -count);
    }

    private static double NormalTail(double count, double positive, double ties)
    {
        var distance = Math.Abs(positive - (count * (count + 1) / 4));
        var deviation = Math.Sqrt((count * (count + 1) * ((2 * count) + 1) / 24) - (ties / 48));
        return StandardNormal.Below(-Math.Max(distance - 0.5, 0) / deviation);
    }
}

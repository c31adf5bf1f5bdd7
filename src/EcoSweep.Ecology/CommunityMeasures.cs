using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Settling;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Ecology;

/// <summary>Measures of a set of survivors that need only their densities and mean traits.</summary>
internal static class CommunityMeasures
{
    public static Column Density { get; } = new("density", ColumnKind.Number, "Density", "Density at the end");

    public static Column Mean { get; } = new("mean", ColumnKind.Number, "Mean trait", "Mean trait at the end");

    public static Column Richness { get; } = new("richness", ColumnKind.Count, "Species richness", "Number of survivors");

    public static Column Diversity { get; } =
        new("diversity", ColumnKind.Number, "Diversity (inverse Simpson)", "Inverse Simpson index, (ΣN)² / ΣN²");

    public static Column SpacingCv { get; } =
        new(
            "spacing_cv",
            ColumnKind.Number,
            "CV of trait gaps",
            "Standard deviation over mean of the gaps between sorted means; needs 3 survivors");

    public static Column ClusteringP { get; } =
        new("clustering_p", ColumnKind.Number, "Trait clustering (p)", "Share of random communities that are more evenly spaced");

    public static Column MinGap { get; } =
        new("min_gap", ColumnKind.Number, "Smallest trait gap", "Smallest distance between two means");

    public static Column Period { get; } = new("period", ColumnKind.Number, "Period", "Period of a cycle");

    public static Dictionary<string, double> OfDensities(double[] densities, Ending ending) =>
        new()
        {
            [Richness.Name] = densities.Length,
            [Diversity.Name] =
                densities.Length == 0 ? 0 : densities.Sum() * densities.Sum() / densities.Sum(density => density * density),
            [Period.Name] = ending.Period,
        };

    /// <summary>The gaps between sorted means.</summary>
    public static double[] Gaps(IEnumerable<double> means)
    {
        var sorted = means.Order().ToArray();
        return [.. sorted.Skip(1).Select((mean, before) => mean - sorted[before])];
    }

    public static void AddSpacing(Dictionary<string, double> measures, double[] gaps, int nullDraws, RandomStream stream)
    {
        if (gaps.Length >= 1)
        {
            measures[MinGap.Name] = gaps.Min();
        }

        if (gaps.Length >= 2 && gaps.Max() > 0)
        {
            var cv = measures[SpacingCv.Name] = ArrayStatistics.StandardDeviation(gaps) / ArrayStatistics.Mean(gaps);
            measures[ClusteringP.Name] = ShareMoreEven(cv, gaps.Length, nullDraws, stream);
        }
    }

    /// <summary>
    /// The gaps between sorted uniform numbers are independent exponential ones up to a factor, which a CV ignores.
    /// </summary>
    [System.Runtime.CompilerServices.MethodImpl(Hot)]
    private static double ShareMoreEven(double cv, int gaps, int draws, RandomStream stream)
    {
        var moreEven = 0.0;
        for (var first = 0; first < draws; first += Width)
        {
            Vec sum = Vec.Zero,
                squares = Vec.Zero,
                uniform = Vec.Zero;
            for (var gap = 0; gap < gaps; gap++)
            {
                foreach (ref var lane in MemoryOf(ref uniform))
                {
                    lane = stream.Next();
                }

                var length = -Elementary.Log(uniform);
                (sum, squares) = (sum + length, Fma(length, length, squares));
            }

            var mean = sum / gaps;
            moreEven += Sum(Before(draws, first) & Less((squares - (sum * mean)) / (gaps - 1), cv * cv * mean * mean) & Vec.One);
        }

        return moreEven / draws;
    }
}

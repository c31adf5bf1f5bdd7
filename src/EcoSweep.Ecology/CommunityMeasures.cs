using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Ecology;

/// <summary>Measures of a set of survivors that need only their densities and mean traits.</summary>
internal static class CommunityMeasures
{
    /// <summary>Equal gaps differ by no more than this.</summary>
    private const double RoundingCv = 1e-11;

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
            [Diversity.Name] = densities.Length == 0 ? 0 : InverseSimpson(densities),
            [Period.Name] = ending.Period,
        };

    /// <summary>The least distance between two means that is more than the solver's error.</summary>
    /// <param name="scenario">The run.</param>
    /// <param name="isRefined">Whether the means are exact to rounding, as at an equilibrium.</param>
    public static double GapResolution(Scenario scenario, bool isRefined) =>
        scenario.Number("theta") / 5 * Math.Max(1e-9, isRefined ? 0 : scenario.Number("rtol"));

    /// <summary>The gaps between sorted means. One below the resolution is 0.</summary>
    public static double[] Gaps(IEnumerable<double> means, double resolution)
    {
        var sorted = means.Order().ToArray();
        return [.. sorted.Skip(1).Select((mean, before) => mean - sorted[before]).Select(gap => gap < resolution ? 0 : gap)];
    }

    public static bool HaveMerged(Dictionary<string, double> measures) =>
        measures.GetValueOrDefault(MinGap.Name, double.NaN) == 0;

    public static string? RemarkOnGaps(Dictionary<string, double> measures) =>
        HaveMerged(measures) ? "Some species have merged: their means cannot be told apart, and their gap counts as 0." : null;

    public static void AddSpacing(Dictionary<string, double> measures, double[] gaps, int nullDraws, RandomStream stream)
    {
        if (gaps.Length >= 1)
        {
            measures[MinGap.Name] = gaps.Min();
        }

        if (gaps.Length >= 2 && gaps.Max() > 0)
        {
            var found = ArrayStatistics.StandardDeviation(gaps) / ArrayStatistics.Mean(gaps);
            var cv = measures[SpacingCv.Name] = found < RoundingCv ? 0 : found;
            measures[ClusteringP.Name] = ShareMoreEven(cv, gaps.Length, nullDraws, stream);
        }
    }

    /// <summary>In a unit near the largest density, since the squares of tiny ones would underflow.</summary>
    private static double InverseSimpson(double[] densities)
    {
        var exponent = Math.ILogB(densities.Max());
        var scaled = Array.ConvertAll(densities, density => Math.ScaleB(density, -exponent));
        return scaled.Sum() * scaled.Sum() / scaled.Sum(density => density * density);
    }

    /// <summary>
    /// The gaps between sorted uniform numbers are independent exponential ones up to a factor, which a CV ignores.
    /// </summary>
    [MethodImpl(Hot)]
    private static double ShareMoreEven(double cv, int gaps, int draws, RandomStream stream)
    {
        var moreEven = default(RunningSum);
        Span<double> uniforms = stackalloc double[Group];
        Span<Vec> sums = stackalloc Vec[Group / Width];
        Span<Vec> squares = stackalloc Vec[Group / Width];
        for (var first = 0; first < draws; first += Group)
        {
            // A whole group of communities takes its draws together, so that each gets the same ones at every width.
            sums.Clear();
            squares.Clear();
            for (var gap = 0; gap < gaps; gap++)
            {
                foreach (ref var uniform in uniforms)
                {
                    uniform = stream.Next();
                }

                for (var part = 0; part < sums.Length; part++)
                {
                    var length = -Elementary.Log(new Vec(uniforms[(part * Width)..]));
                    sums[part] += length;
                    squares[part] = Fma(length, length, squares[part]);
                }
            }

            for (var part = 0; part < sums.Length; part++)
            {
                var mean = sums[part] / gaps;
                var variance = (squares[part] - (sums[part] * mean)) / (gaps - 1);
                moreEven.Add(Before(draws, first + (part * Width)) & Less(variance, cv * cv * mean * mean) & Vec.One);
            }
        }

        return moreEven.Total / draws;
    }
}

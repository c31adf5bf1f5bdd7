using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sampling;

/// <summary>
/// Exact samplers for counts. A small mean is drawn by inversion, and a large one by Hörmann's (1993) transformed rejection,
/// whose cost does not grow with it. Their arguments are within their ranges.
/// </summary>
internal static class CountDraws
{
    public static double Poisson(this ref DrawStream stream, double mean) =>
        mean < SmallCounts.Limit ? SmallCounts.Poisson(All(stream.Uniform()), All(mean))[0] : stream.LargePoisson(mean);

    [MethodImpl(Inline)]
    public static double Binomial(this ref DrawStream stream, double trials, double chance)
    {
        var rarer = chance > 0.5 ? 1 - chance : chance;
        var count = trials * rarer < SmallCounts.Limit
            ? SmallCounts.Binomial(All(stream.Uniform()), All(trials), All(rarer))[0]
            : stream.LargeBinomial(trials, rarer);
        return chance > 0.5 ? trials - count : count;
    }

    private static double LargePoisson(this ref DrawStream stream, double mean)
    {
        var width = 0.931 + (2.53 * Math.Sqrt(mean));
        var hat = new Hat(mean, Shift: 0.43, width, Tail: -0.059 + (0.02483 * width), Squeeze: 0.9277 - (3.6224 / (width - 2)));
        while (true)
        {
            if (hat.IsPlainlyUnder(ref stream, out var count, out var height)
                || (count >= 0 && Elementary.Log(height * (1.1239 + (1.1328 / (width - 3.4)))) <= PoissonChance.Log(count, mean)))
            {
                return count;
            }
        }
    }

    private static double LargeBinomial(this ref DrawStream stream, double trials, double success)
    {
        var (mean, failures) = (trials * success, trials * (1 - success));
        var sd = Math.Sqrt(mean * (1 - success));
        var width = 1.15 + (2.53 * sd);
        var hat = new Hat(mean, Shift: 0.5, width, -0.0873 + (0.0248 * width) + (0.01 * success), Squeeze: 0.92 - (4.2 / width));
        while (true)
        {
            var isUnder = hat.IsPlainlyUnder(ref stream, out var count, out var height);
            if (count >= 0 && count <= trials && (isUnder || Elementary.Log(height * (2.83 + (5.1 / width)) * sd)
                <= LogChance(count) - LogChance(Math.Floor((trials + 1) * success))))
            {
                return count;
            }
        }

        // But for a constant, it is that of two Poisson counts.
        double LogChance(double count) => PoissonChance.Log(count, mean) + PoissonChance.Log(trials - count, failures);
    }

    /// <summary>A curve that lies above the distribution, and from which one uniform number draws.</summary>
    private readonly record struct Hat(double Mean, double Shift, double Width, double Tail, double Squeeze)
    {
        /// <summary>Draws a point under the hat, and tells whether that is surely under the distribution too.</summary>
        [MethodImpl(Inline)]
        public bool IsPlainlyUnder(ref DrawStream stream, out double count, out double height)
        {
            var (across, up) = (stream.Uniform() - 0.5, stream.Uniform());
            var toEdge = 0.5 - Math.Abs(across);
            var whole = Math.Floor(Mean);
            count = whole + Math.Floor((((2 * Tail / toEdge) + Width) * across) + (Mean - whole) + Shift);
            height = up / ((Tail / (toEdge * toEdge)) + Width);
            return toEdge >= 0.07 && up <= Squeeze;
        }
    }
}

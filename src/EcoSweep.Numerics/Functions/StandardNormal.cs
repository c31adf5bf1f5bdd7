using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Functions;

/// <summary>The normal distribution with mean 0 and variance 1. MathNet's calls the C library, whose last digits vary.</summary>
internal static class StandardNormal
{
    /// <summary>Below this, <see cref="Elementary.Erfc"/> nears the end of its range.</summary>
    private const double FarTail = -15;

    public static double Density(double z) => Elementary.Exp(-z * z / 2) / Math.Sqrt(Math.Tau);

    /// <summary>The chance of a value below z.</summary>
    public static double Below(double z)
    {
        if (!(z < FarTail))
        {
            return Elementary.Erfc(-z * Math.Sqrt(0.5)) / 2;
        }

        // Laplace's continued fraction for the tail over the density.
        var fraction = -z;
        for (var depth = 10; depth > 0; depth--)
        {
            fraction = -z + (depth / fraction);
        }

        return Density(z) / fraction;
    }

    /// <summary>The inverse of <see cref="Below"/>; infinite at 0 and 1.</summary>
    public static double Quantile(double chance)
    {
        if (chance > 0.5)
        {
            return -Quantile(1 - chance);
        }

        if (chance < 1e-300)
        {
            return double.NegativeInfinity;
        }

        // Hastings's approximation is within 5e-4, and each of Halley's steps triples the digits.
        var t = Math.Sqrt(-2 * Elementary.Log(chance));
        var z = ((2.515517 + (t * (0.802853 + (t * 0.010328)))) / (1 + (t * (1.432788 + (t * (0.189269 + (t * 0.001308))))))) - t;
        for (var step = 0; step < 2; step++)
        {
            var newton = (Below(z) - chance) / Density(z);
            z -= newton / (1 + (z * newton / 2));
        }

        return z;
    }

    /// <summary>
    /// Replaces chances from 1e-40 to below 1 by their quantiles, in whole vectors. Last bits may differ from above.
    /// </summary>
    [MethodImpl(Hot)]
    public static void Quantiles(Block chances, int count)
    {
        for (var i = 0; i < count; i += Width)
        {
            var isUpper = Less(All(0.5), chances.At(i));
            var chance = Where(isUpper, Vec.One - chances.At(i), chances.At(i));
            var t = Sqrt(-2 * Elementary.Log(chance));
            var above = Fma(t, Fma(t, All(0.010328), All(0.802853)), All(2.515517));
            var below = Fma(t, Fma(t, Fma(t, All(0.001308), All(0.189269)), All(1.432788)), Vec.One);
            var z = (above / below) - t;
            for (var step = 0; step < 2; step++)
            {
                var miss = Elementary.Sigmoid(z * Math.Sqrt(0.5), out var bell) - chance;
                var newton = miss * Math.Sqrt(Math.Tau) / bell;
                z -= newton / Fma(z * 0.5, newton, Vec.One);
            }

            chances.At(i) = Where(isUpper, -z, z);
        }
    }
}

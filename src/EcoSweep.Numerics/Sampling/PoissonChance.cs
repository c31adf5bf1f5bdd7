using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sampling;

/// <summary>The chance of a Poisson count in the form of Loader (2000), in which no large terms cancel.</summary>
internal static class PoissonChance
{
    private const int LeastForStirling = 16;

    public static double Log(double count, double mean)
    {
        if (count < LeastForStirling)
        {
            var factorial = 1.0;
            for (var factor = 2; factor <= count; factor++)
            {
                factorial *= factor;
            }

            return (count > 0 ? count * Elementary.Log(mean) : 0) - mean - Elementary.Log(factorial);
        }

        var square = 1 / (count * count);
        var stirling = ((1.0 / 12) - (square * ((1.0 / 360) - (square * ((1.0 / 1260) - (square / 1680)))))) / count;
        return -stirling - Deviance(count, mean) - (Elementary.Log(Math.Tau * count) / 2);
    }

    /// <summary>x ln(x / mean) + mean - x, by a series where the two are close.</summary>
    public static double Deviance(double x, double mean)
    {
        var ratio = (x - mean) / (x + mean);
        if (Math.Abs(ratio) > 0.1)
        {
            return (x * Elementary.Log(x / mean)) + mean - x;
        }

        var series = 0.0;
        for (var power = 17; power >= 3; power -= 2)
        {
            series = (series + (1.0 / power)) * ratio * ratio;
        }

        return ((x - mean) * ratio) + (2 * x * ratio * series);
    }
}

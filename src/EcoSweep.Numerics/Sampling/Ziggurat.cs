using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sampling;

/// <summary>
/// Standard normal draws by the method of Marsaglia and Tsang (2000). The bell is covered by layers of equal area, and nearly
/// every point in a layer lies under it.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;

    /// <summary>Where the tail begins, if the layers are to end at the top of the bell.</summary>
    private const double TailStart = 3.6541528853610088;

    /// <summary>From the lowest layer up. That one is wider than the bell, to hold the area of the tail.</summary>
    private static readonly double[] Widths = FindWidths();

    [MethodImpl(Inline)]
    public static double Normal(this ref DrawStream stream) =>
        IsPlainlyUnder(stream.Bits(), out var layer, out var x) ? x : AtEdge(ref stream, layer, x);

    /// <summary>The first such number of a key. Nearly always that needs no stream in memory.</summary>
    [MethodImpl(Inline)]
    public static double FirstNormal(ulong key) => IsPlainlyUnder(SplitMix64.Mix(key), out _, out var x) ? x : FromStreamOf(key);

    [MethodImpl(Inline)]
    private static bool IsPlainlyUnder(ulong bits, out int layer, out double x)
    {
        layer = (int)(bits % Layers);
        x = (((long)bits >> 11) + 0.5) * (1.0 / (1L << 52)) * Widths[layer];
        return Math.Abs(x) < Widths[layer + 1];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double FromStreamOf(ulong key)
    {
        var stream = new DrawStream(key);
        return stream.Normal();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double AtEdge(ref DrawStream stream, int layer, double x)
    {
        if (layer == 0)
        {
            return Math.CopySign(TailStart + stream.NormalBeyond(TailStart, double.PositiveInfinity), x);
        }

        var height = Blend(Bell(Widths[layer]), Bell(Widths[layer + 1]), stream.Uniform());
        return height < Bell(x) ? x : stream.Normal();
    }

    /// <summary>How far a normal draw lies above a bound of 0 or more, given that it is within a width (Robert 1995).</summary>
    public static double NormalBeyond(this ref DrawStream stream, double bound, double width)
    {
        var peak = 1 / ((bound / 2) + (bound > 1e100 ? bound / 2 : Math.Sqrt((bound * bound / 4) + 1)));
        var isNarrow = width < peak;
        while (true)
        {
            var excess = isNarrow ? width * stream.Uniform() : peak * stream.Exponential();
            var shortfall = isNarrow ? excess * (bound + (excess / 2)) : (excess - peak) * (excess - peak) / 2;
            if (excess <= width && stream.Exponential() > shortfall)
            {
                return excess;
            }
        }
    }

    private static double Bell(double x) => Elementary.Exp(-x * x / 2);

    private static double[] FindWidths()
    {
        var area = (TailStart * Bell(TailStart)) + (Math.Sqrt(Math.Tau) * StandardNormal.Below(-TailStart));
        var widths = new double[Layers + 1];
        widths[0] = area / Bell(TailStart);
        widths[1] = TailStart;
        for (var layer = 2; layer < Layers; layer++)
        {
            widths[layer] = Math.Sqrt(-2 * Elementary.Log((area / widths[layer - 1]) + Bell(widths[layer - 1])));
        }

        return widths;
    }
}

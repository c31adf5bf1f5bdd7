using System.Runtime.CompilerServices;

namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>
/// The smoothed step Q(N / scale), with Q(x) = 10x³ - 15x⁴ + 6x⁵ on [0, 1] and 1 above. A scale of 0 means Q = 1.
/// </summary>
internal readonly struct Ramp(double scale)
{
    private readonly double _perScale = scale > 0 ? 1 / scale : 0;

    public static double Q(double x) => x * x * x * (10 + (x * ((6 * x) - 15)));

    [MethodImpl(Inline)]
    public Vec At(Vec density)
    {
        var x = Position(density);
        return x * x * x * Fma(x, Fma(x, All(6), All(-15)), All(10));
    }

    /// <summary>The derivative by density.</summary>
    [MethodImpl(Inline)]
    public Vec Slope(Vec density)
    {
        var x = Position(density);
        var both = x * (Vec.One - x);
        return 30 * _perScale * both * both;
    }

    [MethodImpl(Inline)]
    private Vec Position(Vec density) => _perScale == 0 ? Vec.One : AtMost(density * _perScale, Vec.One);
}

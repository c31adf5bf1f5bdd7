using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>
/// exp, log and erfc to a few units in the last place. The runtime's own differ between processors and C libraries, so the
/// solver uses these even for single numbers. The polynomials are Chebyshev fits, made by scripts/maintenance/fit-polynomials.py.
/// </summary>
internal static class Elementary
{
    public const double SqrtPi = 1.7724538509055160;

    /// <summary><see cref="Decay"/> is 0 below minus this.</summary>
    public const double LongestDecay = 200;

    // ln 2, and what rounding it to a double leaves out.
    public const double Ln2High = 0.6931471805599453;
    public const double Ln2Low = 2.3190468138462996e-17;

    // Adding 1.5 * 2^52 rounds to a whole number, and leaves that number in the low bits.
    public const double Rounder = 6755399441055744;

    /// <summary>e^x; 0 below -708, and e^709 above 709.</summary>
    [MethodImpl(Inline)]
    public static Vec Exp(Vec x) => ZeroWhere(Less(x, All(-708)), ExpInRange(AtMost(x, All(709))));

    /// <summary>e^x for x ≤ 0; 0 below -200, so that products of such values stay clear of slow subnormal numbers.</summary>
    [MethodImpl(Inline)]
    public static Vec Decay(Vec x) => ZeroWhere(Less(x, All(-LongestDecay)), ExpInRange(x));

    /// <summary>e^x - 1, as accurate near 0 as elsewhere.</summary>
    [MethodImpl(Inline)]
    public static Vec ExpMinusOne(Vec x)
    {
        var rest = Reduced(AtLeast(AtMost(x, All(709)), All(-708)), out var power);
        return Fma(rest, power, power - Vec.One);
    }

    /// <summary>The natural logarithm of a positive normal number.</summary>
    [MethodImpl(Inline)]
    public static Vec Log(Vec x)
    {
        // x = 2^n m with m in [1/√2, √2), and ln m = 2 atanh((m - 1) / (m + 1)).
        var shifted = x.As<double, ulong>() + Vector.Create(0x3FF0000000000000UL - 0x3FE6A09E667F3BCDUL);
        var n = ((shifted >>> 52) + All(Rounder).As<double, ulong>()).As<ulong, double>() - All(Rounder + 1023);
        var fraction = shifted & Vector.Create(0x000FFFFFFFFFFFFFUL);
        var m = (fraction + Vector.Create(0x3FE6A09E667F3BCDUL)).As<ulong, double>();
        var s = (m - Vec.One) / (m + Vec.One);
        var w = s * s;
        var p = Fma(All(0.14617807153417325), w, All(0.15331611722055008));
        p = Fma(p, w, All(0.1818289243253687));
        p = Fma(p, w, All(0.22222211089379496));
        p = Fma(p, w, All(0.28571428626253836));
        p = Fma(p, w, All(0.3999999999989889));
        p = Fma(p, w, All(0.666666666666667));
        return Fma(n, All(Ln2High), Fma(n, All(Ln2Low), Fma(s * w, p, s + s)));
    }

    /// <summary>x^(-1/3) of a positive normal number.</summary>
    [MethodImpl(Inline)]
    public static Vec InverseCubeRoot(Vec x)
    {
        // A double's upper bits are nearly its logarithm, so a third of them is within 4%. Each step then cubes the error.
        var upperBits = ((x.As<double, ulong>() >>> 32) + All(Rounder).As<double, ulong>()).As<ulong, double>() - All(Rounder);
        var root = (Fma(upperBits, All(-1.0 / 3), All(Rounder + 0x553EF0FF)).As<double, ulong>() << 32).As<ulong, double>();
        for (var step = 0; step < 3; step++)
        {
            var miss = Fma(-x * root, root * root, Vec.One);
            root = Fma(root * miss, Fma(miss, All(2.0 / 9), All(1.0 / 3)), root);
        }

        return root;
    }

    /// <summary>erfc(-x) / 2, which rises from 0 to 1, and with it <paramref name="bell"/> = exp(-x²).</summary>
    [MethodImpl(Inline)]
    public static Vec Sigmoid(Vec x, out Vec bell)
    {
        bell = Decay(-x * x);
        var tail = All(0.5) * bell * ScaledErfc(Abs(x));
        return Where(Less(x, Vec.Zero), tail, Vec.One - tail);
    }

    [MethodImpl(Hot)]
    public static double Exp(double x) => Exp(All(x)).ToScalar();

    /// <summary>The natural logarithm; minus infinity for 0 and subnormal numbers.</summary>
    [MethodImpl(Hot)]
    public static double Log(double x) => x < 2.3e-308 ? double.NegativeInfinity : Log(All(x)).ToScalar();

    [MethodImpl(Hot)]
    public static double Erfc(double x) => 2 * Sigmoid(All(-x), out _).ToScalar();

    /// <summary>x^y for x ≥ 0 and y ≠ 0.</summary>
    public static double Power(double x, double y) => Exp(y * Log(x));

    [MethodImpl(Inline)]
    private static Vec ExpInRange(Vec x) => (Reduced(x, out var power) + Vec.One) * power;

    /// <summary>With e^x = 2^n e^r and |r| ≤ ln(2) / 2, gives e^r - 1 and the power of 2.</summary>
    [MethodImpl(Inline)]
    private static Vec Reduced(Vec x, out Vec power)
    {
        var rounded = Fma(x, All(1.4426950408889634), All(Rounder));
        var n = rounded - All(Rounder);
        var r = Fma(n, All(-Ln2Low), Fma(n, All(-Ln2High), x));
        var r2 = r * r;
        var odd = Fma(All(2.5100472505694996e-08), r2, All(2.7557268276905696e-06));
        var even = Fma(All(2.7620201591031547e-07), r2, All(2.4801521057868204e-05));
        odd = Fma(odd, r2, All(0.00019841269863171557));
        even = Fma(even, r2, All(0.0013888888917367081));
        odd = Fma(odd, r2, All(0.008333333333330039));
        even = Fma(even, r2, All(0.041666666666623824));
        odd = Fma(odd, r2, All(0.16666666666666669));
        even = Fma(even, r2, All(0.5000000000000001));
        power = ((rounded.As<double, ulong>() << 52) + Vec.One.As<double, ulong>()).As<ulong, double>();
        return Fma(Fma(odd, r, even), r2, r);
    }

    /// <summary>exp(x²) erfc(x) for x in [0, 15], as P(t) / (x + 4) with t = (x - 4) / (x + 4).</summary>
    [MethodImpl(Inline)]
    private static Vec ScaledErfc(Vec x)
    {
        var inverse = Vec.One / (x + All(4));
        var t = Fma(inverse, All(-8), Vec.One);
        var t2 = t * t;
        var odd = Fma(All(3.3248382987846157e-08), t2, All(-1.112496886098961e-07));
        var even = Fma(All(1.3170229556052663e-07), t2, All(-8.738660491157771e-07));
        odd = Fma(odd, t2, All(1.4364847267168965e-06));
        even = Fma(even, t2, All(4.713359929396825e-06));
        odd = Fma(odd, t2, All(-1.8860660915188685e-05));
        even = Fma(even, t2, All(-3.6412936807158726e-06));
        odd = Fma(odd, t2, All(0.00017681162753316624));
        even = Fma(even, t2, All(-0.000455051621809638));
        odd = Fma(odd, t2, All(-0.0002809585432357569));
        even = Fma(even, t2, All(0.006112055558069059));
        odd = Fma(odd, t2, All(-0.026370053379098722));
        even = Fma(even, t2, All(0.07638151491336546));
        odd = Fma(odd, t2, All(-0.17401093723770297));
        even = Fma(even, t2, All(0.3308515878779843));
        odd = Fma(odd, t2, All(-0.540853831313289));
        even = Fma(even, t2, All(0.7732087022652355));
        odd = Fma(odd, t2, All(-0.9765487290808816));
        even = Fma(even, t2, All(1.095995661000491));
        return Fma(odd, t, even) * inverse;
    }
}

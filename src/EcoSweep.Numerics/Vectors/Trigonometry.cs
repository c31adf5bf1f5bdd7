using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>
/// Sine, cosine and arctangent to a few units in the last place, for the same reason as <see cref="Elementary"/>.
/// </summary>
internal static class Trigonometry
{
    // π/2 as a sum of three doubles.
    private const double QuarterTurn = 1.5707963267948966;
    private const double QuarterTurnMiddle = 6.123233995736766e-17;
    private const double QuarterTurnLow = -1.4973849048591698e-33;

    /// <summary>Beyond this, neighbouring doubles are so far apart that an angle's sine means little.</summary>
    private const double LargestAngle = 1e14;

    private const double TanOfEighthPi = 0.41421356237309503;

    /// <summary>e^(i angle): the cosine and the sine.</summary>
    [MethodImpl(Hot)]
    public static Phasor Turn(Vec angle)
    {
        if (AnySet(Less(All(LargestAngle), Abs(angle))))
        {
            angle = WithinRange(angle);
        }

        var quarters = Vector.Round(angle * (1 / QuarterTurn));
        var rest = Fma(quarters, All(-QuarterTurn), angle);
        rest = Fma(quarters, All(-QuarterTurnLow), Fma(quarters, All(-QuarterTurnMiddle), rest));
        return ByQuarters(Phasor.Turn(rest), quarters);
    }

    /// <summary>cos(πx) and sin(πx), which are exactly 0 and ±1 at multiples of ½.</summary>
    [MethodImpl(Hot)]
    public static (double Cos, double Sin) CosSinPi(double x)
    {
        var quarters = Math.Round(2 * x);
        var turn = ByQuarters(Phasor.Turn(All(Math.PI * (x - (quarters / 2)))), All(quarters));
        return (turn.Real[0], turn.Imaginary[0]);
    }

    /// <summary>tan(πx) for x on [-½, ½]; infinite at the ends.</summary>
    public static double TanPi(double x)
    {
        var (cos, sin) = CosSinPi(x);
        return sin / Math.Abs(cos);
    }

    [MethodImpl(Inline)]
    public static Vec Atan(Vec x)
    {
        // atan a = π/4 + atan((a - 1) / (a + 1)) = π/2 + atan(-1 / a). One of the three arguments is within ±tan(π/8).
        var a = Abs(x);
        var isSmall = Less(a, All(TanOfEighthPi));
        var isLarge = Less(All(1 / TanOfEighthPi), a);
        var quarters = ZeroWhere(isSmall, Where(isLarge, Vec.One, All(0.5)));
        var t = Where(isSmall, a, Where(isLarge, -Vec.One, a - Vec.One) / Where(isLarge, a, a + Vec.One));

        // A Chebyshev fit, made by scripts/maintenance/fit-polynomials.py.
        var w = t * t;
        var w2 = w * w;
        var even = Fma(All(-0.019162068915902577), w2, All(-0.05085030492810941));
        var odd = Fma(All(0.03921955253255129), w2, All(0.058580687568615106));
        even = Fma(even, w2, All(-0.06664502215671447));
        odd = Fma(odd, w2, All(0.07692182535116648));
        even = Fma(even, w2, All(-0.09090904549884611));
        odd = Fma(odd, w2, All(0.11111111014561013));
        even = Fma(even, w2, All(-0.14285714284657894));
        odd = Fma(odd, w2, All(0.1999999999999548));
        even = Fma(even, w2, All(-0.3333333333333333));
        var rest = t + Fma(t * w, Fma(odd, w, even), quarters * QuarterTurnMiddle);
        return Fma(quarters, All(QuarterTurn), rest) | (x & All(-0.0));
    }

    [MethodImpl(Hot)]
    public static double Atan(double x) => Atan(All(x))[0];

    /// <summary>The angle of the point (x, y), for x and y ≥ 0.</summary>
    public static double Angle(double x, double y) => y == 0 ? 0 : Atan(y / x);

    /// <summary>Turns on by a whole number of right angles.</summary>
    [MethodImpl(Inline)]
    private static Phasor ByQuarters(Phasor turn, Vec quarters)
    {
        // The count is brought into -2..2, where its cosine and sine are simple expressions.
        var count = quarters - (4 * Vector.Round(quarters * 0.25));
        return turn * new Phasor(Vec.One - Abs(count), count * (All(2) - Abs(count)));
    }

    /// <summary>A remainder is exact, and so the same everywhere.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vec WithinRange(Vec angles)
    {
        foreach (ref var angle in MemoryOf(ref angles))
        {
            angle = Math.Abs(angle) > LargestAngle ? angle % Math.Tau : angle;
        }

        return angles;
    }
}

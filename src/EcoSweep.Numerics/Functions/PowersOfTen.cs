using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Functions;

/// <summary>
/// 10^x and its inverse, for the levels of a range. Those of release 0.1.0 came from the GNU C library, and must not change.
/// So these round as it does: they carry extra digits wherever it is correctly rounded.
/// </summary>
internal static class PowersOfTen
{
    private const int TaylorTerms = 18;
    private const double Log10OfE = 0.4342944819032518;

    // log₁₀ 2, split so that a multiple of the first part is exact.
    private const double Log10Of2High = 0.30102999566361177;
    private const double Log10Of2Low = 3.694239077158931e-13;

    private static readonly DoubleDouble Ln2 = new(Elementary.Ln2High, Elementary.Ln2Low);
    private static readonly DoubleDouble Ln10 = new(2.302585092994046, -2.1707562233822494e-16);

    public static double Power(double exponent)
    {
        var natural = new DoubleDouble(exponent) * Ln10;
        var doublings = Math.Round(natural.High / Ln2.High);
        return Math.ScaleB(Exp(natural + (new DoubleDouble(-doublings) * Ln2)).High, (int)doublings);
    }

    public static double Log(double x)
    {
        if (!(x > 0 && double.IsFinite(x)))
        {
            return x == 0 ? double.NegativeInfinity : Math.Sqrt(x);
        }

        // x = 2^n m, with m on the same side of 1 as x.
        var n = Math.ILogB(x) + (x < 1 ? 1 : 0);
        var m = Math.ScaleB(x, -n);
        var rough = Elementary.Log(m);
        var correction = (new DoubleDouble(m) * Exp(new(-rough))) + new DoubleDouble(-1);
        return (n * Log10Of2Low) + (Log10OfE * (rough + correction.High)) + (n * Log10Of2High);
    }

    /// <summary>For |x| up to ln 2.</summary>
    private static DoubleDouble Exp(DoubleDouble x)
    {
        var sum = new DoubleDouble(1);
        for (var term = TaylorTerms; term > 0; term--)
        {
            sum = (sum * x / term) + new DoubleDouble(1);
        }

        return sum;
    }
}

namespace EcoSweep.Numerics.Functions;

/// <summary>
/// A number with about 30 digits, as the sum of two doubles. <paramref name="High"/> is the nearest double to it.
/// </summary>
internal readonly record struct DoubleDouble(double High, double Low = 0)
{
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var sum = ExactSum(a.High, b.High);
        return ExactSum(sum.High, sum.Low + a.Low + b.Low);
    }

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        var product = a.High * b.High;
        return ExactSum(product, Fma(a.High, b.High, -product) + (a.High * b.Low) + (a.Low * b.High));
    }

    public static DoubleDouble operator /(DoubleDouble a, double b)
    {
        var quotient = a.High / b;
        return ExactSum(quotient, (Fma(-quotient, b, a.High) + a.Low) / b);
    }

    private static DoubleDouble ExactSum(double a, double b)
    {
        var sum = a + b;
        var partOfB = sum - a;
        return new(sum, a - (sum - partOfB) + (b - partOfB));
    }
}

using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Reports.Statistics;

/// <summary>Student's t distribution. MathNet's calls the C library, whose last digits vary between systems.</summary>
internal static class Student
{
    /// <summary>The t within which, either way, 95% of the distribution lies.</summary>
    /// <remarks>
    /// By bisection to the last digit: MathNet's root finders also ask for a tiny value, which rounding can deny.
    /// </remarks>
    public static double Reach95(int degreesOfFreedom)
    {
        double low = 1.9, high = 13;
        while (high - low > 1e-15 * high)
        {
            var middle = (low + high) / 2;
            (low, high) = ShareWithin(middle, degreesOfFreedom) < 0.95 ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>The finite series in the angle θ = atan(t / √ν).</summary>
    private static double ShareWithin(double t, int nu)
    {
        var sine = t / Math.Sqrt(nu + (t * t));
        var cosineSquared = nu / (nu + (t * t));
        double sum = 0, term = 1;
        for (var k = 2 + (nu % 2); k <= nu; k += 2)
        {
            sum += term;
            term *= cosineSquared * (k - 1) / k;
        }

        return nu % 2 == 0
            ? sine * sum
            : 2 / Math.PI * (Trigonometry.Atan(t / Math.Sqrt(nu)) + (sine * Math.Sqrt(cosineSquared) * sum));
    }
}

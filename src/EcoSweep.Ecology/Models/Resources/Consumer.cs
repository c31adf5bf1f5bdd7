using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Integration;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>
/// A consumer of two essential resources. Its trait φ covers φ(<paramref name="Midpoint"/>) ± <paramref name="Delta"/>, uniformly
/// or as a normal distribution cut at three standard deviations. It grows at g = mean of min(y₁R₁ u(φ), y₂R₂ (1 - u(φ))).
/// </summary>
internal sealed record Consumer(
    TraitMap Map,
    bool IsNormal,
    double Midpoint,
    double Delta,
    double Yield1,
    double Yield2,
    double Death)
{
    /// <summary>erf(3/√2) √(2π)</summary>
    private const double CutNormalArea = 0.99730020393673979 * 2.5066282746310007;

    private static readonly GaussLegendreRule Rule = new(-1, 1, 20);

    public double Growth(double resource1, double resource2)
    {
        var (per1, per2) = GrowthPerResource(resource1, resource2);
        return (per1 * resource1) + (per2 * resource2);
    }

    /// <summary>
    /// ∂g/∂R₁ and ∂g/∂R₂. Each individual's growth is proportional to the resource that limits it, so these give g too.
    /// </summary>
    public (double Per1, double Per2) GrowthPerResource(double resource1, double resource2)
    {
        var (a, b) = (Yield1 * Math.Max(resource1, 0), Yield2 * Math.Max(resource2, 0));
        if (Delta < 1e-8 || a + b == 0)
        {
            return a * Midpoint < b * (1 - Midpoint) ? (Yield1 * Midpoint, 0) : (0, Yield2 * (1 - Midpoint));
        }

        // Resource 1 limits those below the colimiting trait, and resource 2 those above.
        var middle = Map.Inverse(Midpoint);
        var (low, high) = (middle - Delta, middle + Delta);
        var colimiting = Math.Clamp(Map.Inverse(b / (a + b)), low, high);

        // The closed form loses digits to cancellation when the range is narrow.
        if (!IsNormal && Map.Antiderivative is { } integral && Delta > 0.01 * Math.Max(1, Math.Abs(middle)))
        {
            var atColimiting = integral(colimiting);
            return (
                Yield1 * (atColimiting - integral(low)) / (2 * Delta),
                Yield2 * (high - colimiting - integral(high) + atColimiting) / (2 * Delta));
        }

        var cut =
            colimiting == low ? -1
            : colimiting == high ? 1
            : (colimiting - middle) / Delta;
        return (Yield1 * Average(middle, -1, cut, ofPreference: true), Yield2 * Average(middle, cut, 1, ofPreference: false));
    }

    /// <summary>
    /// The part of the mean of u, or of 1 - u, that comes from between two positions on [-1, 1] of the trait's range.
    /// </summary>
    private double Average(double middle, double from, double to, bool ofPreference)
    {
        var sum = 0.0;
        while (from < to)
        {
            // Panels end at the map's corners, and are short near φ = 0, where the sigmoids bend.
            var phi = middle + (Delta * from);
            var end = Math.Min(to, from + Math.Min(1, Math.Max(1, Math.Abs(phi) / 2) / Delta));
            foreach (var corner in (ReadOnlySpan<double>)[(Map.Ends.Low - middle) / Delta, (Map.Ends.High - middle) / Delta])
            {
                end = corner > from ? Math.Min(end, corner) : end;
            }

            end =
                Map.Ends.Low < phi + 1e-9 && double.IsFinite(Map.Ends.Low)
                    ? Math.Min(end, from + (2 * (phi - Map.Ends.Low + 1) / Delta))
                    : end;
            for (var node = 0; node < Rule.Order; node++)
            {
                var position = (from + end + ((end - from) * Rule.GetAbscissa(node))) / 2;
                var density = IsNormal ? 3 * Elementary.Exp(-4.5 * position * position) / CutNormalArea : 0.5;
                var u = Map.Preference(middle + (Delta * position));
                sum += (end - from) / 2 * Rule.GetWeight(node) * density * (ofPreference ? u : 1 - u);
            }

            from = end;
        }

        return sum;
    }
}

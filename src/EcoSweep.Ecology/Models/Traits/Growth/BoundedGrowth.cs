using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Integration;

namespace EcoSweep.Ecology.Models.Traits.Growth;

/// <summary>
/// b(z) = P(z) on [-θ, θ] and 0 outside, for a polynomial P of degree 3 at most (Barabás and D'Andrea 2016, supplement,
/// section 2). Written in moments of the normal density between the edges, so that no exponent is positive.
/// </summary>
internal sealed class BoundedGrowth(double theta, double p0, double p1, double p2, double p3) : GrowthShape
{
    /// <summary>In standard deviations. The normal density is 0 out here, as far as <see cref="Elementary"/> goes.</summary>
    private const double FarAway = 40;

    /// <summary>The shape times (1 + tilt z).</summary>
    public static BoundedGrowth Named(string shape, double theta, double tilt)
    {
        var (c0, c1, c2) = shape switch
        {
            "rectangular" => (1.0, 0.0, 0.0),
            "quadratic" => (1, 0, -1 / (theta * theta)),
            "triangular" => (0.5, 0.5 / theta, 0),
            _ => throw new ArgumentOutOfRangeException(nameof(shape)),
        };
        return new(theta, c0, c1 + (tilt * c0), c2 + (tilt * c1), tilt * c2);
    }

    [MethodImpl(Hot)]
    public override Profile Average(Vec mean, Vec sigma)
    {
        var narrow = ByMoments(mean, AtMost(sigma, All(2 * theta)));
        var isWide = Less(All(2 * theta), sigma);
        if (!AnySet(isWide))
        {
            return narrow;
        }

        var wide = ByQuadrature(mean, AtLeast(sigma, All(theta)));
        return new(
            Where(isWide, wide.Value, narrow.Value),
            Where(isWide, wide.Slope, narrow.Slope),
            Where(isWide, wide.Curvature, narrow.Curvature));
    }

    [MethodImpl(Hot)]
    private Profile ByMoments(Vec mean, Vec sigma)
    {
        // The edges A and B, in standard deviations from the mean. With σ = 0 a mean on an edge counts as inside.
        var isPoint = Less(sigma, All(1e-100));
        var perSigma = Vec.One / AtLeast(sigma, All(1e-100));
        var a = Where(
            isPoint,
            Where(Less(mean, All(-theta)), All(FarAway), All(-FarAway)),
            Clamp((All(-theta) - mean) * perSigma));
        var b = Where(isPoint, Where(Less(All(theta), mean), All(-FarAway), All(FarAway)), Clamp((All(theta) - mean) * perSigma));

        // M_k is the integral of x^k f(x) from A to B. M_0 comes from the nearer tail, which keeps tiny values accurate.
        var flip = Where(Less(Vec.Zero, a + b), All(-Math.Sqrt(0.5)), All(Math.Sqrt(0.5)));
        var m0 = Abs(Edge(flip * b, out var atB) - Edge(flip * a, out var atA));
        atA *= 1 / Math.Sqrt(Math.Tau);
        atB *= 1 / Math.Sqrt(Math.Tau);
        var m1 = atA - atB;
        if (p1 == 0 && p2 == 0 && p3 == 0)
        {
            return new(p0 * m0, p0 * m1 * perSigma, p0 * ((a * atA) - (b * atB)) * perSigma * perSigma);
        }

        var m2 = m0 + (a * atA) - (b * atB);
        var m3 = (2 * m1) + (a * a * atA) - (b * b * atB);

        // P and its derivatives at the mean, and the moments in units of the trait.
        var value = Polynomial(mean);
        var first = Fma(Fma(All(3 * p3), mean, All(2 * p2)), mean, All(p1));
        var second = Fma(All(6 * p3), mean, All(2 * p2));
        m1 *= sigma;
        m2 *= sigma * sigma;
        m3 *= sigma * sigma * sigma;

        // Moving the mean also moves individuals over the edges, where b(z) jumps.
        var (low, high) = (Polynomial(All(-theta)) * atA, Polynomial(All(theta)) * atB);
        var bends =
            (atA * (p1 - (2 * p2 * theta) + (3 * p3 * theta * theta)))
            - (atB * (p1 + (2 * p2 * theta) + (3 * p3 * theta * theta)));
        return new(
            (value * m0) + (first * m1) + (0.5 * second * m2) + (p3 * m3),
            (first * m0) + (second * m1) + (3 * p3 * m2) + ((low - high) * perSigma),
            (second * m0) + (6 * p3 * m1) + ((bends + (((a * low) - (b * high)) * perSigma)) * perSigma));
    }

    /// <summary>The sigmoid, with no work when it is flat in every lane, as it mostly is for at least one of the edges.</summary>
    [MethodImpl(Inline)]
    private static Vec Edge(Vec x, out Vec bell)
    {
        if (AllSet(Less(All(Elementary.LongestDecay), x * x)))
        {
            bell = Vec.Zero;
            return Less(Vec.Zero, x) & Vec.One;
        }

        return Elementary.Sigmoid(x, out bell);
    }

    /// <summary>For σ well above θ the moments cancel, but the density is then nearly flat between the edges.</summary>
    private Profile ByQuadrature(Vec mean, Vec sigma)
    {
        var rule = WideRule.Value;
        Vec value = Vec.Zero,
            slope = Vec.Zero,
            curvature = Vec.Zero;
        for (var node = 0; node < rule.Order; node++)
        {
            var z = All(theta * rule.GetAbscissa(node));
            var x = (z - mean) / sigma;
            var share =
                theta * rule.GetWeight(node) / Math.Sqrt(Math.Tau) * Polynomial(z) * Elementary.Decay(-0.5 * x * x) / sigma;
            value += share;
            slope += share * x / sigma;
            curvature += share * ((x * x) - Vec.One) / (sigma * sigma);
        }

        return new(value, slope, curvature);
    }

    private static Lazy<GaussLegendreRule> WideRule { get; } = new(() => new GaussLegendreRule(-1, 1, 16));

    [MethodImpl(Inline)]
    private Vec Polynomial(Vec z) => Fma(Fma(Fma(All(p3), z, All(p2)), z, All(p1)), z, All(p0));

    [MethodImpl(Inline)]
    private static Vec Clamp(Vec x) => AtLeast(AtMost(x, All(FarAway)), All(-FarAway));
}

using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.HigherOrder;

/// <summary>
/// Three species interact where all their niches overlap (Baruah, Barabás and John, S33 and S69):
/// ε_ijk = 2κω² / √(√π ω D) exp(-2[A(u_j - u_k)² + B(u_i - u_k)² + C(u_i - u_j)²] / D),
/// with A, B, C = ω² + 4v_i, ω² + 4v_j, ω² + 4v_k and D = AB + BC + CA + Ω².
/// </summary>
internal sealed class OverlapHoi : Term
{
    private readonly double _omega2;
    private readonly double _width2;
    private readonly double _height;
    private readonly double _overlapInD;

    private OverlapHoi(double omega, double width, double height, double overlapInD) =>
        (_omega2, _width2, _height, _overlapInD) = (omega * omega, width * width, height, overlapInD);

    public static OverlapHoi Widened(double kappa, double omega, double width) =>
        new(omega, width, 2 * kappa * omega * omega / Math.Sqrt(Elementary.SqrtPi * omega), overlapInD: 1);

    /// <summary>S71, for σ = 0: ε_ijk = κ exp(-2ω²[(u_i - u_j)² + (u_j - u_k)² + (u_k - u_i)²] / Ω²), so D = Ω².</summary>
    public static OverlapHoi Gaussian(double kappa, double omega, double width) =>
        new(omega, width, kappa * width, overlapInD: 0);

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (count, density, mean, variance) = (community.Count, community.Density, community.Mean, community.Variance);
        for (var i = 0; i < count; i += Width)
        {
            var a = All(_omega2) + (4 * variance.At(i));
            Vec growth = Vec.Zero,
                gradient = Vec.Zero,
                curvature = Vec.Zero;
            for (var j = 0; j < count; j++)
            {
                if (density[j] < community.Negligible)
                {
                    continue;
                }

                var b = All(_omega2 + (4 * variance[j]));
                var ij = mean.At(i) - All(mean[j]);
                var (fixedD, dPerC) = (Fma(_overlapInD * a, b, All(_width2)), _overlapInD * (a + b));
                for (var k = 0; k <= j; k++)
                {
                    var c = All(_omega2 + (4 * variance[k]));
                    var (ik, jk) = (mean.At(i) - All(mean[k]), All(mean[j] - mean[k]));
                    var perD = Vec.One / Fma(dPerC, c, fixedD);
                    var spread = Fma(a * jk, jk, Fma(b * ik, ik, c * ij * ij));

                    // ε is symmetric in j and k, so each unequal pair counts twice.
                    var epsilon = (k == j ? -_height : -2 * _height) * Sqrt(perD) * Elementary.Decay(-2 * spread * perD);
                    var term = epsilon * (density[j] * density[k]);
                    var rate = -4 * perD;
                    var byOwnMean = rate * Fma(b, ik, c * ij);
                    growth += term;
                    gradient = Fma(term, byOwnMean, gradient);
                    if (derivatives is not null)
                    {
                        curvature = Fma(term, Fma(byOwnMean, byOwnMean, rate * (b + c)), curvature);
                        AddPartner(
                            derivatives,
                            i,
                            j,
                            epsilon * density[k],
                            term,
                            byOwnMean,
                            rate * ((a * jk) - (c * ij)),
                            -rate * c);
                        AddPartner(
                            derivatives,
                            i,
                            k,
                            epsilon * density[j],
                            term,
                            byOwnMean,
                            -rate * ((a * jk) + (b * ik)),
                            -rate * b);
                    }
                }
            }

            fitness.Growth.At(i) += growth;
            fitness.Gradient.At(i) += gradient;
            derivatives?.AddOwn(i, gradient, curvature);
        }
    }

    /// <summary>The last three arguments are derivatives of ln ε: by u_i, by the partner's mean, and by both.</summary>
    [MethodImpl(Inline)]
    private static void AddPartner(
        Sensitivity derivatives,
        int i,
        int partner,
        Vec perDensity,
        Vec term,
        Vec byOwn,
        Vec byPartner,
        Vec byBoth) =>
        derivatives.AddPartner(
            i,
            partner,
            perDensity,
            perDensity * byOwn,
            term * byPartner,
            term * Fma(byOwn, byPartner, byBoth));
}

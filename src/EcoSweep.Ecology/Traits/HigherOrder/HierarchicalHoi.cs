using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Traits.Pairs;

namespace EcoSweep.Ecology.Traits.HigherOrder;

/// <summary>
/// A pair of species acts like one competitor at its midpoint: ε_ijk = κ K(z₀ + u_i - (u_j + u_k)/2), where the pair kernel K
/// takes the variance v_i + (v_j + v_k)/4. With the hierarchical kernel of width Ω this is
/// ε_ijk = κ/2 erfc(-(z₀ + u_i - (u_j + u_k)/2) / √(Ω² + 2v_i + v_j/2 + v_k/2)).
/// </summary>
internal sealed class HierarchicalHoi(double kappa, double width, double offset) : Term
{
    /// <summary>Where x² is above this, erfc(-x)/2 is 0 or 1 to rounding, and flat.</summary>
    private const double Saturated = 42;

    private readonly HierarchicalKernel _kernel = new(width);

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (count, density, mean, variance) = (community.Count, community.Density, community.Mean, community.Variance);
        var (kernel, negligible, width2) = (_kernel, community.Negligible, All(width * width));
        for (var i = 0; i < count; i += Width)
        {
            Vec growth = Vec.Zero,
                gradient = Vec.Zero,
                curvature = Vec.Zero;
            for (var j = 0; j < count; j++)
            {
                if (density[j] < negligible)
                {
                    continue;
                }

                var fromJ = mean.At(i) + All(offset - (0.5 * mean[j]));
                var varianceWithJ = variance.At(i) + All(0.25 * variance[j]);
                for (var k = 0; k <= j; k++)
                {
                    // ε is symmetric in j and k, so each unequal pair counts twice.
                    var strength = k == j ? -kappa : -2 * kappa;
                    var weight = All(strength * density[j] * density[k]);
                    var difference = fromJ - All(0.5 * mean[k]);
                    var variances = varianceWithJ + All(0.25 * variance[k]);
                    var isSaturated = Less(Saturated * Fma(All(2), variances, width2), difference * difference);
                    var epsilon = AllSet(isSaturated)
                        ? new Profile(Less(Vec.Zero, difference) & Vec.One, Vec.Zero, Vec.Zero)
                        : kernel.At(difference, kernel.Constant(variances));
                    growth = Fma(epsilon.Value, weight, growth);
                    gradient = Fma(epsilon.Slope, weight, gradient);
                    if (derivatives is not null)
                    {
                        curvature = Fma(epsilon.Curvature, weight, curvature);
                        var (byMean, slopeByMean) = (-0.5 * epsilon.Slope * weight, -0.5 * epsilon.Curvature * weight);
                        derivatives.AddPartner(
                            i,
                            j,
                            strength * density[k] * epsilon.Value,
                            strength * density[k] * epsilon.Slope,
                            byMean,
                            slopeByMean);
                        derivatives.AddPartner(
                            i,
                            k,
                            strength * density[j] * epsilon.Value,
                            strength * density[j] * epsilon.Slope,
                            byMean,
                            slopeByMean);
                    }
                }
            }

            fitness.Growth.At(i) += growth;
            fitness.Gradient.At(i) += gradient;
            derivatives?.AddOwn(i, gradient, curvature);
        }
    }
}

using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;

namespace EcoSweep.Ecology.Models.Traits.Typed;

/// <summary>A typed kernel's part of growth: -Σ_j α_ij N_j for two phenotypes, or -Σ_jk ε_ijk N_j N_k for three.</summary>
internal abstract class TypedInteraction(bool isThreeWay) : Term
{
    protected bool IsThreeWay => isThreeWay;

    /// <summary>Whether j and k may be swapped, which halves the work.</summary>
    protected virtual bool IsSymmetric => false;

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (count, density, slot) = (community.Count, community.Density, 0);
        for (var i = 0; i < count; i += Width)
        {
            Vec growth = Vec.Zero,
                gradient = Vec.Zero,
                curvature = Vec.Zero;
            for (var j = 0; j < count; j++)
            {
                var partners =
                    !isThreeWay ? 1
                    : IsSymmetric ? j + 1
                    : count;
                for (var k = 0; k < partners; k++, slot++)
                {
                    if (density[j] < community.Negligible)
                    {
                        continue;
                    }

                    var strength = isThreeWay && IsSymmetric && k < j ? -2 : -1;
                    var perDensityOfJ = isThreeWay ? strength * density[k] : strength;
                    var weight = perDensityOfJ * density[j];
                    var coefficient = At(community, slot, i, j, k);
                    growth += weight * coefficient.Own.Value;
                    gradient += weight * coefficient.Own.Slope;
                    if (derivatives is null)
                    {
                        continue;
                    }

                    curvature += weight * coefficient.Own.Curvature;
                    derivatives.AddPartner(
                        i,
                        j,
                        perDensityOfJ * coefficient.Own.Value,
                        perDensityOfJ * coefficient.Own.Slope,
                        weight * coefficient.ByJ,
                        weight * coefficient.SlopeByJ);
                    if (isThreeWay)
                    {
                        var perDensityOfK = strength * density[j];
                        derivatives.AddPartner(
                            i,
                            k,
                            perDensityOfK * coefficient.Own.Value,
                            perDensityOfK * coefficient.Own.Slope,
                            weight * coefficient.ByK,
                            weight * coefficient.SlopeByK);
                    }
                }
            }

            fitness.Growth.At(i) += growth;
            fitness.Gradient.At(i) += gradient;
            derivatives?.AddOwn(i, gradient, curvature);
        }
    }

    /// <summary>The coefficient for the vector of species from i. Slots number the calls of one <see cref="Add"/>.</summary>
    protected abstract Coefficient At(Community community, int slot, int i, int j, int k);

    /// <summary>A coefficient, and the derivatives of its value and slope by the partners' means.</summary>
    protected readonly record struct Coefficient(Profile Own, Vec ByJ, Vec SlopeByJ, Vec ByK, Vec SlopeByK);
}

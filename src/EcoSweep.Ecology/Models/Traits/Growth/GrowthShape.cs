using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;

namespace EcoSweep.Ecology.Models.Traits.Growth;

/// <summary>Intrinsic growth b_i: a function b(z) of the phenotype, averaged over each species' trait distribution.</summary>
internal abstract class GrowthShape : Term
{
    public abstract Profile Average(Vec mean, Vec sigma);

    /// <summary>For the vector of species from <paramref name="first"/>.</summary>
    public virtual Profile Average(Community community, int first) =>
        Average(community.Mean.At(first), community.Sigma.At(first));

    [MethodImpl(Hot)]
    public sealed override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        for (var i = 0; i < community.Count; i += Width)
        {
            var b = Average(community, i);
            fitness.Growth.At(i) += b.Value;
            fitness.Gradient.At(i) += b.Slope;
            derivatives?.AddOwn(i, b.Slope, b.Curvature);
        }
    }
}

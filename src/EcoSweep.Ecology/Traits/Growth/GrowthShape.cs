using System.Runtime.CompilerServices;

namespace EcoSweep.Ecology.Traits.Growth;

/// <summary>Intrinsic growth b_i: a function b(z) of the phenotype, averaged over each species' trait distribution.</summary>
internal abstract class GrowthShape : Term
{
    public abstract Profile Average(Vec mean, Vec sigma);

    /// <summary>For the eight species from <paramref name="first"/>, in an accepted state or a trial one.</summary>
    public virtual Profile Average(Community community, int first, bool isAccepted) =>
        Average(community.Mean.At(first), community.Sigma.At(first));

    [MethodImpl(Hot)]
    public sealed override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        for (var i = 0; i < community.Count; i += Width)
        {
            var b = Average(community, i, isAccepted: derivatives is not null);
            fitness.Growth.At(i) += b.Value;
            fitness.Gradient.At(i) += b.Slope;
            derivatives?.AddOwn(i, b.Slope, b.Curvature);
        }
    }
}

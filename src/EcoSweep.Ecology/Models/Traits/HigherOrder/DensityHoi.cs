using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;

namespace EcoSweep.Ecology.Models.Traits.HigherOrder;

/// <summary>
/// Crowding sharpens all competition (Baruah and John): r_i = b_i - F Σ_j α_ij N_j, with F = 1 + Σ_k N_k, or 1 + Σ_k N_k² as
/// the preprint prints it. It scales what is already there, so it must be the first term to be added.
/// </summary>
internal sealed class DensityHoi(Term pairs, bool isSquared) : Term
{
    public override string? Caution => pairs.Caution;

    public override void Prepare(Community community) => pairs.Prepare(community);

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        pairs.Add(community, fitness, derivatives);
        var (count, density) = (community.Count, community.Density);
        var factor = 1.0;
        for (var k = 0; k < count; k++)
        {
            factor += isSquared ? density[k] * density[k] : density[k];
        }

        for (var part = 0; part < 2; part++)
        {
            for (var i = 0; i < count; i += Width)
            {
                for (var j = 0; derivatives is not null && j < count; j++)
                {
                    ref var byDensity = ref derivatives.Of(part, 0)[j].At(i);
                    byDensity = (factor * byDensity) + ((isSquared ? 2 * density[j] : 1) * fitness.Parts[part].At(i));
                    derivatives.Of(part, 1)[j].At(i) *= factor;
                }

                fitness.Parts[part].At(i) *= factor;
            }
        }
    }
}

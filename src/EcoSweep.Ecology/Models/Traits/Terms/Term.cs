namespace EcoSweep.Ecology.Models.Traits.Terms;

/// <summary>One part of the per-capita growth rate r_i = b_i - Σ_j α_ij N_j - Σ_jk ε_ijk N_j N_k.</summary>
/// <remarks>Terms work on a vector of species i at a time, and loop over the species j and k that act on them.</remarks>
internal abstract class Term
{
    /// <summary>Computes what depends on the variances alone. Called at the start and whenever species have left.</summary>
    public virtual void Prepare(Community community)
    {
    }

    /// <summary>Adds this part to growth and selection, and to their derivatives when those are wanted.</summary>
    public abstract void Add(Community community, Fitness fitness, Sensitivity? derivatives);

    /// <summary>A caution about the accuracy of what was computed so far, or null.</summary>
    public virtual string? Caution => null;
}

/// <summary>Several terms as one.</summary>
internal sealed class TermSum(params Term[] terms) : Term
{
    public override string? Caution => terms.Select(term => term.Caution).FirstOrDefault(caution => caution is not null);

    public override void Prepare(Community community)
    {
        foreach (var term in terms)
        {
            term.Prepare(community);
        }
    }

    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        foreach (var term in terms)
        {
            term.Add(community, fitness, derivatives);
        }
    }
}

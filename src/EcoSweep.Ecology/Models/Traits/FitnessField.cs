using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>A community with the terms that act on it, and the growth and selection that result.</summary>
internal sealed class FitnessField
{
    private readonly Term _terms;

    public FitnessField(Workspace workspace, Community community, Term terms)
    {
        (Community, _terms) = (community, terms);
        Fitness = new Fitness(workspace, community);
        Derivatives = new Sensitivity(workspace, community);
        terms.Prepare(community);
    }

    public Community Community { get; }

    public Fitness Fitness { get; }

    public Sensitivity Derivatives { get; }

    public string? Caution => _terms.Caution;

    /// <summary>Growth, selection and their derivatives in a community as it stands.</summary>
    public static FitnessField Evaluated(Workspace workspace, int axes, IReadOnlyList<TraitSpecies> members, TermFactory terms)
    {
        var field = new FitnessField(workspace, new Community(workspace, axes, members), terms(workspace, members.Count));
        field.Evaluate(withDerivatives: true);
        return field;
    }

    public void Evaluate(bool withDerivatives, bool isAccepted = true)
    {
        Community.IsAccepted = isAccepted;
        Fitness.Clear();
        if (withDerivatives)
        {
            Derivatives.Clear();
        }

        if (Community.Count > 0)
        {
            _terms.Add(Community, Fitness, withDerivatives ? Derivatives : null);
        }
    }

    /// <summary>Has these of the founders present, and no others.</summary>
    public void Keep(ReadOnlySpan<int> founders)
    {
        if (!founders.SequenceEqual(Community.Present))
        {
            Community.Keep(founders);
            _terms.Prepare(Community);
        }
    }
}

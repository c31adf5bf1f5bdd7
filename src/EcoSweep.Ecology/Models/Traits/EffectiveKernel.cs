using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>
/// The pairwise kernel that would have the same effect as pairs and triples do at given densities: α_ij + Σ_k ε_ijk N_k
/// (Baruah, Barabás and John, S18). Where ε_ijk and ε_ikj differ, their average stands for both, as in the dynamics.
/// </summary>
internal static class EffectiveKernel
{
    /// <summary>From α_ij and -∂r_i/∂N_j, in which the triples count twice.</summary>
    public static double From(double alpha, double totalEffect) => (alpha + totalEffect) / 2;

    /// <summary>The effect of the species of each column on that of each row.</summary>
    public static double[,] Among(IReadOnlyList<TraitSpecies> members, Interactions interactions)
    {
        using var workspace = new Workspace();
        var pairs = FitnessField.Evaluated(workspace, 1, members, interactions.Pairs).Derivatives.GrowthByDensity;
        var all = FitnessField.Evaluated(workspace, 1, members, interactions.Competition).Derivatives.GrowthByDensity;
        var kernel = new double[members.Count, members.Count];
        for (var i = 0; i < members.Count; i++)
        {
            for (var j = 0; j < members.Count; j++)
            {
                kernel[i, j] = From(-pairs[j][i], -all[j][i]);
            }
        }

        return kernel;
    }
}

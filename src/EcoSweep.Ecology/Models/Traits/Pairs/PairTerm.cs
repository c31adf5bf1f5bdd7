using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Pairs;

/// <summary>A competition coefficient α_ij that depends on the means through their difference alone.</summary>
internal interface IPairKernel
{
    /// <summary>What to keep for a pair, given v_i + v_j.</summary>
    Vec Constant(Vec variances);

    /// <summary>α at u_i - u_j.</summary>
    Profile At(Vec difference, Vec constant);
}

/// <summary>Pairwise competition: -Σ_j α_ij N_j.</summary>
internal sealed class PairTerm<TKernel>(Workspace workspace, int capacity, TKernel kernel) : Term
    where TKernel : struct, IPairKernel
{
    private readonly Columns _constants = workspace.Matrix(capacity, capacity);

    [MethodImpl(Hot)]
    public override void Prepare(Community community)
    {
        for (var j = 0; j < community.Count; j++)
        {
            for (var i = 0; i < community.Count; i += Width)
            {
                _constants[j].At(i) = kernel.Constant(community.Variance.At(i) + All(community.Variance[j]));
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (count, density, mean, constants, negligible) = (
            community.Count,
            community.Density,
            community.Mean,
            _constants,
            community.Negligible);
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

                var n = All(-density[j]);
                var alpha = kernel.At(mean.At(i) - All(mean[j]), constants[j].At(i));
                growth = Fma(alpha.Value, n, growth);
                gradient = Fma(alpha.Slope, n, gradient);
                if (derivatives is not null)
                {
                    curvature = Fma(alpha.Curvature, n, curvature);
                    derivatives.AddPartner(i, j, -alpha.Value, -alpha.Slope, -alpha.Slope * n, -alpha.Curvature * n);
                }
            }

            fitness.Growth.At(i) += growth;
            fitness.Gradient.At(i) += gradient;
            derivatives?.AddOwn(i, gradient, curvature);
        }
    }
}

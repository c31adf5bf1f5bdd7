using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Formulas.Averaging;
using EcoSweep.Ecology.Models.Traits.Growth;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Typed;

/// <summary>b_i from a typed b(z).</summary>
internal sealed class TypedGrowth(Workspace workspace, int capacity, CompiledFormula formula) : GrowthShape
{
    private readonly Expansions _expansions = new(workspace, new SmoothedFormula(formula, 0), "growth", Padded(capacity) / Width);

    public override string? Caution => _expansions.Caution;

    public override void Prepare(Community community) => _expansions.Forget(Padded(capacity) / Width);

    public override Profile Average(Vec mean, Vec sigma)
    {
        _expansions.Forget(1);
        return _expansions.At(0, mean, sigma * sigma, isAccepted: false);
    }

    [MethodImpl(Hot)]
    public override Profile Average(Community community, int first) =>
        _expansions.At(first / Width, community.Mean.At(first), community.Variance.At(first), community.IsAccepted);
}

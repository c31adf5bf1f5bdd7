using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Formulas.Averaging;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Typed;

/// <summary>
/// A typed kernel that depends on one combination t of the phenotypes. Its coefficient is its average over a normal t.
/// </summary>
internal sealed class LineInteraction : TypedInteraction
{
    private readonly Direction _weights;
    private readonly Expansions _expansions;

    public LineInteraction(Workspace workspace, int capacity, CompiledFormula formula, string parameter, Direction weights)
        : base(formula.Variables == 3)
    {
        _weights = weights;
        _expansions = new(workspace, new SmoothedFormula(formula, weights.Leading), parameter, Slots(capacity));
    }

    public override string? Caution => _expansions.Caution;

    protected override bool IsSymmetric => _weights.Y == _weights.X;

    public override void Prepare(Community community) => _expansions.Forget(Slots(community.Count));

    [MethodImpl(Hot)]
    protected override Coefficient At(Community community, int slot, int i, int j, int k)
    {
        var ((z, y, x), mean, variance) = (_weights, community.Mean, community.Variance);
        var average = _expansions.At(
            slot,
            (z * mean.At(i)) + All((y * mean[j]) + (x * mean[k])),
            (z * z * variance.At(i)) + All((y * y * variance[j]) + (x * x * variance[k])),
            community.IsAccepted);
        var (slope, curvature) = (average.Slope, z * average.Curvature);
        return new(new(average.Value, z * slope, z * curvature), y * slope, y * curvature, x * slope, x * curvature);
    }

    private int Slots(int species) =>
        Padded(species)
        / Width
        * (
            !IsThreeWay ? species
            : IsSymmetric ? species * (species + 1) / 2
            : species * species);
}

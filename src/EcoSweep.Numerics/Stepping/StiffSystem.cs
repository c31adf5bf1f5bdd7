using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>An autonomous system dy/dt = f(y) that solves its own linear systems. Blocks are zero beyond the dimension.</summary>
internal abstract class StiffSystem
{
    /// <summary>The number of unknowns. It may change between steps, but never exceeds its first value.</summary>
    public abstract int Dimension { get; }

    /// <summary>The time of an implicit step over that of an explicit one, roughly; infinity if there is no Jacobian.</summary>
    public virtual double ImplicitCost => 1;

    public abstract void Rates(Block state, Block rates);

    /// <summary>The rates at a state that the solution really passes. <see cref="Rates"/> also gets trial states.</summary>
    public virtual void AcceptedRates(Block state, Block rates) => Rates(state, rates);

    /// <summary>As <see cref="AcceptedRates"/>, and keeps the Jacobian J for <see cref="Factor"/>.</summary>
    public abstract void Linearise(Block state, Block rates);

    /// <summary>The derivatives of all rates by one unknown, where last linearised.</summary>
    public abstract void JacobianColumn(int unknown, Span<double> column);

    /// <summary>Prepares to solve with (shift I - J).</summary>
    /// <returns>The sign of that matrix's determinant; 0 when it is singular.</returns>
    public abstract int Factor(double shift);

    public abstract void Solve(Block rightHandSide);

    /// <summary>The error that each unknown may take on in a step between two states.</summary>
    public abstract void AllowedErrors(Block before, Block after, Block allowed);

    /// <summary>The longest step worth trying, where the system can see trouble that the error estimate cannot yet.</summary>
    public virtual double StepLimit(Block state, Block rates) => double.PositiveInfinity;
}

/// <summary>A system whose Jacobian has no structure to use.</summary>
internal abstract class DenseSystem(Workspace workspace, int capacity) : StiffSystem
{
    private readonly Block _jacobian = workspace.Block(checked(Padded(capacity) * capacity));
    private readonly DenseLu _factors = new(workspace, capacity);

    /// <summary>As <see cref="StiffSystem.Linearise"/> left it: column j holds the derivatives by unknown j.</summary>
    public Columns Jacobian
    {
        [MethodImpl(Inline)]
        get => new(_jacobian, Padded(Dimension));
    }

    public sealed override void JacobianColumn(int unknown, Span<double> column) =>
        Jacobian[unknown].First(Dimension).CopyTo(column);

    public sealed override int Factor(double shift) => _factors.Factor(Jacobian, Dimension, shift);

    public sealed override void Solve(Block rightHandSide) => _factors.Solve(rightHandSide);
}

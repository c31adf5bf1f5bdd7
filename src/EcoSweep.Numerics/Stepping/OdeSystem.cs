using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>An autonomous system dy/dt = f(y). Blocks are zero beyond the dimension.</summary>
internal abstract class OdeSystem(int capacity)
{
    /// <summary>The number of unknowns. It may change between steps.</summary>
    public int Dimension { get; protected set; } = capacity;

    /// <summary>The most unknowns that it can have.</summary>
    public int Capacity { get; } = capacity;

    /// <summary>The time of an implicit step over that of an explicit one, roughly; infinity if there is no Jacobian.</summary>
    public virtual double ImplicitCost => 1;

    /// <summary>Whether it is large enough for stabilised explicit steps to be tried, where it is stiff.</summary>
    public virtual bool SuitsStabilisedSteps => false;

    /// <summary>Null unless it can take steps in a lane, and its rates are smooth.</summary>
    public virtual TwinSteps? Twins => null;

    /// <summary>The cost of an implicit step may be a guess until this is called. It tells whether it was.</summary>
    public virtual bool TryRefineCosts() => false;

    public abstract void Rates(Block state, Block rates);

    /// <summary>The rates at a state that the solution really passes. <see cref="Rates"/> also gets trial states.</summary>
    public virtual void AcceptedRates(Block state, Block rates) => Rates(state, rates);

    /// <summary>
    /// In place of <see cref="AcceptedRates"/>, tells whether the rates at the end of the last step still hold at the state from
    /// which the next begins. The dimension is the same, and no stop lies between them.
    /// </summary>
    public virtual bool TryKeepRates(Block lastEnd, Block state) => false;

    /// <summary>As <see cref="AcceptedRates"/>, with the Jacobian there. That is valid until the next call.</summary>
    public abstract ILinearSolver Linearise(Block state, Block rates);

    /// <summary>The error that each unknown may take on in a step between two states.</summary>
    public abstract void AllowedErrors(Block before, Block after, Block allowed);

    /// <summary>
    /// Whether an unknown's allowed error shrinks with its value. Then no step is short enough for a start from nothing.
    /// </summary>
    public virtual bool HasRelativeError(int unknown) => false;
}

using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>A monitor that only reads the steps. It sets no stop, so a run is the same with it and without it.</summary>
internal abstract class Observer : WatchingMonitor
{
    public sealed override double BurstsUntil => NextNeededTime;

    public sealed override double NextStop(Stepper stepper) => double.PositiveInfinity;

    public sealed override double LongestStep(Block state, Block rates) => double.PositiveInfinity;

    public sealed override Verdict AfterStep(Stepper stepper)
    {
        Observe(stepper.LastStep);
        return Verdict.GoOn;
    }

    /// <summary>What it needs of a gap, if anything. That is stepped through for it alone, after the run has ended.</summary>
    public virtual Gap? PartNeeded(Gap gap) => null;

    /// <summary>The steps were used up at a time within the part of a gap that it needs.</summary>
    public virtual void MissRestOf(Gap gap, double time)
    {
    }

    /// <summary>
    /// A run ends a little short of its equilibrium, and before what vanishes has gone. If it needs the rest of the way to that
    /// limit, this gives a monitor that stops the steps once it has seen enough.
    /// </summary>
    public virtual RunMonitor? ApproachNeeded(Block limit, double time) => null;

    protected abstract void Observe(Step step);
}

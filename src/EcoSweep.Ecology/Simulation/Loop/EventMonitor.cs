using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>Changes the state at a stop: at a time that it has set, or where it has had a step cut short.</summary>
internal abstract class EventMonitor : RunMonitor
{
    /// <summary>Whether an event is certain to come.</summary>
    public abstract bool IsAnyAhead { get; }

    /// <summary>Whether the state can set an event off, so that no part of its path may be skipped.</summary>
    public abstract bool WatchesState { get; }

    /// <summary>When the last event happened; minus infinity before the first.</summary>
    public abstract double LastTime { get; }

    /// <summary>Whether some come at random, each after a step of its own.</summary>
    public abstract bool AreAnyRandom { get; }

    /// <summary>Whether it can make those in a burst, without any steps.</summary>
    public abstract bool HasBursts { get; }

    /// <summary>The loop starts, before any monitor begins. At a time after 0, the events of that time have happened.</summary>
    public abstract void Start(Stepper stepper);

    /// <summary>The fraction of a step at which the state first sets an event off. No other monitor has seen that step.</summary>
    public abstract double? FindFirst(Step step);

    /// <summary>Makes at most so many random events before a time, and moves the stepper on to the last of them.</summary>
    /// <returns>Their number. The next may need a step, and then there are fewer or none.</returns>
    public abstract long MakeBurst(Stepper stepper, double until, long most);

    /// <summary>Makes the changes of the last events again, to another state.</summary>
    public abstract void RepeatLast(Block state, double time);

    /// <summary>
    /// The differences between the sides of all comparisons, if the state has set off the last events; otherwise none.
    /// </summary>
    public abstract double[] DistancesToLast(Block state, double time);

    /// <summary>Whether an event would still happen if the run came to stay at a state.</summary>
    public abstract bool CanHappenAt(Block state, double time);
}

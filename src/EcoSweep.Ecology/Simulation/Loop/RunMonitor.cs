using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>
/// One duty of a run. Before a step it says where that must stop and how long it may be; after it, what comes next.
/// </summary>
internal abstract class RunMonitor
{
    /// <summary>One that has nothing to do in a run is left out of its loop.</summary>
    public virtual bool IsNeeded => true;

    /// <summary>Random events before this time may come in a burst, and it is then only told of the last.</summary>
    public virtual double BurstsUntil => double.NegativeInfinity;

    /// <summary>The loop is at its start, for the first time or again.</summary>
    public virtual void Begin(Stepper stepper)
    {
    }

    /// <summary>
    /// Another monitor has changed the state or the unknowns, so the steps before say nothing about those to come.
    /// </summary>
    public virtual void Forget()
    {
    }

    /// <summary>Events have changed the state at the present time.</summary>
    public virtual void AfterEvents(Stepper stepper)
    {
    }

    public virtual double NextStop(Stepper stepper) => double.PositiveInfinity;

    public virtual double LongestStep(Block state, Block rates) => double.PositiveInfinity;

    /// <summary>
    /// Says what steps in a lane must keep to, so that it need not limit or judge them. Unless it knows better, there are none.
    /// </summary>
    public virtual void Narrow(Corridor corridor, Stepper stepper) => corridor.CloseIf(true);

    /// <summary>The run is about to leave a lane.</summary>
    public virtual void AfterLane(Lane lane)
    {
    }

    /// <summary>Unless the verdict is to go on, the later monitors do not see this step.</summary>
    public virtual Verdict AfterStep(Stepper stepper) => Verdict.GoOn;

    /// <summary>Gives the verdict that it has put off. The run is in no lane, so steps of its own can take one.</summary>
    public virtual ValueTask<Verdict> LookAheadAsync(Stepper stepper, LanePool? companions) => new(Verdict.GoOn);

    /// <summary>The loop has reached a stop, which may be another monitor's or the end time.</summary>
    public virtual Verdict AtStop(Stepper stepper) => Verdict.GoOn;

    public virtual Verdict AtEndTime(Stepper stepper) => Verdict.GoOn;
}

internal enum VerdictKind
{
    GoOn,
    Changed,
    Stop,

    /// <summary>The steps so far cannot be trusted, and the loop starts again from its snapshot.</summary>
    Repeat,

    /// <summary>The monitor needs steps of its own to decide.</summary>
    LookAhead,
}

/// <summary>What a monitor says after a step. To stop, it gives a status and perhaps a sentence for the message.</summary>
internal readonly record struct Verdict(VerdictKind Kind, RunStatus Status = default, string? Remark = null)
{
    public bool EndsLoop => Kind is VerdictKind.Stop or VerdictKind.Repeat;

    public static Verdict GoOn => new(VerdictKind.GoOn);

    public static Verdict Changed => new(VerdictKind.Changed);

    public static Verdict Repeat => new(VerdictKind.Repeat);

    public static Verdict LookAhead => new(VerdictKind.LookAhead);

    public static Verdict Stop(RunStatus status, string? remark = null) => new(VerdictKind.Stop, status, remark);
}

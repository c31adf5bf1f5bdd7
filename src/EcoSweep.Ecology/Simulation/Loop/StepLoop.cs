using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>The one place where steps are taken: for a run, for a round of an orbit, and for all that follows a run.</summary>
internal sealed class StepLoop(Dynamics dynamics, IStepper stepper, Effort effort, CancellationToken cancellation)
{
    public Effort Effort => effort;

    public CancellationToken Cancellation => cancellation;

    /// <summary>They are asked in this order.</summary>
    public RunMonitor[] Monitors { get; set; } = [];

    /// <summary>The one among them that can have a step cut short, and can keep the run from ending.</summary>
    public EventMonitor? Events { get; set; }

    public double LongestStep { get; set; } = double.PositiveInfinity;

    /// <summary>The time that the last step was not to pass.</summary>
    public double NextStop { get; private set; }

    /// <summary>Goes from a snapshot to an ending, and leaves the last state in the stepper.</summary>
    public Verdict Run(Snapshot start, double endTime)
    {
        Verdict verdict;
        do
        {
            Return(start);
            foreach (var monitor in Monitors)
            {
                monitor.Begin(stepper);
            }

            verdict = Continue(endTime);
        }
        while (verdict.Kind == VerdictKind.Repeat);

        return verdict;
    }

    /// <summary>Puts the stepper and the events on a snapshot, with nothing spent.</summary>
    public void Return(Snapshot start)
    {
        effort.Steps = 0;
        effort.Work = 0;
        dynamics.Restore(start, stepper.State);
        stepper.Restart(start.Time);
        NextStop = start.Time;
        Events?.Start(stepper);
    }

    /// <summary>Goes on from the stepper's state until it is to stop or to repeat.</summary>
    public Verdict Continue(double endTime)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var verdict = AskBeforeStep(endTime) ?? TakeStep(endTime);
            if (verdict.Kind is VerdictKind.Stop or VerdictKind.Repeat)
            {
                return verdict;
            }
        }
    }

    /// <summary>Whether no event would follow, if the run came to stay at a state.</summary>
    public bool CanEndAt(Block state) => Events?.CanHappenAt(state, stepper.Time) != true;

    /// <returns>Null if a step comes next.</returns>
    private Verdict? AskBeforeStep(double endTime)
    {
        if (dynamics.Dimension == 0 && !dynamics.IsForced && CanEndAt(stepper.State))
        {
            return Verdict.Stop(RunStatus.Equilibrium);
        }

        if (stepper.Time >= NextStop && AskAtStop() is { } verdict)
        {
            return verdict;
        }

        if (stepper.Time >= endTime)
        {
            return AskAtEndTime();
        }

        return effort.IsExhausted ? Verdict.Stop(RunStatus.StepLimit) : null;
    }

    private Verdict? AskAtStop()
    {
        foreach (var monitor in Monitors)
        {
            var verdict = monitor.AtStop(stepper);
            if (verdict.Kind == VerdictKind.Changed)
            {
                TellOthers(monitor);
                TellOfEvents();
            }

            if (verdict.Kind != VerdictKind.GoOn)
            {
                return verdict;
            }
        }

        return null;
    }

    private Verdict AskAtEndTime()
    {
        foreach (var monitor in Monitors)
        {
            if (monitor.AtEndTime(stepper) is { Kind: VerdictKind.Stop or VerdictKind.Repeat } verdict)
            {
                return verdict;
            }
        }

        return Verdict.Stop(RunStatus.EndTime);
    }

    private Verdict TakeStep(double endTime)
    {
        NextStop = endTime;
        foreach (var monitor in Monitors)
        {
            NextStop = AtMost(NextStop, monitor.NextStop(stepper));
        }

        var state = stepper.State;
        var rates = stepper.Begin();
        var longest = LongestStep;
        foreach (var monitor in Monitors)
        {
            longest = AtMost(longest, monitor.LongestStep(state, rates));
        }

        if (!stepper.Advance(NextStop, longest))
        {
            return Verdict.Stop(RunStatus.Failed);
        }

        var step = stepper.LastStep;
        effort.Steps++;
        effort.Work += Effort.ToStep(dynamics, step.IsImplicit);
        if (Events?.FindFirst(step) is { } fraction)
        {
            stepper.Cut(fraction);
            NextStop = stepper.Time;
        }

        dynamics.Follow(step);
        return AskMonitors();
    }

    private Verdict AskMonitors()
    {
        foreach (var monitor in Monitors)
        {
            var verdict = monitor.AfterStep(stepper);
            if (verdict.Kind == VerdictKind.Changed)
            {
                TellOthers(monitor);
            }

            if (verdict.Kind != VerdictKind.GoOn)
            {
                return verdict;
            }
        }

        return Verdict.GoOn;
    }

    private void TellOfEvents()
    {
        foreach (var monitor in Monitors)
        {
            monitor.AfterEvents(stepper);
        }
    }

    private void TellOthers(RunMonitor changer)
    {
        foreach (var monitor in Monitors)
        {
            if (monitor != changer)
            {
                monitor.Forget();
            }
        }
    }
}

using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>The one place where steps are taken: for a run, for a round of an orbit, and for all that follows a run.</summary>
internal sealed class StepLoop(Dynamics dynamics, IStepper stepper, Effort effort, CancellationToken cancellation)
{
    public Effort Effort => effort;

    public CancellationToken Cancellation => cancellation;

    /// <summary>They are asked in this order.</summary>
    public RunMonitor[] Monitors { get; set; } = [];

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
            Array.ForEach(Monitors, monitor => monitor.Begin(stepper));
            verdict = Continue(endTime);
        }
        while (verdict.Kind == VerdictKind.Repeat);

        return verdict;
    }

    /// <summary>Puts the stepper on a snapshot, with nothing spent.</summary>
    public void Return(Snapshot start)
    {
        effort.Steps = 0;
        effort.Work = 0;
        dynamics.Restore(start, stepper.State);
        stepper.Restart(start.Time);
    }

    /// <summary>Goes on from the stepper's state until it is to stop or to repeat.</summary>
    public Verdict Continue(double endTime)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var verdict = EndIfOver(endTime) ?? TakeStep(endTime);
            if (verdict.Kind is VerdictKind.Stop or VerdictKind.Repeat)
            {
                return verdict;
            }
        }
    }

    private Verdict? EndIfOver(double endTime)
    {
        if (dynamics.Dimension == 0)
        {
            return Verdict.Stop(RunStatus.Equilibrium);
        }

        if (stepper.Time == NextStop && FirstEnding(static (monitor, at) => monitor.AtStop(at)) is { } ending)
        {
            return ending;
        }

        if (stepper.Time >= endTime)
        {
            return FirstEnding(static (monitor, at) => monitor.AtEndTime(at)) ?? Verdict.Stop(RunStatus.EndTime);
        }

        return effort.IsExhausted ? Verdict.Stop(RunStatus.StepLimit) : null;
    }

    private Verdict? FirstEnding(Func<RunMonitor, IStepper, Verdict> ask)
    {
        foreach (var monitor in Monitors)
        {
            if (ask(monitor, stepper) is { Kind: VerdictKind.Stop or VerdictKind.Repeat } verdict)
            {
                return verdict;
            }
        }

        return null;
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
            return Verdict.Stop(RunStatus.Failed, Remarks.NoStep(stepper.Time));
        }

        var step = stepper.LastStep;
        effort.Steps++;
        effort.Work += Effort.ToStep(dynamics, step.IsImplicit);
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

using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>The one place where steps are taken: for a run, for a round of an orbit, and for all that follows a run.</summary>
internal sealed class StepLoop(Dynamics dynamics, Stepper stepper, Effort effort, CancellationToken cancellation)
{
    /// <summary>A run can be cancelled only between bursts.</summary>
    private const long MostEventsInBurst = 10_000;

    private WatchingMonitor[]? _watching;

    /// <summary>Whether a lane has refused the next step.</summary>
    private bool _isRefused;

    /// <summary>The one whose verdict is to look ahead.</summary>
    private RunMonitor? _lookingAhead;

    public Effort Effort => effort;

    /// <summary>Null unless steps can be taken in a lane.</summary>
    public LaneFinder? Lanes { get; init; }

    public bool MayCutSteps => Events is { WatchesState: true } or { AreAnyRandom: true };

    public CancellationToken Cancellation => cancellation;

    /// <summary>They are asked in this order.</summary>
    public RunMonitor[] Monitors
    {
        get;
        set => (field, _watching) = (value, null);
    } = [];

    /// <summary>The one among them that can have a step cut short, and can keep the run from ending.</summary>
    public EventMonitor? Events { get; set; }

    public double LongestStep { get; set; } = double.PositiveInfinity;

    /// <summary>The time that the last step was not to pass.</summary>
    public double NextStop { get; private set; }

    private MapLaneFinder? MapLanes { get; } = stepper is MapStepper ofMap ? new(dynamics, ofMap) : null;

    private WatchingMonitor[] Watching => _watching ??= [.. Monitors.OfType<WatchingMonitor>()];

    /// <summary>Goes from a snapshot to an ending, and leaves the last state in the stepper.</summary>
    public Verdict Run(Snapshot start, double endTime) => RunAsync(start, endTime, companions: null).Completed();

    /// <summary>The same beside other runs. Without any, it never waits.</summary>
    public async ValueTask<Verdict> RunAsync(Snapshot start, double endTime, LanePool? companions)
    {
        Verdict verdict;
        do
        {
            Return(start);
            foreach (var monitor in Monitors)
            {
                monitor.Begin(stepper);
            }

            verdict = await ContinueAsync(endTime, companions);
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
    public Verdict Continue(double endTime) => ContinueAsync(endTime, companions: null).Completed();

    /// <summary>The same beside other runs.</summary>
    public async ValueTask<Verdict> ContinueAsync(double endTime, LanePool? companions)
    {
        _isRefused = false;
        var verdict = Verdict.GoOn;
        while (!verdict.EndsLoop)
        {
            (verdict, var lane, var ofMap) = GoToLane(endTime, companions);
            if (ofMap is not null)
            {
                await ofMap;
                verdict = Follow(ofMap);
            }
            else if (lane is not null)
            {
                try
                {
                    do
                    {
                        lane.Continue(NextNeededTime(), effort.StepsLeft);
                        await lane;
                        verdict = Follow(lane);
                    }
                    while (verdict.Kind == VerdictKind.GoOn && lane.CanGoOn && stepper.Time < NextStop && !effort.IsExhausted);
                }
                finally
                {
                    Leave(lane);
                }
            }

            if (verdict.Kind == VerdictKind.LookAhead)
            {
                verdict = Heed(_lookingAhead!, await _lookingAhead!.LookAheadAsync(stepper, companions));
            }
        }

        return verdict;
    }

    /// <summary>Whether no event would follow, if the run came to stay at a state.</summary>
    public bool CanEndAt(Block state) => Events?.CanHappenAt(state, stepper.Time) != true;

    /// <summary>Takes the stepper's own steps, until the loop ends, a monitor looks ahead or a lane can take over.</summary>
    private (Verdict Verdict, Lane? Lane, MapLane? OfMap) GoToLane(double endTime, LanePool? companions)
    {
        // The time of a random event is found anew before each step.
        var mapLanes = companions is null || Events is { AreAnyRandom: true } ? null : MapLanes;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if ((AskBeforeStep(endTime) ?? TryBurst(endTime)) is not { } verdict)
            {
                FindNextStop(endTime);
                var lane = _isRefused ? null : Lanes?.Enter(this, companions);
                var ofMap = mapLanes?.Enter(NextStop, companions!);
                if (lane is not null || ofMap is not null)
                {
                    return (Verdict.GoOn, lane, ofMap);
                }

                verdict = TakeStep();
            }

            if (verdict.EndsLoop || verdict.Kind == VerdictKind.LookAhead)
            {
                return (verdict, null, null);
            }
        }
    }

    /// <summary>Each event of a burst counts as a step.</summary>
    /// <returns>Null if none was made.</returns>
    private Verdict? TryBurst(double until)
    {
        if (Events is not { HasBursts: true })
        {
            return null;
        }

        foreach (var monitor in Monitors)
        {
            until = AtMost(until, monitor.BurstsUntil);
        }

        var count = until > stepper.Time ? Events.MakeBurst(stepper, until, Math.Min(effort.StepsLeft, MostEventsInBurst)) : 0;
        if (count == 0)
        {
            return null;
        }

        Spend(count);
        NextStop = stepper.Time;
        TellOthers(Events);
        TellOfEvents();
        return Verdict.Changed;
    }

    private double NextNeededTime()
    {
        var time = MayCutSteps ? double.NegativeInfinity : double.PositiveInfinity;
        foreach (var monitor in Watching)
        {
            time = AtMost(time, monitor.NextNeededTime);
        }

        return time;
    }

    /// <summary>Takes in the steps of a lane, and shows the last to the monitors that watch.</summary>
    private Verdict Follow(Lane lane)
    {
        Spend(Lanes!.Stepper.Follow(lane));
        _isRefused = lane.IsRefused;
        if (_isRefused)
        {
            return Verdict.GoOn;
        }

        CutAtEvent();
        return AskMonitors(Watching);
    }

    /// <summary>Goes through the steps that a lane has computed for a map, and leaves it.</summary>
    [MethodImpl(Hot)]
    private Verdict Follow(MapLane lane)
    {
        var (verdict, used, own) = (Verdict.GoOn, 0, MapLanes!.Stepper);
        var most = Math.Min(lane.Steps, effort.StepsLeft);
        try
        {
            while (used < most && verdict.Kind == VerdictKind.GoOn && own.Time < NextStop)
            {
                own.TakeOver(lane, used++, dynamics.Dimension);
                verdict = FollowStep();
            }
        }
        finally
        {
            MapLanes.Leave(lane, used);
        }

        Spend(used);
        return verdict;
    }

    private void Leave(Lane lane)
    {
        dynamics.Follow(lane, stepper.State);
        foreach (var monitor in Monitors)
        {
            monitor.AfterLane(lane);
        }

        Lanes!.Stepper.Leave(lane);
    }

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

    private void FindNextStop(double endTime)
    {
        NextStop = endTime;
        foreach (var monitor in Monitors)
        {
            NextStop = AtMost(NextStop, monitor.NextStop(stepper));
        }
    }

    private Verdict TakeStep()
    {
        _isRefused = false;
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

        Spend(steps: 1);
        return FollowStep();
    }

    [MethodImpl(Inline)]
    private Verdict FollowStep()
    {
        CutAtEvent();
        dynamics.Follow(stepper.LastStep);
        return AskMonitors(Monitors);
    }

    [MethodImpl(Inline)]
    private void Spend(long steps)
    {
        effort.Steps += steps;
        effort.Work += steps * stepper.LastStep.RelativeCost * Effort.ToStep(dynamics, stepper.LastStep.IsImplicit);
    }

    [MethodImpl(Inline)]
    private void CutAtEvent()
    {
        if (Events?.FindFirst(stepper.LastStep) is { } fraction)
        {
            stepper.Cut(fraction);
            NextStop = stepper.Time;
        }
    }

    [MethodImpl(Inline)]
    private Verdict AskMonitors(ReadOnlySpan<RunMonitor> asked)
    {
        foreach (var monitor in asked)
        {
            if (monitor.AfterStep(stepper) is { Kind: not VerdictKind.GoOn } verdict)
            {
                return Heed(monitor, verdict);
            }
        }

        return Verdict.GoOn;
    }

    private Verdict Heed(RunMonitor monitor, Verdict verdict)
    {
        _lookingAhead = verdict.Kind == VerdictKind.LookAhead ? monitor : null;
        if (verdict.Kind == VerdictKind.Changed)
        {
            TellOthers(monitor);
        }

        return verdict;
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

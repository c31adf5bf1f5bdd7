using EcoSweep.Ecology.Simulation.Cycles;
using EcoSweep.Ecology.Simulation.Equilibria;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Maps;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>Puts the monitors of a run together, follows it to its ending, and describes that.</summary>
internal sealed class Simulator
{
    /// <summary>Larger errors can keep a run away from a stable cycle.</summary>
    private const double ToleranceForChaos = 1e-7;

    /// <summary>An entry with a smaller share of a cycle's extent does not count as oscillating.</summary>
    private const double LeastShareOfExtent = 1e-3;

    private readonly Workspace _workspace;
    private readonly Dynamics _dynamics;
    private readonly SolverSettings _settings;
    private readonly StepLoop _loop;
    private readonly GrowingModeMonitor? _modes;
    private readonly EquilibriumMonitor? _equilibrium;
    private readonly CycleMonitor? _cycles;
    private RepeatMonitor? _repeats;

    public Simulator(Workspace workspace, Dynamics dynamics, CancellationToken cancellation)
    {
        _workspace = workspace;
        _dynamics = dynamics;
        _settings = dynamics.Settings;
        Stepper = dynamics.NewStepper(workspace);
        Lanes = LaneFinder.For(workspace, dynamics, Stepper);
        _loop = new(dynamics, Stepper, new(_settings.MaxSteps), cancellation) { Lanes = Lanes };
        if (dynamics is { HasJacobian: true, IsContinuous: true })
        {
            var jacobian = new ScaledJacobian(workspace, dynamics);
            _modes = new(dynamics, jacobian, Effort);
            _equilibrium = _settings.SeeksEnding ? new(workspace, dynamics, jacobian, _modes, _loop) : null;
            _cycles = dynamics.CanSettle ? new(workspace, dynamics, jacobian, _loop, _modes) : null;
        }
    }

    public Stepper Stepper { get; }

    public LaneFinder? Lanes { get; }

    public Effort Effort => _loop.Effort;

    /// <summary>The model's own reason to stop, if it has one.</summary>
    public RunMonitor? StopRule { get; init; }

    /// <summary>Has the steps stop at switches in time.</summary>
    public RunMonitor? Forcing { get; init; }

    public EventMonitor? Events { get => _loop.Events; init => _loop.Events = value; }

    /// <summary>The map whose orbits the run may end on, if it has generations or a period that repeats.</summary>
    public RepeatedMap? Repetition { get; init; }

    /// <summary>They see one period of the cycle, if the run ends on one.</summary>
    public Observer?[] PeriodObservers { get; init; } = [];

    /// <summary>What the growing modes allow.</summary>
    public double StepLimit => _modes?.StepLimit ?? double.PositiveInfinity;

    public ExtraPasses Afterwards => field ??= new(_workspace, _dynamics, this, _loop.Cancellation);

    /// <summary>Runs from the value in each slot.</summary>
    public Ending Run(ReadOnlySpan<double> start, params Observer?[] observers) =>
        RunAsync(_dynamics.Introduce(start, Stepper.State), observers, companions: null).Completed();

    /// <summary>The dynamics are left with the unknowns of the ending's last snapshot.</summary>
    public async ValueTask<Ending> RunAsync(Snapshot start, Observer?[] observers, LanePool? companions)
    {
        _repeats = Repetition is null ? null : new(_workspace, _dynamics, Repetition, _loop);
        _loop.Monitors = MonitorsWith(observers, Events, _repeats, _modes, _cycles, _equilibrium, StopRule);
        return await ConcludeAsync(await _loop.RunAsync(start, _settings.EndTime, companions), observers, companions);
    }

    private async ValueTask<Ending> ConcludeAsync(Verdict verdict, Observer?[] observers, LanePool? companions)
    {
        var last = _dynamics.Unknowns.Save(Stepper.Time, Stepper.State);
        var ending = new Ending(verdict.Status, Stepper.Time, Effort.Steps, _dynamics.Unknowns.ValuesOf(Stepper.State))
        {
            Last = last,
        };
        if (verdict.Status == RunStatus.Failed)
        {
            return ending.WithRemark(verdict.Remark ?? _dynamics.ExplainFailure(Stepper) ?? Remarks.NoStep(Stepper.Time));
        }

        ending = (await DescribeAsync(ending.WithRemark(verdict.Remark), companions))
            .WithRemark(_modes?.HasLossFollowedOnset == true ? Remarks.UncertainOnset : null)
            .WithRemark(_cycles?.IsOrderUncertain == true ? Remarks.UncertainOrder : null);
        List<Gap> gaps = [.. _cycles?.Skips ?? []];
        if (ending.Status == RunStatus.Cycle)
        {
            gaps.Add(new(last, _settings.EndTime, StepLimit) { Cycle = ending });
        }

        if (gaps.Count > 0)
        {
            Afterwards.FillGaps(gaps, observers);
        }

        _dynamics.Restore(ending.Last, Stepper.State);
        if (ending.Status == RunStatus.Cycle || _equilibrium?.Approach is not null || _repeats?.Found is not null)
        {
            ending = ending with { LeftOff = last with { State = _equilibrium?.Approach ?? last.State } };
            Afterwards.FillApproach(ending, observers);
        }

        return ending;
    }

    /// <summary>That of those present, from a time on. It is known at once for a run that has settled.</summary>
    public async ValueTask<double> LyapunovExponentAsync(Snapshot start, double from, Ending ending, LanePool? companions)
    {
        const int Periods = 10;
        if (ending is { Status: RunStatus.Cycle, CycleExponent: double.NaN, PeriodStart: { } onCycle })
        {
            var point = ending.Last with { Time = onCycle };
            var later = ending with { Time = onCycle + ((Periods + 1) * ending.Period) };
            return await Afterwards.FindLyapunovExponentAsync(point, onCycle + ending.Period, later, companions);
        }

        return ending.Status switch
        {
            RunStatus.Equilibrium => ending.LeadingEigenvalue,
            RunStatus.Cycle => ending.CycleExponent,
            _ when from < ending.Time && (_dynamics.HasJacobian || !_dynamics.IsContinuous) =>
                await Afterwards.FindLyapunovExponentAsync(start, from, ending, companions),
            _ => double.NaN,
        };
    }

    /// <summary>Every pass has the floor and the model's own monitors. Observers see a step before anything changes it.</summary>
    public RunMonitor[] MonitorsWith(ReadOnlySpan<Observer?> observers, params ReadOnlySpan<RunMonitor?> judges)
    {
        List<RunMonitor> needed = new(capacity: 16);
        Add(observers);
        Add([new LevelLimitMonitor(_dynamics), new FloorMonitor(_dynamics), Forcing]);
        Add(_dynamics.Monitors);
        Add(judges);
        return [.. needed];

        void Add(ReadOnlySpan<RunMonitor?> monitors)
        {
            foreach (var monitor in monitors)
            {
                if (monitor is { IsNeeded: true })
                {
                    needed.Add(monitor);
                }
            }
        }
    }

    private async ValueTask<Ending> DescribeAsync(Ending ending, LanePool? companions) => ending switch
    {
        _ when _repeats?.Found is { } orbit => await DescribeOrbitAsync(ending, orbit, companions),
        { Status: RunStatus.Equilibrium } => DescribeEquilibrium(ending),
        _ when _cycles?.Found is var (round, time) => await DescribeCycleAsync(ending, round, companions) with { Time = time },
        { Status: RunStatus.EndTime } when _settings.IsEndTimeMeant => ending,
        { Message: "" } => ending.WithRemark(WhyUnsettled(ending)),
        _ => ending,
    };

    private Ending DescribeEquilibrium(Ending ending)
    {
        var vanishing = _equilibrium?.Vanishing ?? [];
        var described = ending with
        {
            LeadingEigenvalue = _equilibrium?.LeadingEigenvalue ?? double.NaN,
            VanishingSlots = [.. vanishing.Select(level => ending.Last.Slots[level])],
        };
        return described.WithRemark(_equilibrium is { LeadingEigenvalue: null } ? Remarks.UndefinedEigenvalue : null)
            .WithRemark(RemarkOnThreshold(_dynamics.Unknowns.Persisting(ending.Values, vanishing), ending));
    }

    /// <summary>Goes round once more, for the averages.</summary>
    private async ValueTask<Ending> DescribeCycleAsync(Ending ending, Round cycle, LanePool? companions)
    {
        var persisting = _dynamics.Unknowns.Persisting(ending.Values, cycle.Sinking);
        var onCycle = _workspace.Copy(cycle.Start.State);
        _dynamics.RemoveBelowFloor(onCycle, before: Stepper.State);
        var start = _dynamics.Unknowns.Save(time: 0, onCycle);
        var averages = await Afterwards.AverageOverAsync(start, cycle.Period, until: cycle.Period, PeriodObservers, companions);
        var leastRange = LeastShareOfExtent * cycle.Extent;
        var oscillating = cycle.Returning.Where(unknown => cycle.Ranges[unknown] >= leastRange * cycle.Units[unknown]);
        var described = ending with
        {
            Last = _dynamics.Unknowns.Save(ending.Time, Stepper.State),
            Values = averages,
            Period = cycle.Period,
            VanishingSlots = Array.ConvertAll(cycle.Sinking, level => ending.Last.Slots[level]),
            OscillatingSlot = ending.Last.Slots[oscillating.FirstOrDefault()],
        };
        return described.WithRemark(RemarkOnThreshold(persisting, described));
    }

    /// <summary>Moves the state onto it, and goes round a cycle once more for the averages.</summary>
    private async ValueTask<Ending> DescribeOrbitAsync(Ending ending, MapOrbit orbit, LanePool? companions)
    {
        var (unknowns, map) = (_dynamics.Unknowns, Repetition!);
        var (from, period) = (map.TimeOf(orbit.Index), orbit.Count * map.Period);
        var remark = _repeats!.WouldLostDensityGrow(orbit) ? Remarks.LostDensityWouldGrow : null;
        _dynamics.MoveTo(Stepper.State, from, orbit.Values);
        var described = ending with
        {
            Last = unknowns.Save(ending.Time, Stepper.State),
            Values = unknowns.ValuesOf(Stepper.State),
            VanishingSlots = orbit.VanishingSlots,
        };
        var persisting = unknowns.Persisting(
            described.Values, orbit.VanishingSlots.Select(slot => unknowns.UnknownAt[slot]).Where(each => each >= 0));
        if (ending.Status == RunStatus.Equilibrium)
        {
            described = described with { LeadingEigenvalue = orbit.Exponent };
        }
        else
        {
            var (start, to) = (described.Last with { Time = from }, map.TimeOf(orbit.Index + orbit.Count));
            described = described with
            {
                Values = await Afterwards.AverageOverAsync(start, period, to, PeriodObservers, companions),
                Period = period,
                PeriodStart = from,
                CycleExponent = orbit.Exponent,
            };
        }

        return described.WithRemark(remark).WithRemark(RemarkOnThreshold(persisting, described));
    }

    private string? RemarkOnThreshold(Population[] persisting, Ending ending) =>
        Array.Exists(persisting, each => _dynamics.Unknowns.Layout.TotalOf(each, ending.Values) <= _settings.SurvivalThreshold)
            ? Remarks.BelowThreshold
            : null;

    private string? WhyUnsettled(Ending ending)
    {
        if (_dynamics.ExplainStall(Stepper) is { } stall)
        {
            return stall;
        }

        if (ending.Status == RunStatus.StepLimit && Events is { AreAnyRandom: true })
        {
            return Remarks.RandomOutOfSteps;
        }

        if (!_dynamics.IsForced && Events is not null && (Events.IsAnyAhead || Events.LastTime > ending.Time / 2))
        {
            return ending.Status == RunStatus.StepLimit ? Remarks.EventsOutOfSteps : Remarks.LateEvents;
        }

        if (_repeats is not null)
        {
            return _repeats.DescribeMotion();
        }

        if (_cycles is not null)
        {
            return _cycles.Judge(Stepper) switch
            {
                Motion.Irregular when ShowsChaos(ending.Last) => Motion.Chaotic.Describe(),
                Motion.Drifting when _equilibrium is { CanTest: false } => Remarks.TooLargeToJudge,
                var motion => motion.Describe(),
            };
        }

        return ending.Status == RunStatus.StepLimit
            ? _dynamics.HasJacobian ? Remarks.ForcedOutOfSteps : Remarks.MayBeStiff
            : _dynamics.IsForced ? null
            : _dynamics.HasSlopes ? Remarks.TooLargeToJudge
            : Remarks.NoSlopesToJudge;
    }

    /// <summary>Goes on from the run's end, for about as much work as a long run has taken. Chaos needs three unknowns.</summary>
    private bool ShowsChaos(Snapshot end)
    {
        const double LeastWork = 2e8, MostTimesTheRun = 30;
        if (_dynamics.Dimension < 3)
        {
            return false;
        }

        var work = Effort.Work;
        var effort = new Effort(long.MaxValue, workLimit: Math.Clamp(LeastWork, work, MostTimesTheRun * work));
        var divergence = new DivergenceMonitor(_workspace, _dynamics, effort, Stepper.State);
        var loop = new StepLoop(_dynamics, Stepper, effort, _loop.Cancellation)
        {
            Monitors = [new LevelLimitMonitor(_dynamics), divergence],
            LongestStep = StepLimit,
            Lanes = Lanes,
        };
        Stepper.ErrorShare = Math.Min(ToleranceForChaos / _settings.Tolerance, 1);
        loop.Return(end with { Time = 0 });
        loop.Continue(endTime: double.MaxValue);
        return divergence.HasEvidence;
    }
}

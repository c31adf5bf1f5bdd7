using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>One pass of <see cref="Settler"/> from the start of a run to its end.</summary>
internal sealed class Attempt(
    Workspace workspace,
    IDynamics dynamics,
    SolverSettings settings,
    StiffIntegrator integrator,
    bool isCareful,
    CancellationToken cancellation)
{
    /// <summary>An unstable rest is followed in short steps until its mode has grown by this many factors of e.</summary>
    private const double EscapeFolds = 12;

    /// <summary>It is left sooner if a step moves the state this far, since the error estimate then sees the mode.</summary>
    private const double EscapedMovement = 0.1;

    /// <summary>Slower than this, a state is tested even while its very long steps still move it.</summary>
    private const double CreepingSpeed = 1e-11;

    /// <summary>An observer is shown this many periods of a cycle that the run itself has not reached.</summary>
    private const int PeriodsShown = 5;

    private readonly Block _natural = workspace.Block(dynamics.System.Dimension);
    private readonly ModeWatch _modes = new(workspace, dynamics, settings.EndTime, isCareful);
    private readonly Oscillations _oscillations = new(workspace, dynamics, settings, cancellation);
    private long _quietSteps;
    private long _nextRestTest = 1;
    private double _escapeTimeLeft;
    private double _escapeStep;
    private bool _hasDampedAMode;
    private bool _hasLostSpeciesSinceOnset;

    public IStopRule? StopRule { get; init; }

    public Action<StiffIntegrator>? Observer { get; init; }

    public IRecorder? Recorder { get; init; }

    private long Steps => integrator.Steps + _oscillations.Steps;

    private double NextStop => Math.Min(settings.EndTime, StopRule?.NextTime ?? double.PositiveInfinity);

    private double NextRecord => Recorder?.NextTime ?? double.PositiveInfinity;

    /// <returns>Null if the steps have damped a mode that should last, which those of a careful attempt never do.</returns>
    public Ending? Run()
    {
        _modes.Begin(integrator);
        Ending? ending = null;
        while (ending is null && !_hasDampedAMode)
        {
            cancellation.ThrowIfCancellationRequested();
            ending = EndIfOver() ?? Step();
        }

        return _hasDampedAMode ? null : ending!
            .WithRemark(_hasLostSpeciesSinceOnset ? Remarks.UncertainOnset : null)
            .WithRemark(_oscillations.IsOrderUncertain ? Remarks.UncertainOrder : null);
    }

    private Ending? EndIfOver()
    {
        if (dynamics.System.Dimension == 0)
        {
            return End(RunStatus.Equilibrium);
        }

        if (integrator.Time == StopRule?.NextTime && StopRule.Check(Natural()) is { } reason)
        {
            return End(RunStatus.EndTime).WithRemark(reason);
        }

        if (integrator.Time >= settings.EndTime)
        {
            return EndAtEndTime();
        }

        return Steps >= settings.MaxSteps ? EndUnsettled(RunStatus.StepLimit) : null;
    }

    private Ending? Step()
    {
        var longest = Math.Min(_modes.StepLimit, _escapeTimeLeft > 0 ? _escapeStep : double.PositiveInfinity);
        if (!integrator.Advance(Math.Min(NextStop, NextRecord), longest))
        {
            return End(RunStatus.Failed).WithRemark(Remarks.NoStep(integrator.Time));
        }

        _escapeTimeLeft -= integrator.LastLength;
        Observer?.Invoke(integrator);
        Recorder?.Follow(integrator);
        if (dynamics.RemoveExtinct(integrator))
        {
            _oscillations.NoteExtinction();
            _hasLostSpeciesSinceOnset = _modes.HasSeenOnset;
            _escapeTimeLeft = 0;
            ExpectMovement();
            return null;
        }

        _hasDampedAMode = _modes.FindsDamping(integrator);
        if (_hasDampedAMode)
        {
            return null;
        }

        var isRestTestDue = IsRestTestDue();
        _oscillations.SkipLimit = Recorder?.SkipLimit ?? double.PositiveInfinity;
        if (_oscillations.Follow(integrator, NextStop, _modes.StepLimit) is { Cycle: { } cycle } forecast)
        {
            return EndOnCycle(forecast, cycle);
        }

        return isRestTestDue && integrator.Time < settings.EndTime ? EndIfAtRest() : null;
    }

    private void ExpectMovement() => (_quietSteps, _nextRestTest) = (0, 1);

    private bool IsRestTestDue()
    {
        var quiet = Math.Max(RestFinder.Radius(settings), CreepingSpeed * integrator.LastLength);
        var movement = dynamics.Movement(integrator.Previous, integrator.State);
        _escapeTimeLeft = movement > EscapedMovement ? 0 : _escapeTimeLeft;
        if (_escapeTimeLeft > 0 || movement > quiet)
        {
            ExpectMovement();
            return false;
        }

        if (++_quietSteps < _nextRestTest)
        {
            return false;
        }

        // A slow drift is quiet too, so the tests thin out while they keep failing.
        _nextRestTest = _quietSteps + 2 + (_quietSteps / 4);
        return true;
    }

    private Ending? EndIfAtRest()
    {
        var rest = dynamics.TestRest(integrator.State, settings.EndTime - integrator.Time);
        _hasDampedAMode = _modes.HasDamped(rest.LastingOscillation);
        if (rest.Kind == RestKind.Unstable && integrator.Time < settings.EndTime)
        {
            _escapeTimeLeft = EscapeFolds / rest.GrowingMode.Real;
            _escapeStep = ModeWatch.CarefulStep / Spectrum.Modulus(rest.GrowingMode);
            _oscillations.Forget();
        }

        return rest.IsEquilibrium
            ? End(RunStatus.Equilibrium).WithRemark(rest.Kind == RestKind.Neutral ? Remarks.NeutralEquilibrium : null)
            : null;
    }

    private Ending EndAtEndTime()
    {
        if (EndIfAtRest() is { } atRest)
        {
            return atRest;
        }

        _hasDampedAMode |= _modes.FindsDampingAtTheEnd(integrator);
        return EndUnsettled(RunStatus.EndTime);
    }

    private Ending EndUnsettled(RunStatus status) => End(status).WithRemark(_oscillations.Judge(integrator).Describe());

    private Ending EndOnCycle(Forecast forecast, Lap cycle)
    {
        var time = Math.Min(integrator.Time + forecast.Time, settings.EndTime);
        GoOnToRecords();
        var ending = new Ending(RunStatus.Cycle, Math.Max(time, integrator.Time), Steps, cycle.Average)
        {
            Period = cycle.Period,
            CycleState = cycle.Start.State,
        };
        if (Observer is not null)
        {
            Show(cycle, time);
        }

        return ending.WithRemark(forecast.Kind == ForecastKind.NeutralCycle ? Remarks.NeutralCycle : null);
    }

    /// <summary>A state at a given time has a phase, which only the run's own steps can tell.</summary>
    private void GoOnToRecords()
    {
        while (double.IsFinite(NextRecord) && Steps < settings.MaxSteps && integrator.Advance(NextRecord, _modes.StepLimit))
        {
            cancellation.ThrowIfCancellationRequested();
            Observer?.Invoke(integrator);
            Recorder!.Follow(integrator);
        }
    }

    /// <summary>Takes the observer on to the time at which the search ended.</summary>
    private void Show(Lap cycle, double time)
    {
        if (time - integrator.Time > 2 * PeriodsShown * cycle.Period)
        {
            integrator.JumpTo(cycle.Start.State, time - (PeriodsShown * cycle.Period), integrator.LastLength);
        }

        // Short steps draw a smooth curve.
        while (integrator.Time < time && integrator.Advance(time, Math.Min(_modes.StepLimit, cycle.Period / 64)))
        {
            cancellation.ThrowIfCancellationRequested();
            Observer!(integrator);
        }
    }

    private Span<double> Natural()
    {
        dynamics.ToNatural(integrator.State, _natural);
        return _natural.First(dynamics.System.Dimension);
    }

    private Ending End(RunStatus status) => new(status, integrator.Time, Steps, Natural().ToArray());
}

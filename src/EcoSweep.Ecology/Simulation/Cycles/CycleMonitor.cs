using EcoSweep.Ecology.Simulation.Equilibria;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// Searches for a cycle when the orbit comes back near itself, and ends the run, skips rounds or goes on as that tells.
/// </summary>
internal sealed class CycleMonitor(
    Workspace workspace, Dynamics dynamics, ScaledJacobian jacobian, StepLoop loop, GrowingModeMonitor modes) : WatchingMonitor
{
    /// <summary>After this many rounds, small errors have changed the phase.</summary>
    private const double RoundsToLosePhase = 100;

    /// <summary>A search that ended sooner has only seen that the rounds differ.</summary>
    private const double LeastRoundsForeseen = 10;

    /// <summary>At a search's tolerance, explicit steps are about half as long as implicit ones, and far cheaper.</summary>
    private const int ExplicitStepsForOne = 2;

    private readonly ReturnWatch _watch = new(workspace, dynamics, jacobian);
    private readonly MotionLog _log = new(workspace, dynamics);
    private readonly Budget _budget = new(loop.Effort, share: 1, allowance: 1e9);
    private readonly List<Gap> _skips = [];

    /// <summary>What the last search saw, up to the time of its last state. No cycle comes before that.</summary>
    private (Forecast Forecast, double Time)? _foreseen;

    /// <summary>
    /// A cycle that counts once the run has reached it and gone round without an event, unless what vanishes will set one off.
    /// </summary>
    private (Forecast Forecast, double Time)? _awaited;

    /// <summary>The one from which it is about to search.</summary>
    private NearReturn? _nearReturn;

    /// <summary>Searches may have half of all the run's steps.</summary>
    private long _searchSteps;

    private int _dimensionWhenPhaseWasLost;

    /// <summary>The cycle that ended the run, and the time at which the run would have reached it.</summary>
    public (Round Round, double Time)? Found { get; private set; }

    public IReadOnlyList<Gap> Skips => _skips;

    /// <summary>Whether a species has left at a moment that the phase of a long oscillation decided.</summary>
    public bool IsOrderUncertain => dynamics.Dimension < _dimensionWhenPhaseWasLost;

    private SolverSettings Settings => dynamics.Settings;

    private bool CanSkip => loop.Events is not { WatchesState: true };

    public override void Begin(Stepper stepper)
    {
        _budget.Clear();
        _skips.Clear();
        _searchSteps = 0;
        _dimensionWhenPhaseWasLost = 0;
        Forget();
    }

    public override void Forget()
    {
        _watch.Forget();
        _log.Forget();
        _foreseen = null;
        _awaited = null;
    }

    /// <summary>What the run is doing now. A search knows better than the run's own, less accurate steps.</summary>
    public Motion Judge(Stepper stepper) => stepper.Time <= _foreseen?.Time
        ? _foreseen.Value.Forecast.Motion
        : MotionReading.Judge(_log, stepper.State, Settings.Tolerance);

    public override Verdict AfterStep(Stepper stepper)
    {
        _log.Follow(stepper.LastStep);
        if (loop.Events is { IsAnyAhead: true })
        {
            return Verdict.GoOn;
        }

        if (_awaited is var (awaited, due))
        {
            return stepper.Time >= due && CanEndOn(awaited.Cycle!) ? EndOn(awaited, stepper.Time) : Verdict.GoOn;
        }

        if (_foreseen is var (foreseen, time) && stepper.Time <= time)
        {
            var isShortOfSteps = CanSkip && loop.Effort.StepsLeft < Settings.MaxSteps / 10;
            return foreseen.Kind == ForecastKind.Extinction && isShortOfSteps ? Skip(stepper, foreseen, time) : Verdict.GoOn;
        }

        _nearReturn = _watch.Follow(stepper.LastStep);
        return _nearReturn is not null && _budget.AllowsAnother && CanSearch() ? Verdict.LookAhead : Verdict.GoOn;
    }

    public override async ValueTask<Verdict> LookAheadAsync(Stepper stepper, LanePool? companions) =>
        Use(await SearchAsync(_nearReturn!, stepper, companions), _nearReturn!, stepper);

    private bool CanSearch()
    {
        dynamics.TryRefineCosts();
        return dynamics.HasJacobian;
    }

    private async ValueTask<Forecast> SearchAsync(NearReturn nearReturn, Stepper stepper, LanePool? companions)
    {
        var time = stepper.Time;
        using var scratch = new Workspace();
        var isExplicit = dynamics.InLanes is not null && !stepper.LastStep.IsImplicit;
        var stepsForOne = isExplicit ? ExplicitStepsForOne : 1;
        var effort = new Effort(
            stepLimit: stepsForOne * Math.Min(loop.Effort.StepsLeft, (Settings.MaxSteps / 2) - _searchSteps),
            workLimit: 2 * Settings.MaxSteps * Effort.ToStep(dynamics, isImplicit: true));
        var runner = new RoundRunner(scratch, dynamics, jacobian, effort, loop.Cancellation)
        {
            StepLimit = modes.StepLimit,
            IsExplicit = isExplicit,
            Companions = companions,
        };
        var search = new OrbitSearch(dynamics, runner, nearReturn, loop.NextStop - time, Settings.EndTime - time)
        {
            // A search takes many rounds in short steps, and should cost less than the steps that it saves.
            WorkForRound = RoundsAhead() * nearReturn.Steps * loop.Effort.Work / loop.Effort.Steps / 50,
        };
        var forecast = await search.RunAsync();
        _searchSteps += effort.Steps / stepsForOne;
        loop.Effort.Steps += effort.Steps / stepsForOne;
        _budget.Spend(effort.Work);
        return forecast;

        double RoundsAhead() =>
            Math.Min((Settings.EndTime - time) / nearReturn.Start.Period, loop.Effort.StepsLeft / (double)nearReturn.Steps);
    }

    private Verdict Use(Forecast forecast, NearReturn nearReturn, Stepper stepper)
    {
        if (forecast.Cycle is { } cycle)
        {
            var reached = stepper.Time + forecast.Time;
            _awaited = (forecast, reached + cycle.Period);
            return CanSkip ? EndOn(forecast, Math.Min(reached, Settings.EndTime)) : Verdict.GoOn;
        }

        var time = Math.Min(stepper.Time + forecast.Time, loop.NextStop);
        var isFar = forecast.Kind != ForecastKind.Unknown && forecast.Rounds > LeastRoundsForeseen;
        var endsInLoss = isFar && forecast.Kind == ForecastKind.Extinction;

        // Who is lost from a widening oscillation depends on its phase, so that is followed in full if the steps allow.
        var needsPhase = endsInLoss && forecast.Motion == Motion.Widening;
        var canBeFollowed = forecast.Rounds * nearReturn.Steps < loop.Effort.StepsLeft;
        if (needsPhase && forecast.Rounds > RoundsToLosePhase)
        {
            _dimensionWhenPhaseWasLost = Math.Max(_dimensionWhenPhaseWasLost, dynamics.Dimension);
        }

        if (CanSkip && (forecast.Kind == ForecastKind.Faded || (endsInLoss && !(needsPhase && canBeFollowed))))
        {
            return Skip(stepper, forecast, time);
        }

        if (isFar)
        {
            _foreseen = (forecast, time);
            _watch.Forget();
        }

        return Verdict.GoOn;
    }

    private bool CanEndOn(Round cycle)
    {
        using var scratch = new Workspace();
        return loop.CanEndAt(scratch.Copy(cycle.Start.State));
    }

    private Verdict EndOn(Forecast forecast, double time)
    {
        Found = (forecast.Cycle!, time);
        return Verdict.Stop(RunStatus.Cycle, forecast.Kind == ForecastKind.NeutralCycle ? Remarks.NeutralCycle : null);
    }

    private Verdict Skip(Stepper stepper, Forecast forecast, double time)
    {
        _skips.Add(new(dynamics.Unknowns.Save(stepper.Time, stepper.State), time, modes.StepLimit));
        forecast.State.CopyTo(stepper.State.First(dynamics.Dimension));
        stepper.JumpTo(time);
        Forget();
        return Verdict.Changed;
    }
}

using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>Decides when a run searches for a cycle, and what it does with the forecast.</summary>
internal sealed class Oscillations(
    Workspace workspace, IDynamics dynamics, SolverSettings settings, CancellationToken cancellation)
{
    /// <summary>After this many rounds, small errors have changed the phase.</summary>
    private const double RoundsToLosePhase = 100;

    /// <summary>A search that ended sooner has only seen that the rounds differ.</summary>
    private const double LeastRoundsForeseen = 10;

    private readonly CycleWatch _watch = new(workspace, dynamics, settings.Tolerance);
    private readonly MotionLog _log = new(workspace, dynamics, settings.Tolerance);

    /// <summary>What the last search saw, up to the time of its last state. No cycle comes before that.</summary>
    private (Forecast Forecast, double Time)? _foreseen;

    private bool _wouldLosePhase;

    /// <summary>The steps taken by searches. They may have half of all the run's steps.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether a species has left at a moment that the phase of a long oscillation decided.</summary>
    public bool IsOrderUncertain { get; private set; }

    /// <summary>Finite while a state is still to be recorded. A skip loses the phase, so only dying swings are skipped.</summary>
    public double SkipLimit { get; set; } = double.PositiveInfinity;

    public void NoteExtinction()
    {
        IsOrderUncertain |= _wouldLosePhase;
        _wouldLosePhase = false;
        Forget();
    }

    /// <summary>Starts afresh, after the system or its state has been changed.</summary>
    public void Forget()
    {
        _watch.Forget();
        _log.Forget();
        _foreseen = null;
    }

    /// <summary>What the run is doing now. A search knows better than the run's own, less accurate steps.</summary>
    public Motion Judge(StiffIntegrator integrator) =>
        integrator.Time <= _foreseen?.Time ? _foreseen.Value.Forecast.Motion : _log.Judge(integrator.State);

    /// <summary>Takes in the last step. It may move the integrator on over many rounds, though never past a time.</summary>
    /// <returns>The forecast, if that is of a cycle.</returns>
    public Forecast? Follow(StiffIntegrator integrator, double until, double stepLimit)
    {
        _log.Follow(integrator);
        var stepsLeft = settings.MaxSteps - Steps - integrator.Steps;
        if (_foreseen is var (foreseen, time) && integrator.Time <= time)
        {
            if (foreseen.Kind == ForecastKind.Extinction && stepsLeft < settings.MaxSteps / 10 && MaySkip(foreseen, time))
            {
                Jump(integrator, foreseen, time);
            }

            return null;
        }

        if (_watch.Follow(integrator) is not { } nearReturn)
        {
            return null;
        }

        using var scratch = new Workspace();
        var mostSteps = Math.Min(stepsLeft, (settings.MaxSteps / 2) - Steps);
        var runner = new LapRunner(scratch, dynamics, settings, mostSteps, cancellation) { StepLimit = stepLimit };
        var forecast = new OrbitSearch(dynamics, settings, runner, nearReturn, until - integrator.Time).Run();
        Steps += runner.Steps;
        if (forecast.Cycle is not null)
        {
            return forecast;
        }

        var canBeFollowed = forecast.Rounds * nearReturn.Steps < stepsLeft - runner.Steps;
        Use(forecast, integrator, Math.Min(integrator.Time + forecast.Time, until), canBeFollowed);
        return null;
    }

    private void Use(Forecast forecast, StiffIntegrator integrator, double time, bool canBeFollowed)
    {
        var isFar = forecast.Kind != ForecastKind.Unknown && forecast.Rounds > LeastRoundsForeseen;
        var endsInLoss = isFar && forecast.Kind == ForecastKind.Extinction;

        // Who is lost from a widening oscillation depends on its phase, so that is followed in full if the steps allow.
        var needsPhase = endsInLoss && forecast.Motion == Motion.Widening;
        _wouldLosePhase |= needsPhase && forecast.Rounds > RoundsToLosePhase;
        var isWorthSkipping = forecast.Kind == ForecastKind.Faded || (endsInLoss && !(needsPhase && canBeFollowed));
        if (isWorthSkipping && MaySkip(forecast, time))
        {
            Jump(integrator, forecast, time);
        }
        else if (isFar)
        {
            _foreseen = (forecast, time);
            _watch.Forget();
        }
    }

    private bool MaySkip(Forecast forecast, double time) =>
        double.IsInfinity(SkipLimit) || (forecast.Kind == ForecastKind.Faded && time < SkipLimit);

    private void Jump(StiffIntegrator integrator, Forecast forecast, double time)
    {
        integrator.JumpTo(forecast.State, time, integrator.LastLength);
        Forget();
    }
}

using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Maps;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>How long a run or a stage may go on, and whether it looks for a period that repeats.</summary>
internal sealed class StagePlan
{
    /// <summary>What each time of drawing may cost the solver, beside max_steps.</summary>
    private const int StepsPerDraw = 20;

    private const string TooManyLinks =
        "The states are too many and too widely linked to be tested for an equilibrium. Set end_time.";

    private readonly EquationRun _run;

    /// <summary>That of its events and forcing, if it is to go on until they repeat.</summary>
    private readonly double? _period;

    /// <param name="run">What all stages share.</param>
    /// <param name="duration">The stage's own end time, if it has one.</param>
    public StagePlan(EquationRun run, double? duration)
    {
        _run = run;
        Settings = duration is null ? run.Settings : run.Settings with { EndTime = duration.Value, IsEndTimeMeant = true };
        Fault = run.Events?.Fault;
        if (Fault is null && (duration is not null || run.HasEndTime))
        {
            var (steps, draws) = (run.Dynamics.FixedStepsUntil(Settings.EndTime), run.Events?.DrawsUntil(Settings.EndTime) ?? 0);
            Fault = Math.Max(steps, draws) > ModelLimits.FixedSteps ? $"{TimeCheck.TooManySteps(Math.Max(steps, draws))}." : null;
            Settings =
                Settings with { MaxSteps = Settings.MaxSteps + (long)(Fault is null ? steps + (StepsPerDraw * draws) : 0) };
        }
        else if (Fault is null && run.Dynamics.IsForced)
        {
            _period = run.Events is null ? run.ForcingPeriod : run.Events.CommonPeriod(run.ForcingPeriod);
            Fault = _period is null ? "The periods of the events and the forcing never repeat together. Set end_time." : null;

            // Each period takes a step, so the run cannot get further. Switches in time are placed to a share of the end time.
            var reach = Math.Max((Settings.MaxSteps + 1) * (_period ?? 0), run.Variables.Times.LastOrDefault());
            Settings = Settings with { EndTime = Math.Min(reach, SolverSettings.LatestEndTime) };
        }
        else if (Fault is null && run.Dynamics is { IsContinuous: true, Memory.Sized.IsSmallEnoughForDense: false })
        {
            run.Dynamics.TryRefineCosts();
            Fault = run.Dynamics.HasJacobian ? null : TooManyLinks;
        }
    }

    public SolverSettings Settings { get; }

    /// <summary>Why it cannot run, or null.</summary>
    public string? Fault { get; }

    /// <summary>Null unless it can end on an orbit of generations, or of periods.</summary>
    public RepeatedMap? NewMap(Workspace workspace)
    {
        var dynamics = _run.Dynamics;
        if (_period is null && !(dynamics.HasGenerations && dynamics.CanSettle))
        {
            return null;
        }

        var (start, hasJumps) = (_run.Events?.RepeatsFrom(Settings.EndTime) ?? 0, dynamics.Memory.Model.HasJumpsInSteps);
        return _period is null && _run.Events is null or { Watched: [] }
            ? new GenerationMap(workspace, dynamics, start) { HasJumps = hasJumps }
            : new PeriodMap(workspace, _run, _period ?? 1, start)
            {
                HasJumps = hasJumps,
                IsPeriodClaimed = _period is not null && _run.ForcingPeriod is not null,
            };
    }
}

using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Events;
using EcoSweep.Ecology.Models.Equations.Forcing;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Models.Equations.Results;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>Where a stage starts.</summary>
/// <param name="From">The state before its change; null for the model's own start.</param>
/// <param name="Change">What it does first.</param>
/// <param name="Duration">Its own end time, if it has one.</param>
/// <param name="Depth">The stages that have led to that state. Its draws follow from their number.</param>
internal sealed record StageStart(Snapshot? From, Change Change, double? Duration, int Depth);

/// <param name="Outcome">As if it were a whole run, with measures and survivors only at the end of the main line.</param>
/// <param name="Richness">The survivors at its end.</param>
/// <param name="Row">The values of what was measured; null if it ended before its window.</param>
/// <param name="HandedOn">For the stages that start from it.</param>
internal sealed record StageEnd(Outcome Outcome, int Richness = 0, double[]? Row = null, Snapshot? HandedOn = null);

/// <summary>
/// One member of a stage, or the whole run of a model without stages. It goes through that as often as its statistics need, with
/// the same steps each time.
/// </summary>
/// <param name="run">What all stages share.</param>
/// <param name="workspace">For this one's steps and monitors.</param>
/// <param name="start">Null for the model as it is written.</param>
internal sealed class StageRun(EquationRun run, Workspace workspace, StageStart? start)
{
    private const string TooManySwitches =
        "A rate has too many switches in time to stop at each, so a narrow pulse may have been stepped over.";

    private readonly EquationDynamics _dynamics = run.Dynamics;
    private readonly CompiledModel _model = run.Dynamics.Memory.Model;
    private readonly StagePlan _plan = new(run, start?.Duration);
    private double? _lyapunovExponent;

    /// <summary>What later formulas read of it. Null to take the model's measures, at the end of the main line.</summary>
    public CompiledMeasures? Readings { get; init; }

    /// <summary>Whether it keeps its states and peaks.</summary>
    public bool IsRecorded { get; init; } = true;

    public bool HandsOn { get; init; }

    /// <returns>Null if the run must be made again with a finer rule for its averages.</returns>
    public async ValueTask<StageEnd?> FinishAsync()
    {
        if (_plan.Fault is { } fault)
        {
            return new(new(RunStatus.Failed) { Time = 0, Message = fault });
        }

        _dynamics.Settings = _plan.Settings;
        _dynamics.Memory.Clock.BeginStage(start?.Depth ?? 0);
        var endTime = _dynamics.Settings.EndTime;
        Window window = run.WindowStart < endTime ? new(run.WindowStart.Value, IsGiven: true) : new(endTime / 2, IsGiven: false);
        var (end, passes) = await PassAsync(window);
        if (passes.LaterHalf is { } from && from != window.From)
        {
            window = window with { From = from };
            (end, passes) = await PassAsync(window);
        }

        for (var pass = 1; pass < passes.Count; pass++)
        {
            (end, _) = await PassAsync(window);
        }

        run.PeaksLeft -= end?.Outcome.Peaks.Count ?? 0;
        return end;
    }

    /// <summary>Goes through the stage once, with the statistics of the last pass.</summary>
    private async ValueTask<(StageEnd? End, Passes Passes)> PassAsync(Window window)
    {
        var exact = new ExactValues(start is null ? run.StartValues : new double[run.StartValues.Length]);
        var variables = IsRecorded ? run.Variables : null;
        var results = new PassResults(workspace, _dynamics, window, exact, Readings, variables, run.PeaksLeft);
        var forcing = _dynamics.Unknowns.Layout.HasClock ? new ForcingMonitor(_dynamics, run.Cancellation) : null;
        var events = run.Events is { } table ? new ModelEvents(workspace, _dynamics, table, exact, run.Cancellation) : null;
        var simulator = new Simulator(workspace, _dynamics, run.Cancellation)
        {
            Forcing = forcing,
            Events = events,
            Repetition = _plan.NewMap(workspace),
            StopRule = _model.IsNoisy ? new AbsorptionMonitor(_dynamics, events) : null,
            PeriodObservers = results.PeriodObservers,
        };
        var state = simulator.Stepper.State;
        if (Begin(state, exact.AtStart) is { } fault)
        {
            return (new(new(RunStatus.Failed) { Time = 0, Message = $"Its change {fault}." }), default);
        }

        if (NeedsFinerRuleAt(state))
        {
            return default;
        }

        DrawForResults(state);
        var first = _dynamics.Unknowns.Save(time: 0, state);
        Observer?[] observers = [IsRecorded ? run.Inspector?.Recorder : null, .. results.Observers, run.Rules];
        var ending = await simulator.RunAsync(first, observers, run.Companions);
        if (ending.Status == RunStatus.Failed)
        {
            return (new(ending.ToOutcome()), default);
        }

        if (NeedsFinerRuleAt(state))
        {
            return default;
        }

        ending = ending.WithRemarks(_dynamics.RemarksOn(ending)).WithRemark(forcing?.HasGivenUp == true ? TooManySwitches : null);
        if (results.NeedsLyapunovExponent)
        {
            var from = window.IsGiven ? window.From : ending.Time / 2;
            _lyapunovExponent ??= await simulator.LyapunovExponentAsync(first, from, ending, run.Companions);
        }

        var (outcome, row) = results.Take(ending, state, _lyapunovExponent ?? double.NaN);
        var richness = _dynamics.Unknowns.Layout.PopulationsAbove(run.Settings.SurvivalThreshold, ending.Values).Length;
        return (new(outcome, richness, row, HandsOn ? simulator.Afterwards.HandOn(ending) : null), results.PassesFor(ending));
    }

    /// <summary>Puts the state at its start, and notes the values that are exact there.</summary>
    /// <returns>Why its change cannot be made, or null.</returns>
    private string? Begin(Block state, double[] exact)
    {
        _dynamics.BeginPass();
        _dynamics.Values.TimeWindow = default;
        if (start?.From is { } from)
        {
            _dynamics.Restore(from, state);
            _dynamics.ResetTime(state);
            Array.Fill(exact, double.NaN);
            return start.Change.Make(state, time: 0, exact, _dynamics.Memory.Clock.Stage);
        }

        _dynamics.Introduce(run.StartValues, state);
        if (start is null)
        {
            return null;
        }

        for (var slot = 0; slot < exact.Length; slot++)
        {
            exact[slot] = _dynamics.Unknowns.UnknownAt[slot] < 0 ? double.NaN : run.StartValues[slot];
        }

        return start.Change.Make(state, time: 0, exact, _dynamics.Memory.Clock.Stage);
    }

    /// <summary>A measure may name a random number that no change of this stage draws, or none before an event.</summary>
    private void DrawForResults(Block state)
    {
        if (_model.Draws.HeldForResults is [])
        {
            return;
        }

        _dynamics.Values.LoadAt(state, time: 0, given: []);
        new HeldDraws(_dynamics.Memory, [.. _model.Draws.HeldForResults.Except(start?.Change.Draws ?? [])]).Draw();
    }

    private bool NeedsFinerRuleAt(Block state)
    {
        run.Rules?.Check(state);
        return run.NeedsFinerRule;
    }
}

using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>How many passes a run needs, and where its later half begins if that is the window of its statistics.</summary>
internal readonly record struct Passes(int Count, double? LaterHalf);

/// <summary>All that is taken of one pass through a run or a stage: its measures, its states and its peaks.</summary>
internal sealed class PassResults
{
    private const string LaterHalf = "The statistics over time are for the later half of the run. To choose, set average_from.";

    private readonly EquationDynamics _dynamics;
    private readonly Window _window;
    private readonly CompiledMeasures _compiled;
    private readonly bool _isLast;
    private readonly RunMeasures _measures;
    private readonly RunRecords? _records;
    private readonly RunPeaks? _peaks;

    /// <summary>The measures that are recorded in a stage which does not take the model's own.</summary>
    private readonly RunMeasures[] _recorded;

    /// <param name="workspace">The pass's memory.</param>
    /// <param name="dynamics">The run's equations.</param>
    /// <param name="window">That of the statistics.</param>
    /// <param name="exact">The values at the start, and at the last events.</param>
    /// <param name="readings">What is read of the stage; null to take the model's measures.</param>
    /// <param name="variables">What is recorded; null to keep neither states nor peaks.</param>
    /// <param name="mostPeaks">How many the run has room for.</param>
    public PassResults(
        Workspace workspace,
        EquationDynamics dynamics,
        Window window,
        ExactValues exact,
        CompiledMeasures? readings,
        RecordedVariables? variables,
        int mostPeaks)
    {
        var model = dynamics.Memory.Model;
        _dynamics = dynamics;
        _window = window;
        _isLast = readings is null;
        _compiled = readings ?? model.Measures;
        _measures = new(workspace, dynamics, _compiled, window, exact);
        _records = variables is null ? null : new(workspace, dynamics, variables);
        _peaks = variables is null || model.Peaks.All is [] ? null : new(workspace, dynamics, window, mostPeaks);
        _recorded = _isLast || variables is null
            ? []
            : Array.ConvertAll(variables.NamedMeasures, each => new RunMeasures(workspace, dynamics, each, window, exact));
    }

    public Observer?[] Observers =>
        WithRecorded([_records?.Recorder, .. _measures.Observers, _peaks?.OverWindow], each => each.Observers);

    public Observer?[] PeriodObservers =>
        WithRecorded([.. _measures.PeriodObservers, _peaks?.OverPeriod], each => each.PeriodObservers);

    public bool NeedsLyapunovExponent => _compiled.Statistics.Lyapunov is not null;

    public Passes PassesFor(Ending ending)
    {
        var samplesWindow = _compiled.Statistics.OverWindow.Count > 0 || _peaks is not null;
        return new(_measures.PassesFor(ending), samplesWindow && UsesLaterHalf(ending) ? ending.Time / 2 : null);
    }

    /// <returns>With the outcome, the row of what was measured.</returns>
    public (Outcome Outcome, double[]? Row) Take(Ending ending, Block state, double lyapunovExponent)
    {
        var row = _measures.Take(ending, state, lyapunovExponent);
        var (peaks, remarkOnPeaks) = _peaks?.Take(ending, state) ?? default;
        if ((_measures.FlawIn(row) ?? _peaks?.Flaw) is { } flaw)
        {
            return ((ending with { Status = RunStatus.Failed, Message = $"{flaw}." }).ToOutcome(), row);
        }

        var hasWindow = _compiled.Statistics.HaveWindow || _peaks is not null;
        string?[] remarks =
        [
            _isLast || !_dynamics.Settings.IsEndTimeMeant || ending.Status == RunStatus.StepLimit
                ? _measures.RemarkOnUnsettled(ending, row)
                : null,
            hasWindow && UsesLaterHalf(ending) && ending.Time > 0 ? LaterHalf : null,
            .. _measures.Remarks(ending, row),
            _isLast ? _measures.RemarkOnUndefined(row) : null,
            remarkOnPeaks,
        ];
        ending = ending.WithRemarks(remarks);
        var measured = _isLast
            ? _measures.Split(row)
            : [.. _recorded.SelectMany(each => each.Split(each.Take(ending, state, lyapunovExponent)))];
        var outcome = _records?.OutcomeOf(ending, measured) ?? ending.ToOutcome();
        outcome = peaks is null ? outcome : outcome with { Peaks = peaks };
        var conclusion = _isLast ? new Conclusion(_dynamics.Memory, _dynamics.Settings) : null;
        return (conclusion?.Complete(outcome, ending, measured) ?? outcome, row);
    }

    private Observer?[] WithRecorded(Observer?[] own, Func<RunMeasures, Observer?[]> observersOf) =>
        _recorded is [] ? own : [.. own, .. _recorded.SelectMany(observersOf)];

    private bool UsesLaterHalf(Ending ending) => !_window.IsGiven && !ending.HasSettled;
}

using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>How many passes a run needs, and where its later half begins if that is the window of its statistics.</summary>
internal readonly record struct Passes(int Count, double? LaterHalf);

/// <summary>Takes a model's measures in one pass through a run: at its end, or as averages over a cycle or a window.</summary>
internal sealed class RunMeasures
{
    private const string NothingAveraged = "The run ended before average_from, so its measures have no value.";

    private const string PartlyAveraged = "The measures are averages up to where the steps ran out, and not up to end_time.";

    private const string Snapshot =
        "The measures are a snapshot of a state that is still changing. For their means over time, set average_from.";

    private const string LaterHalf = "The statistics over time are for the later half of the run. To choose, set average_from.";

    private const string Hole =
        "The run skipped more rounds than max_steps can go through, so measures over time leave some out. Raise max_steps.";

    private readonly EquationDynamics _dynamics;
    private readonly CompiledModel _model;
    private readonly Window _window;
    private readonly RowReader _reader;
    private readonly TimeAverage? _overPeriod;
    private readonly TimeAverage? _overWindow;
    private readonly LateChange? _lateChange;
    private readonly RunStatistics? _statistics;

    public RunMeasures(Workspace workspace, EquationDynamics dynamics, Window window, ExactValues exact)
    {
        _dynamics = dynamics;
        _model = dynamics.Memory.Model;
        _window = window;
        _reader = new(dynamics, _model.Measuring);
        _statistics = _model.Statistics.Depth > 0 ? new(workspace, dynamics, window, exact) : null;
        if (_model.Measures.Any(measure => measure.Changes))
        {
            _overPeriod = new(workspace, dynamics, from: 0, _reader.Count, _reader.Sample);
            _overWindow = window.IsGiven ? new(workspace, dynamics, window.From, _reader.Count, _reader.Sample) : null;
            _lateChange = window.IsGiven || dynamics.CanSettle ? null : new(workspace, dynamics, _reader);
        }
    }

    public Observer?[] Observers => [_overWindow, _lateChange, _statistics?.OverWindow, _statistics?.FirstTimes];

    public Observer?[] PeriodObservers => [_overPeriod, _statistics?.OverPeriod];

    /// <summary>
    /// A statistic is known only when a pass is over. So each one within another needs a pass of its own, and so does a measure
    /// that uses one while it is averaged.
    /// </summary>
    public Passes PassesFor(Ending ending)
    {
        var averagesOne = IsAveraged(ending) && _model.Measures.Any(measure => measure is { Changes: true, UsesStatistic: true });
        return new(_model.Statistics.Depth + (averagesOne ? 1 : 0), UsesLaterHalf(ending) ? ending.Time / 2 : null);
    }

    /// <summary>Their entries in one row; null if the run ended before its window.</summary>
    public double[]? Take(Ending ending, Block state)
    {
        _statistics?.Write(ending, state);
        var hasSettled = ending.Status is RunStatus.Equilibrium or RunStatus.Cycle;
        var endTime = _dynamics.Settings.EndTime;

        // An equilibrium lasts, so what depends on the time is given for the end time, and not for when it was found.
        var atEnd = _reader.At(state, ending.Status == RunStatus.Equilibrium ? endTime : ending.Time);
        var last = ending.Status == RunStatus.Cycle && _overPeriod is not null ? WithoutPhases(_overPeriod.Averages()) : atEnd;
        if (_overWindow is not null && hasSettled)
        {
            _overWindow.Add(last, Math.Max(0, endTime - _window.From - _overWindow.Duration));
        }

        return _overWindow is { Duration: 0 } ? null : WithConstants(_overWindow?.Averages() ?? last, atEnd);
    }

    public IEnumerable<string?> Remarks(Ending ending, double[]? measures)
    {
        if (measures is null)
        {
            return [NothingAveraged];
        }

        var usesWindow = _window.IsGiven || UsesLaterHalf(ending);
        var hasHole = _overWindow?.HasHole == true
            || _statistics?.FirstTimes.HasHole == true
            || (usesWindow && _statistics?.OverWindow.HasHole == true);
        return
        [
            RemarkOnUnsettled(ending),
            UsesLaterHalf(ending) && ending.Time > 0 ? LaterHalf : null,
            hasHole ? Hole : null,
            IsAveraged(ending) ? RemarkOnNonlinear() : null,
            RemarkOnUndefined(measures),
        ];
    }

    private bool UsesLaterHalf(Ending ending) =>
        !_window.IsGiven && _model.Statistics.OverWindow.Count > 0 && ending.Status is RunStatus.EndTime or RunStatus.StepLimit;

    private bool IsAveraged(Ending ending) => _window.IsGiven || ending.Status == RunStatus.Cycle;

    private IEnumerable<(Measure Measure, ArraySegment<double> Entries)> Split(double[] row) =>
        _model.Measures.Zip(_dynamics.Memory.Sized[_model.Measuring].Split(row));

    /// <summary>A cycle has no time of its own, so a measure that uses t has no value on it.</summary>
    private double[] WithoutPhases(double[] measures)
    {
        foreach (var (_, entries) in Split(measures).Where(each => each.Measure.UsesTime))
        {
            entries.AsSpan().Fill(double.NaN);
        }

        return measures;
    }

    /// <summary>The measures that do not change have been averaged before their statistics were known.</summary>
    private double[] WithConstants(double[] averages, double[] atEnd)
    {
        foreach (var (_, entries) in averages == atEnd ? [] : Split(averages).Where(each => !each.Measure.Changes))
        {
            atEnd.AsSpan(entries.Offset, entries.Count).CopyTo(entries);
        }

        return averages;
    }

    private string? RemarkOnUnsettled(Ending ending) => ending.Status switch
    {
        RunStatus.StepLimit when _window.IsGiven && (_overWindow is not null || _model.Statistics.OverWindow.Count > 0) =>
            ending.Time > _window.From ? PartlyAveraged : NothingAveraged,
        _ when _window.IsGiven || _overPeriod is null => null,
        RunStatus.EndTime => _lateChange?.HasChanged == false ? null : Snapshot,
        RunStatus.StepLimit => Snapshot,
        _ => null,
    };

    private string? RemarkOnNonlinear() => _model.NonlinearMeasures is [] ? null
        : $"The average of {string.Join(", ", _model.NonlinearMeasures)} is over its value at each moment, and is not computed "
            + "from the averages of other measures. For that, write time_mean(x); for variability, time_sd(x).";

    private string? RemarkOnUndefined(double[] measures)
    {
        if (!Array.Exists(measures, double.IsNaN))
        {
            return null;
        }

        var undefined = Split(measures).Where(each => each.Entries.Any(double.IsNaN)).Select(each => each.Measure).ToList();
        var reasons = undefined.Exists(measure => measure.UsesStatistic)
            ? "it is not a number, or its condition never held, or it correlates something that does not vary."
            : "it is not a number, or has no limit as densities vanish, or uses t on a cycle.";
        return $"No value for {string.Join(", ", undefined.Select(measure => measure.Statement.Name))}: {reasons}";
    }
}

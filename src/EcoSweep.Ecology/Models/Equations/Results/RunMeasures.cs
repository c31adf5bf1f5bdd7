using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>A measure's part of a row.</summary>
internal readonly record struct MeasureValues(Measure Measure, ArraySegment<double> Entries);

/// <summary>Takes some measures in one pass through a run: at its end, or as averages over a cycle or a window.</summary>
internal sealed class RunMeasures
{
    public const string Hole =
        "The run skipped more rounds than max_steps can go through, so measures over time leave some out. Raise max_steps.";

    private const string NothingAveraged = "The run ended before average_from, so its measures have no value.";

    private const string PartlyAveraged = "The measures are averages up to where the steps ran out, and not up to end_time.";

    private const string Snapshot =
        "The measures are a snapshot of a state that is still changing. For their means over time, set average_from.";

    private const string HiddenSlopes = "lyapunov() may be wrong: it does not follow a disturbance through a jump in a rate, "
        + "or through a state without a rate.";

    private readonly EquationDynamics _dynamics;
    private readonly CompiledMeasures _compiled;
    private readonly Window _window;
    private readonly RowReader _reader;
    private readonly TimeAverage? _overPeriod;
    private readonly TimeAverage? _overWindow;
    private readonly LateChange? _lateChange;
    private readonly RunStatistics? _statistics;

    public RunMeasures(
        Workspace workspace, EquationDynamics dynamics, CompiledMeasures compiled, Window window, ExactValues exact)
    {
        _dynamics = dynamics;
        _compiled = compiled;
        _window = window;
        _reader = new(dynamics, compiled.Readout);
        _statistics = compiled.Statistics.Depth > 0 ? new(workspace, dynamics, compiled.Statistics, window, exact) : null;
        if (compiled.All.Any(measure => measure.Changes))
        {
            _overPeriod = new(workspace, dynamics, from: 0, _reader);
            _overWindow = !window.IsGiven ? null : new(workspace, dynamics, window.From, _reader)
            {
                InLanes = dynamics.InLanesWith(compiled.Readout),
            };
            _lateChange = window.IsGiven || dynamics.CanSettle || IsEndMeant
                ? null
                : new(workspace, dynamics, _reader, compiled.All.Any(measure => measure.UsesTime));
        }
    }

    public Observer?[] Observers => [_overWindow, _lateChange, _statistics?.OverWindow, _statistics?.FirstTimes];

    public Observer?[] PeriodObservers => [_overPeriod, _statistics?.OverPeriod, _statistics?.FirstTimes.OnCycle];

    /// <summary>Whether the state at the end time is the result that is wanted, however it is changing.</summary>
    private bool IsEndMeant => _dynamics.Memory.Model.IsNoisy || !_dynamics.Settings.SeeksEnding;

    /// <summary>
    /// A statistic is known only when a pass is over. So each one within another needs a pass of its own, and so does a measure
    /// that uses one while it is averaged.
    /// </summary>
    public int PassesFor(Ending ending)
    {
        var averagesOne = IsAveraged(ending) && _compiled.All.Any(measure => measure is { Changes: true, UsesStatistic: true });
        return _compiled.Statistics.Depth + (averagesOne ? 1 : 0);
    }

    /// <summary>Their entries in one row; null if the run ended before its window.</summary>
    public double[]? Take(Ending ending, Block state, double lyapunovExponent)
    {
        _statistics?.Write(ending, state, lyapunovExponent);
        var endTime = _dynamics.Settings.EndTime;

        // An equilibrium lasts, so what depends on the time is given for the end time, and not for when it was found.
        var atEnd = _reader.At(state, ending.Status == RunStatus.Equilibrium ? endTime : ending.Time);
        var last = ending.Status == RunStatus.Cycle && _overPeriod is not null ? WithoutPhases(_overPeriod.Averages()) : atEnd;
        if (_overWindow is not null && ending.HasSettled)
        {
            _overWindow.Add(last, Math.Max(0, endTime - _window.From - _overWindow.Duration));
        }

        return _overWindow is { Duration: 0 } ? null : WithConstants(_overWindow?.Averages() ?? last, atEnd);
    }

    /// <summary>Nothing if there is no row.</summary>
    public List<MeasureValues> Split(double[]? row)
    {
        List<MeasureValues> parts = new(_compiled.All.Count);
        for (var at = 0; row is not null && at < _compiled.All.Count; at++)
        {
            parts.Add(new(_compiled.All[at], new(row, _reader.Starts[at], _reader.Starts[at + 1] - _reader.Starts[at])));
        }

        return parts;
    }

    /// <summary>A computed subscript or a draw that has left a measure without a value, as a clause; or null.</summary>
    public string? FlawIn(double[]? row) =>
        _statistics?.FirstTimes.Reader.Flaw
        ?? (row is not null && Array.Exists(row, double.IsNaN) ? _reader.Flaw ?? _statistics?.Flaw : null);

    public string? RemarkOnUnsettled(Ending ending, double[]? row) => ending.Status switch
    {
        _ when row is null => NothingAveraged,
        RunStatus.StepLimit when _window.IsGiven && (_overWindow is not null || _compiled.Statistics.HaveWindow) =>
            ending.Time > _window.From ? PartlyAveraged : NothingAveraged,
        _ when _window.IsGiven || _overPeriod is null => null,

        RunStatus.EndTime when IsEndMeant => null,
        RunStatus.EndTime => _lateChange?.HasChanged == false ? null : Snapshot,
        RunStatus.StepLimit => Snapshot,
        _ => null,
    };

    public string?[] Remarks(Ending ending, double[]? row)
    {
        var hasHole = _overWindow?.HasHole == true
            || _statistics?.FirstTimes.HasHole == true
            || ((_window.IsGiven || !ending.HasSettled) && _statistics?.OverWindow.HasHole == true);
        var followsDisturbance = _compiled.Statistics.Lyapunov is not null && !ending.HasSettled;
        return row is null ? [] :
        [
            hasHole ? Hole : null,
            followsDisturbance && _dynamics.Memory.Model.HasHiddenSlopes ? HiddenSlopes : null,
            IsAveraged(ending) ? RemarkOnNonlinear() : null,
        ];
    }

    public string? RemarkOnUndefined(double[]? row)
    {
        if (row is null || !Array.Exists(row, double.IsNaN))
        {
            return null;
        }

        var undefined = Split(row).Where(each => each.Entries.Any(double.IsNaN)).Select(each => each.Measure).ToList();
        var reasons = undefined.TrueForAll(measure => measure.IsInstantaneous)
            ? "it is not a number, or has no limit as densities vanish, or uses t on a cycle."
            : "it is not a number, or its condition never held, or it correlates something that does not vary.";
        return $"No value for {string.Join(", ", undefined.Select(measure => measure.Name))}: {reasons}";
    }

    private bool IsAveraged(Ending ending) => _window.IsGiven || ending.Status == RunStatus.Cycle;

    /// <summary>A cycle has no time of its own, so a measure that uses t has no value on it. One of the forcing does.</summary>
    private double[] WithoutPhases(double[] measures)
    {
        foreach (var (_, entries) in Split(measures).Where(
            each => each.Measure.UsesTime && !_dynamics.Memory.Model.IsForcedByTime))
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

    private string? RemarkOnNonlinear() => _compiled.Nonlinear is [] ? null
        : $"The average of {string.Join(", ", _compiled.Nonlinear)} is over its value at each moment, and is not computed "
            + "from the averages of other measures. For that, write time_mean(x); for variability, time_sd(x).";
}

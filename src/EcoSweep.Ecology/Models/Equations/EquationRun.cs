using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Events;
using EcoSweep.Ecology.Models.Equations.Forcing;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Models.Equations.Results;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations;

/// <summary>One replicate of a model from equations, with one rule for its averages.</summary>
internal sealed class EquationRun
{
    public const string AverageFrom = "average_from";

    private const string DoubtfulAverage = "An average is in doubt: a finer rule gives another value, or none. "
        + "Its formula may have a jump or a narrow peak, or be undefined far from the mean.";

    private const string HeldAtZero = "A density was held at 0, where its equation would have taken it below.";

    private const string NothingAveraged = "The run ended before average_from, so its measures have no value.";

    private const string PartlyAveraged = "The measures are averages up to where the steps ran out, and not up to end_time.";

    private const string Snapshot =
        "The measures are a snapshot of a state that is still changing. For their means over time, set average_from.";

    private const string TooManySwitches =
        "A rate has too many switches in time to stop at each, so a narrow pulse may have been stepped over.";

    private readonly Workspace _workspace;
    private readonly Scenario _scenario;
    private readonly RunMemory _memory;
    private readonly SolverSettings _settings;
    private readonly Conclusion _conclusion;
    private readonly RowReader _measuring;
    private readonly AverageWatch? _rules;

    /// <summary>Null if measures are taken at the end.</summary>
    private readonly double? _averageFrom;

    public EquationRun(Workspace workspace, Scenario scenario, RunMemory memory)
    {
        _workspace = workspace;
        _scenario = scenario;
        _memory = memory;
        _settings = SolverSettings.From(scenario);
        _averageFrom = (scenario.Find(AverageFrom) as Value.Number)?.Amount;
        Dynamics = new(workspace, memory, _settings, IsForced(memory.Model, scenario));
        _conclusion = new(memory, _settings);
        _measuring = new(Dynamics, memory.Model.Measuring);
        _rules = memory.Model.Probes.Count > 0 ? new(Dynamics) : null;
    }

    public EquationDynamics Dynamics { get; }

    /// <summary>Whether the averages are too coarse, and there is a finer rule that can itself be checked.</summary>
    private bool NeedsFinerRule =>
        _rules?.Error > Math.Max(_settings.Tolerance / 100, 1e-12) && _memory.Sized.Finer?.Finer is not null;

    private bool IsAverageInDoubt =>
        _rules is not null && (_rules.IsUnchecked || _rules.Error > Math.Max(_settings.Tolerance, 1e-11));

    /// <summary>Whether the rates or events depend on time for ever, or measures that are averaged over it.</summary>
    public static bool IsForced(CompiledModel model, Scenario scenario) =>
        model.UsesTime
        || model.Events.NeverSettles
        || (scenario.Find(AverageFrom) is not null && model.Measures.Any(model.DependsOnTime));

    /// <returns>Null if the run must be made again with a finer rule for its averages.</returns>
    public Outcome? Finish(Observer? observer, CancellationToken cancellation)
    {
        var layout = Dynamics.Unknowns.Layout;
        var forcing = layout.HasClock ? new ForcingMonitor(_memory, Dynamics.Values, _settings.EndTime, cancellation) : null;
        var overPeriod = NewAverage(from: 0);
        var values = _memory.StartValues(layout.SlotCount);
        var events = _memory.Model.Events.All is [] ? null : new ModelEvents(_workspace, Dynamics, values, cancellation);
        var simulator = new Simulator(_workspace, Dynamics, cancellation)
        {
            Forcing = forcing,
            Events = events,
            PeriodObserver = overPeriod,
        };
        var state = simulator.Stepper.State;
        var start = Dynamics.Introduce(values, state);
        _rules?.Check(state);
        if (NeedsFinerRule)
        {
            return null;
        }

        var states = new StateRecorder(_workspace, Dynamics, RecordTimes.In(_scenario), _conclusion.States);
        var overTime = _averageFrom is { } from ? NewAverage(from) : null;
        var mayBeSnapshot = !Dynamics.CanSettle && overTime is null && _measuring.Count > 0;
        var lateChange = mayBeSnapshot ? new LateChange(_workspace, Dynamics, _measuring) : null;
        var ending = simulator.Run(start, observer, states, overTime, lateChange, _rules);
        if (ending.Status == RunStatus.Failed)
        {
            return ending.ToOutcome();
        }

        _rules?.Check(state);
        if (NeedsFinerRule)
        {
            return null;
        }

        var measures = Measure(ending, state, overPeriod, overTime);
        ending = ending
            .WithRemark(StartBelowFloor.Remark(layout.Populations.Select(each => layout.TotalOf(each, values)), _settings.Floor))
            .WithRemark(Dynamics.HasHeldAtZero || events?.HasHeldAtZero == true ? HeldAtZero : null)
            .WithRemark(IsAverageInDoubt ? DoubtfulAverage : null)
            .WithRemark(forcing?.HasGivenUp == true ? TooManySwitches : null)
            .WithRemark(RemarkOnMeasures(ending, measures, lateChange))
            .WithRemark(measures is null ? null : RemarkOnUndefined(measures));
        return _conclusion.Complete(states.OutcomeOf(ending), ending, measures);
    }

    private TimeAverage? NewAverage(double from) =>
        _measuring.Count > 0 ? new(_workspace, Dynamics, from, _measuring.Count, _measuring.Sample) : null;

    /// <summary>Where the run has settled before the end time, its settled values stand for the rest of a time average.</summary>
    private double[]? Measure(Ending ending, Block state, TimeAverage? overPeriod, TimeAverage? overTime)
    {
        if (overPeriod is null)
        {
            return [];
        }

        // An equilibrium lasts, so what depends on the time is given for the end time, and not for when it was found.
        var last = ending.Status == RunStatus.Cycle
            ? WithoutPhases(overPeriod.Averages())
            : _measuring.At(state, ending.Status == RunStatus.Equilibrium ? _settings.EndTime : ending.Time);
        if (overTime is null)
        {
            return last;
        }

        if (ending.Status is RunStatus.Equilibrium or RunStatus.Cycle)
        {
            overTime.Add(last, Math.Max(0, _settings.EndTime - _averageFrom!.Value - overTime.Duration));
        }

        return overTime.Duration > 0 ? overTime.Averages() : null;
    }

    /// <summary>A cycle has no time of its own, so a measure that uses t has no value on it.</summary>
    private double[] WithoutPhases(double[] measures)
    {
        foreach (var (_, entries) in _conclusion.Split(measures).Where(each => _memory.Model.DependsOnTime(each.Measure)))
        {
            entries.AsSpan().Fill(double.NaN);
        }

        return measures;
    }

    private string? RemarkOnMeasures(Ending ending, double[]? measures, LateChange? lateChange) => measures switch
    {
        null => NothingAveraged,
        [] => null,
        _ when _averageFrom is not null => ending.Status == RunStatus.StepLimit ? PartlyAveraged : null,
        _ when ending.Status == RunStatus.EndTime => lateChange?.HasChanged == false ? null : Snapshot,
        _ => ending.Status == RunStatus.StepLimit ? Snapshot : null,
    };

    private string? RemarkOnUndefined(double[] measures)
    {
        const string Reasons = "it is not a number, or has no limit as densities vanish, or uses t on a cycle.";
        if (!Array.Exists(measures, double.IsNaN))
        {
            return null;
        }

        var undefined = _conclusion.Split(measures).Where(each => each.Entries.Any(double.IsNaN));
        return $"No value for {string.Join(", ", undefined.Select(each => each.Measure.Statement.Name))}: {Reasons}";
    }
}

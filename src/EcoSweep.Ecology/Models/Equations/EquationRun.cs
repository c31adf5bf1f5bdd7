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

    private const string TooManySwitches =
        "A rate has too many switches in time to stop at each, so a narrow pulse may have been stepped over.";

    private readonly Workspace _workspace;
    private readonly Scenario _scenario;
    private readonly RunMemory _memory;
    private readonly SolverSettings _settings;
    private readonly Conclusion _conclusion;
    private readonly AverageWatch? _rules;
    private readonly ExactValues _exact;

    public EquationRun(Workspace workspace, Scenario scenario, RunMemory memory)
    {
        _workspace = workspace;
        _scenario = scenario;
        _memory = memory;
        _settings = SolverSettings.From(scenario);
        Dynamics = new(workspace, memory, _settings, IsForced(memory.Model, scenario));
        _conclusion = new(memory, _settings);
        _exact = new(memory.StartValues(Dynamics.Unknowns.Layout.SlotCount));
        _rules = memory.Model.Probes.Count > 0 ? new(Dynamics) : null;
    }

    public EquationDynamics Dynamics { get; }

    /// <summary>Whether the averages are too coarse, and there is a finer rule that can itself be checked.</summary>
    private bool NeedsFinerRule =>
        _rules?.Error > Math.Max(_settings.Tolerance / 100, 1e-12) && _memory.Sized.Finer?.Finer is not null;

    private bool IsAverageInDoubt =>
        _rules is not null && (_rules.IsUnchecked || _rules.Error > Math.Max(_settings.Tolerance, 1e-11));

    /// <summary>Whether the model never settles, or averages measures that depend on time.</summary>
    public static bool IsForced(CompiledModel model, Scenario scenario) =>
        model.NeverSettles || (scenario.Find(AverageFrom) is not null && model.Measures.Any(measure => measure.UsesTime));

    /// <returns>Null if the run must be made again with a finer rule for its averages.</returns>
    public Outcome? Finish(Observer? observer, CancellationToken cancellation)
    {
        var averageFrom = (_scenario.Find(AverageFrom) as Value.Number)?.Amount;
        var window = new Window(averageFrom ?? _settings.EndTime / 2, IsGiven: averageFrom is not null);
        var (outcome, passes) = Pass(window, observer, cancellation);
        if (passes.LaterHalf is { } from && from != window.From)
        {
            window = window with { From = from };
            (outcome, passes) = Pass(window, observer, cancellation);
        }

        for (var pass = 1; pass < passes.Count; pass++)
        {
            (outcome, _) = Pass(window, observer, cancellation);
        }

        return outcome;
    }

    /// <summary>Goes through the run once, with the same steps each time, and with the statistics of the last pass.</summary>
    private (Outcome? Outcome, Passes Passes) Pass(Window window, Observer? observer, CancellationToken cancellation)
    {
        var layout = Dynamics.Unknowns.Layout;
        var forcing = layout.HasClock ? new ForcingMonitor(_memory, Dynamics.Values, _settings.EndTime, cancellation) : null;
        var events = _memory.Model.Events.All is [] ? null : new ModelEvents(_workspace, Dynamics, _exact, cancellation);
        var measures = new RunMeasures(_workspace, Dynamics, window, _exact);
        var simulator = new Simulator(_workspace, Dynamics, cancellation)
        {
            Forcing = forcing,
            Events = events,
            PeriodObservers = measures.PeriodObservers,
        };
        var state = simulator.Stepper.State;
        Dynamics.Values.TimeWindow = default;
        var start = Dynamics.Introduce(_exact.AtStart, state);
        _rules?.Check(state);
        if (NeedsFinerRule)
        {
            return default;
        }

        var states = new StateRecorder(_workspace, Dynamics, RecordTimes.In(_scenario), _conclusion.States);
        var ending = simulator.Run(start, [observer, states, .. measures.Observers, _rules]);
        if (ending.Status == RunStatus.Failed)
        {
            return (ending.ToOutcome(), default);
        }

        _rules?.Check(state);
        if (NeedsFinerRule)
        {
            return default;
        }

        var row = measures.Take(ending, state);
        string?[] remarks =
        [
            StartBelowFloor.Remark(layout.Populations.Select(each => layout.TotalOf(each, _exact.AtStart)), _settings.Floor),
            Dynamics.HasHeldAtZero || events?.HasHeldAtZero == true ? HeldAtZero : null,
            IsAverageInDoubt ? DoubtfulAverage : null,
            forcing?.HasGivenUp == true ? TooManySwitches : null,
            .. measures.Remarks(ending, row),
        ];
        ending = remarks.Aggregate(ending, (described, remark) => described.WithRemark(remark));
        return (_conclusion.Complete(states.OutcomeOf(ending), ending, row), measures.PassesFor(ending));
    }
}

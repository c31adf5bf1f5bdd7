using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Events;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Models.Equations.Results;
using EcoSweep.Ecology.Models.Equations.Steps;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// One replicate of a model from equations, with one rule for its averages. It holds what all its stages share.
/// </summary>
internal sealed class EquationRun
{
    public const string AverageFrom = "average_from";

    private const string DoubtfulAverage = "An average is in doubt: a finer rule gives another value, or none. "
        + "Its formula may have a jump or a narrow peak, or be undefined far from the mean.";

    private const string HeldAtZero = "A density was held at 0, where its equation would have taken it below.";

    private readonly Workspace _workspace;
    private readonly Scenario _scenario;
    private readonly RunMemory _memory;

    public EquationRun(Workspace workspace, Scenario scenario, RunMemory memory, Tries tries, CancellationToken cancellation)
    {
        _workspace = workspace;
        _scenario = scenario;
        _memory = memory;
        Tries = tries;
        Cancellation = cancellation;
        var seeksEnding = memory.Model.SeeksEnding(scenario);
        Settings = SolverSettings.From(scenario) with { SeeksEnding = seeksEnding, IsEndTimeMeant = !seeksEnding };
        WindowStart = (scenario.Find(AverageFrom) as Value.Number)?.Amount;
        HasEndTime = scenario.Find("end_time") is not null;
        ForcingPeriod = memory.Model.ValueOf(FurtherSettings.ForcingPeriod, scenario);
        Dynamics = NewDynamics(workspace, memory, Settings);
        Events = memory.Model.Events.All is [] ? null : new(Dynamics);
        StartValues = memory.StartValues(Dynamics.Unknowns.Layout.SlotCount);
        Variables = new(memory.Sized, scenario);
        Rules = memory.Model.Probes.Count > 0 ? new(Dynamics) : null;
    }

    public EquationDynamics Dynamics { get; }

    /// <summary>As the scenario gives them. A stage may have an end time of its own.</summary>
    public SolverSettings Settings { get; }

    public double? WindowStart { get; }

    /// <summary>Whether the scenario gives one.</summary>
    public bool HasEndTime { get; }

    public double? ForcingPeriod { get; }

    public EventTable? Events { get; }

    public Tries Tries { get; }

    /// <summary>By slot.</summary>
    public double[] StartValues { get; }

    public RecordedVariables Variables { get; }

    public AverageWatch? Rules { get; }

    public EquationInspector? Inspector { get; set; }

    public CancellationToken Cancellation { get; }

    public LanePool? Companions { get; init; }

    public int PeaksLeft { get; set; } = ModelLimits.Peaks;

    /// <summary>Whether the averages are too coarse, and there is a finer rule that can itself be checked.</summary>
    public bool NeedsFinerRule =>
        Rules?.Error > Math.Max(Settings.Tolerance / 100, 1e-12) && _memory.Sized.Finer?.Finer is not null;

    private bool IsAverageInDoubt =>
        Rules is not null && (Rules.IsUnchecked || Rules.Error > Math.Max(Settings.Tolerance, 1e-11));

    /// <summary>Whether the model has no equilibrium, or averages measures that depend on time.</summary>
    public static bool IsForced(CompiledModel model, Scenario scenario) =>
        model.IsNoisy || model.IsForcedByTime || model.HasRepeatingEvents
        || (model.MeasuresUseTime && scenario.Find(AverageFrom) is not null);

    public EquationDynamics NewDynamics(Workspace workspace, RunMemory memory, SolverSettings settings)
    {
        var (model, isForced) = (memory.Model, IsForced(memory.Model, _scenario));
        return model.Progress == Progress.Rates
            ? new RateDynamics(workspace, memory, settings, isForced)
            : new MapDynamics(workspace, memory, settings, isForced, model.ValueOf(FurtherSettings.TimeStep, _scenario)!.Value);
    }

    /// <returns>Null if the run must be made again: with other draws, or a finer rule for its averages.</returns>
    public async ValueTask<Outcome?> FinishAsync()
    {
        var outcome = _memory.Model.Stages is []
            ? (await new StageRun(this, _workspace, start: null).FinishAsync())?.Outcome
            : await new Experiment(this).FinishAsync();
        if (outcome is not { Status: not RunStatus.Failed })
        {
            return outcome;
        }

        return WithDoubtsOnSystems(outcome)
            .WithRemark(Settings.Floor > 0 ? RemarkOnStarts() : null)
            .WithRemark(Dynamics.HasHeldAtZero ? HeldAtZero : null)
            .WithRemark(IsAverageInDoubt ? DoubtfulAverage : null);
    }

    private Outcome WithDoubtsOnSystems(Outcome outcome)
    {
        foreach (var solving in _memory.Model.Solvings)
        {
            var doubt = solving.RemarkOnCondition(_memory.Machine);
            outcome =
                doubt is null || outcome.Message.Contains(doubt, StringComparison.Ordinal) ? outcome : outcome.WithRemark(doubt);
        }

        return outcome;
    }

    private string? RemarkOnStarts()
    {
        var layout = Dynamics.Unknowns.Layout;
        return StartBelowFloor.Remark(layout.Populations.Select(each => layout.TotalOf(each, StartValues)), Settings.Floor);
    }
}

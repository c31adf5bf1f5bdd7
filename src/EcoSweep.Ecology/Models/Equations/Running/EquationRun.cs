using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>One replicate of a model from equations, with one rule for its averages.</summary>
internal sealed class EquationRun : IRecorder
{
    public const string AverageFrom = "average_from";

    private const string DoubtfulAverage = "An average is in doubt: a finer rule gives another value, or none. "
        + "Its formula may have a jump or a narrow peak, or be undefined far from the mean.";

    private const string HeldAtZero = "A density was held at 0, where its equation would have taken it below.";

    private const string NothingAveraged = "The run ended before average_from, so its measures have no value.";

    private readonly Workspace _workspace;
    private readonly SolverSettings _settings;
    private readonly Conclusion _conclusion;
    private readonly StateRecorder _states;
    private readonly Measuring _measuring;
    private readonly AverageWatch? _averages;

    /// <summary>Infinity if measures are taken at the end.</summary>
    private readonly double _averageFrom;

    private double _time;
    private long _nextLook;

    public EquationRun(Workspace workspace, Scenario scenario, RunMemory memory)
    {
        _workspace = workspace;
        _settings = SolverSettings.From(scenario);
        _averageFrom = (scenario.Find(AverageFrom) as Value.Number)?.Amount ?? double.PositiveInfinity;
        Dynamics = new(workspace, memory, _settings);
        _conclusion = new(Dynamics, _settings);
        _states = new(workspace, Dynamics, RecordTimes.In(scenario), _conclusion.States);
        _measuring = new(workspace, Dynamics, _settings);
        _averages = memory.Model.Probes.Count > 0 ? new(Dynamics) : null;
    }

    public EquationDynamics Dynamics { get; }

    /// <summary>Whether it goes to its end time, come what may.</summary>
    public bool IsTimed => Dynamics.Memory.Model.UsesTime
        || !Dynamics.Memory.Sized.HasJacobian
        || (IsAveraging && Dynamics.Memory.Model.MeasuresUseTime);

    double IRecorder.NextTime => Math.Min(_states.NextTime, NextBoundOfAverage);

    double IRecorder.SkipLimit => Math.Min(_states.SkipLimit, _averageFrom);

    private bool IsAveraging => double.IsFinite(_averageFrom);

    private double NextBoundOfAverage => _time switch
    {
        _ when _time < _averageFrom => _averageFrom,
        _ when _time < _settings.EndTime => _settings.EndTime,
        _ => double.PositiveInfinity,
    };

    /// <summary>Whether the averages are too coarse, and there is a finer rule that can itself be checked.</summary>
    private bool NeedsFinerRule =>
        _averages?.Error > Math.Max(_settings.Tolerance / 100, 1e-12) && Dynamics.Memory.Sized.Finer?.Finer is not null;

    /// <returns>Null if the run must be made again with a finer rule for its averages.</returns>
    public Outcome? Finish(Action<StiffIntegrator>? observer, CancellationToken cancellation)
    {
        if (_averages is not null)
        {
            var start = _workspace.Block(Dynamics.Dimension);
            Dynamics.Start(start);
            _averages.Look(start);
        }

        if (NeedsFinerRule)
        {
            return null;
        }

        var (ending, state) = Integrate(observer, cancellation);
        if (ending.Status == RunStatus.Failed)
        {
            return ending.ToOutcome() with { Message = Dynamics.ExplainFailure(state, ending.Time) ?? ending.Message };
        }

        _averages?.Look(state);
        if (NeedsFinerRule)
        {
            return null;
        }

        var isInDoubt = _averages is { } averages
            && (averages.IsUnchecked || averages.Error > Math.Max(_settings.Tolerance, 1e-11));
        ending = ending
            .WithRemark(Dynamics.RemarkOnStart)
            .WithRemark(Dynamics.HasHeldAtZero ? HeldAtZero : null)
            .WithRemark(isInDoubt ? DoubtfulAverage : null);
        var measures = Measure(ending, state, cancellation);
        ending = ending.WithRemark(measures is null && IsAveraging ? NothingAveraged : null);
        var eigenvalue = IsTimed || ending.Status == RunStatus.Cycle ? double.NaN : _conclusion.LeadingEigenvalue(state);
        return _conclusion.Complete(ending.ToOutcome(_states), ending, measures, eigenvalue);
    }

    void IRecorder.Follow(StiffIntegrator integrator)
    {
        _states.Follow(integrator);
        if (integrator.Steps == 0)
        {
            _measuring.Clear();
            _nextLook = 16;
        }
        else if (_time >= _averageFrom)
        {
            _measuring.AddStep(integrator);
        }

        _time = integrator.Time;
        if (integrator.Steps == _nextLook)
        {
            _averages?.Look(integrator.State);
            _nextLook *= 4;
        }
    }

    private (Ending Ending, Block State) Integrate(Action<StiffIntegrator>? observer, CancellationToken cancellation)
    {
        if (IsTimed)
        {
            var timed = new TimedRun(_workspace, Dynamics, _settings);
            return (timed.Run(this, observer, cancellation), timed.Integrator.State);
        }

        var settler = new Settler(_workspace, Dynamics, _settings) { Observer = observer, Recorder = this };
        return (settler.Run(cancellation), settler.Integrator.State);
    }

    /// <summary>Where the run has settled before the end time, its settled values stand for the rest of a time average.</summary>
    private double[]? Measure(Ending ending, Block state, CancellationToken cancellation)
    {
        if (Dynamics.Memory.Model.Measures.Count == 0)
        {
            return [];
        }

        var last = ending.Status == RunStatus.Cycle
            ? _measuring.OverPeriod(ending, cancellation)
            : _measuring.At(state, ending.Time);
        if (!IsAveraging)
        {
            return last;
        }

        if (last is not null && ending.Status is RunStatus.Equilibrium or RunStatus.Cycle)
        {
            _measuring.Add(last, Math.Max(0, _settings.EndTime - _averageFrom - _measuring.Duration));
        }

        return _measuring.Average();
    }
}

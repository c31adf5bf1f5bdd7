using EcoSweep.Numerics.Integration;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Settling;

/// <summary>Follows a model until it rests, cycles, or runs out of time or steps.</summary>
internal sealed class Settler(Workspace workspace, IDynamics dynamics, SolverSettings settings)
{
    /// <summary>An unstable rest is followed in short steps until its mode has grown by this many factors of e.</summary>
    private const double EscapeFolds = 12;

    /// <summary>Slower than this, a state is tested even while its very long steps still move it.</summary>
    private const double CreepingSpeed = 1e-11;

    private readonly Block _natural = workspace.Block(dynamics.System.Dimension);
    private readonly CycleWatch _cycles = new(workspace, dynamics, settings.Tolerance);
    private long _quietSteps;
    private long _nextRestTest = 1;
    private double _escapeTimeLeft;
    private double _escapeStep;

    public StiffIntegrator Integrator { get; } = new(workspace, dynamics.System);

    public IStopRule? StopRule { get; init; }

    /// <summary>Called at the start and after each step, before extinct species leave. It must change nothing.</summary>
    public Action<StiffIntegrator>? Observer { get; init; }

    public Ending Run(CancellationToken cancellation)
    {
        dynamics.Start(Integrator.State);
        Observer?.Invoke(Integrator);
        while (dynamics.System.Dimension > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Integrator.Time >= settings.EndTime)
            {
                return End(RestsAtTheEnd() ? RunStatus.Equilibrium : RunStatus.EndTime);
            }

            if (Integrator.Steps >= settings.MaxSteps)
            {
                return End(RunStatus.StepLimit);
            }

            if (Step() is { } ending)
            {
                return ending;
            }
        }

        return End(RunStatus.Equilibrium);
    }

    private Ending? Step()
    {
        var until = Math.Min(settings.EndTime, StopRule?.NextTime ?? double.PositiveInfinity);
        if (!Integrator.Advance(until, _escapeTimeLeft > 0 ? _escapeStep : double.PositiveInfinity))
        {
            return End(RunStatus.Failed) with
            {
                Message = $"No step is short enough at time {Value.Spell(Integrator.Time)}: "
                    + "a density grows without bound, or a rate is not a finite number.",
            };
        }

        _escapeTimeLeft -= Integrator.LastLength;
        Observer?.Invoke(Integrator);
        if (dynamics.RemoveExtinct(Integrator))
        {
            _cycles.Forget();
            (_quietSteps, _nextRestTest) = (0, 1);
        }
        else if (_cycles.Follow(Integrator) is var (period, average))
        {
            return End(RunStatus.Cycle) with { Period = period, Natural = average };
        }
        else if (Rests())
        {
            return End(RunStatus.Equilibrium);
        }

        return Integrator.Time == StopRule?.NextTime && StopRule.Check(Natural()) is { } reason
            ? End(RunStatus.EndTime) with { Message = reason }
            : null;
    }

    private bool Rests()
    {
        var quiet = Math.Max(RestFinder.Radius(settings), CreepingSpeed * Integrator.LastLength);
        if (_escapeTimeLeft > 0 || dynamics.Movement(Integrator.Previous, Integrator.State) > quiet)
        {
            (_quietSteps, _nextRestTest) = (0, 1);
            return false;
        }

        // A slow drift is quiet too, so the tests thin out while they keep failing.
        if (++_quietSteps < _nextRestTest || Integrator.Time >= settings.EndTime)
        {
            return false;
        }

        _nextRestTest = _quietSteps + 2 + (_quietSteps / 4);
        var rest = dynamics.TestRest(Integrator.State, settings.EndTime - Integrator.Time);
        if (rest.Kind == RestKind.Unstable)
        {
            (_escapeTimeLeft, _escapeStep) = (EscapeFolds / rest.GrowthRate, 1 / rest.Modulus);
            _cycles.Forget();
        }

        return rest.Kind == RestKind.Stable;
    }

    private bool RestsAtTheEnd() => dynamics.TestRest(Integrator.State, timeLeft: 0).Kind == RestKind.Stable;

    private Span<double> Natural()
    {
        dynamics.ToNatural(Integrator.State, _natural);
        return _natural.First(dynamics.System.Dimension);
    }

    private Ending End(RunStatus status) => new(status, Integrator.Time, Integrator.Steps, Natural().ToArray());
}

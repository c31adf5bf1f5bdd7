using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>Follows a model until it rests, cycles, or runs out of time or steps.</summary>
internal sealed class Settler(Workspace workspace, IDynamics dynamics, SolverSettings settings)
{
    public StiffIntegrator Integrator { get; } = new(workspace, dynamics.System);

    /// <summary>Makes the model's own reason to stop, if it has one.</summary>
    public Func<IStopRule?>? StopRule { get; init; }

    /// <summary>
    /// Called at each start, when no step has been taken, and after each step, before extinct species leave. It must change
    /// nothing.
    /// </summary>
    public Action<StiffIntegrator>? Observer { get; init; }

    public IRecorder? Recorder { get; init; }

    /// <summary>Most runs need no care for their modes, which costs time. One that does is started again.</summary>
    public Ending Run(CancellationToken cancellation) =>
        Attempt(isCareful: false, cancellation) ?? Attempt(isCareful: true, cancellation)!;

    private Ending? Attempt(bool isCareful, CancellationToken cancellation)
    {
        Integrator.Restart();
        dynamics.Start(Integrator.State);
        Observer?.Invoke(Integrator);
        Recorder?.Follow(Integrator);
        return new Attempt(workspace, dynamics, settings, Integrator, isCareful, cancellation)
        {
            StopRule = StopRule?.Invoke(),
            Observer = Observer,
            Recorder = Recorder,
        }.Run();
    }
}

using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>A model's measures, at one state or averaged over time. All their entries stand in one row, in their order.</summary>
internal sealed class Measuring(Workspace workspace, EquationDynamics dynamics, SolverSettings settings)
{
    private readonly KernelCode[] _routine = dynamics.Memory.Prepare(dynamics.Memory.Model.Measuring);
    private readonly Block _state = workspace.Block(dynamics.Dimension);
    private double[]? _integral;

    /// <summary>The time that the steps added so far cover.</summary>
    public double Duration { get; private set; }

    public double[] At(Block state, double time)
    {
        var memory = dynamics.Memory;
        dynamics.Load(state);
        memory.Time[0] = time;
        memory.Machine.Run(_routine);
        return [.. memory.Model.Measures.SelectMany(measure => memory.EntriesOf(measure.Tensor))];
    }

    public void Clear()
    {
        _integral = null;
        Duration = 0;
    }

    /// <summary>Adds the last step, by three-point Gauss quadrature on each of its quarters.</summary>
    public void AddStep(StiffIntegrator integrator)
    {
        const int Parts = 4;
        for (var node = 0; node < 3 * Parts; node++)
        {
            var fraction = ((node / 3) + ((1 + (((node % 3) - 1) * Math.Sqrt(0.6))) / 2)) / Parts;
            integrator.Interpolate(fraction, _state);
            var time = integrator.Time - ((1 - fraction) * integrator.LastLength);
            Add(At(_state, time), integrator.LastLength * (node % 3 == 1 ? 8 : 5) / 18 / Parts);
        }
    }

    public void Add(double[] values, double duration)
    {
        _integral ??= new double[values.Length];
        Duration += duration;
        for (var at = 0; at < values.Length; at++)
        {
            _integral[at] += duration * values[at];
        }
    }

    /// <summary>Null if nothing has been added.</summary>
    public double[]? Average() => _integral?.Select(integral => integral / Duration).ToArray();

    /// <summary>The average over one more period of a cycle, or null if the steps allowed for a run do not last for it.</summary>
    public double[]? OverPeriod(Ending cycle, CancellationToken cancellation)
    {
        var period = new Measuring(workspace, dynamics, settings);
        var integrator = new StiffIntegrator(workspace, dynamics) { ErrorShare = settings.Tolerance > 1e-9 ? 0.01 : 1 };
        integrator.JumpTo(cycle.CycleState, time: 0, nextLength: 0);
        while (integrator.Time < cycle.Period)
        {
            cancellation.ThrowIfCancellationRequested();
            if (integrator.Steps >= settings.MaxSteps || !integrator.Advance(cycle.Period, cycle.Period / 32))
            {
                return null;
            }

            period.AddStep(integrator);
        }

        return period.Average();
    }
}

using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>Follows a run, and has its steps end at given times.</summary>
internal interface IRecorder
{
    /// <summary>Where a step must next end; infinity once it has all that it needs.</summary>
    double NextTime { get; }

    /// <summary>The time from which it needs every step; infinity once it has all that it needs.</summary>
    double SkipLimit { get; }

    /// <summary>Called at each start, when no step has been taken, and after each step.</summary>
    void Follow(StiffIntegrator integrator);
}

/// <summary>Keeps the state at some times, and at the end.</summary>
/// <param name="workspace">The run's memory.</param>
/// <param name="dynamics">Its equations.</param>
/// <param name="times">In ascending order, and none after the end time.</param>
/// <param name="describe">Gives the variables from natural values. It need not set their time.</param>
internal sealed class StateRecorder(
    Workspace workspace, IDynamics dynamics, double[] times, Func<double[], IEnumerable<StateValues>> describe) : IRecorder
{
    private readonly Block _natural = workspace.Block(dynamics.System.Dimension);
    private readonly List<StateValues> _recorded = [];
    private int _next;

    public double NextTime => _next < times.Length ? times[_next] : double.PositiveInfinity;

    public double SkipLimit => NextTime;

    public void Follow(StiffIntegrator integrator)
    {
        if (integrator.Steps == 0)
        {
            _recorded.Clear();
            _next = 0;
        }

        if (integrator.Time >= NextTime)
        {
            dynamics.ToNatural(integrator.State, _natural);
            _recorded.AddRange(At(times[_next++], describe(_natural.First(dynamics.System.Dimension).ToArray())));
        }
    }

    /// <summary>Whether a cycle was found, and then the steps did not last for all the times.</summary>
    public bool Misses(Ending ending) => ending.Status == RunStatus.Cycle && _next < times.Length;

    /// <summary>All that was recorded, and the end. An equilibrium also stands for the times after it.</summary>
    public List<StateValues> Finish(Ending ending)
    {
        var end = describe(ending.Natural).ToList();
        List<StateValues> all = [.. _recorded];
        if (_next == 0 || times[_next - 1] != ending.Time)
        {
            all.AddRange(At(ending.Time, end));
        }

        foreach (var time in ending.Status == RunStatus.Equilibrium ? times[_next..] : [])
        {
            all.AddRange(At(time, end));
        }

        return all;
    }

    private static IEnumerable<StateValues> At(double time, IEnumerable<StateValues> variables) =>
        variables.Select(variable => variable with { Time = time });
}

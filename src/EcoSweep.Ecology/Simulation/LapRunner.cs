using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>Integrates single rounds of an orbit, apart from the run and at a tolerance of their own.</summary>
internal sealed class LapRunner(
    Workspace workspace, IDynamics dynamics, SolverSettings settings, long mostSteps, CancellationToken cancellation)
{
    /// <summary>A crossing that misses the start by more than this share of the extent is on another part of the orbit.</summary>
    private const double WidestMiss = 0.25;

    private readonly int _dimension = dynamics.System.Dimension;
    private readonly StiffIntegrator _integrator = new(workspace, dynamics.System);
    private readonly ReturnSection _section = new(workspace, dynamics, settings.Tolerance);
    private readonly Block _state = workspace.Block(dynamics.System.Dimension);
    private readonly Block _natural = workspace.Block(dynamics.System.Dimension);
    private readonly Block _integral = workspace.Block(dynamics.System.Dimension);

    public long Steps => _integrator.Steps;

    public bool IsOutOfSteps => Steps >= mostSteps;

    /// <summary>Whether the last round ended with a species below the floor.</summary>
    public bool HasMetFloor { get; private set; }

    /// <summary>The relative error allowed in a step.</summary>
    public double Tolerance { get; set; }

    /// <summary>The longest step, as <see cref="ModeWatch"/> has it for the run.</summary>
    public double StepLimit { get; init; }

    /// <returns>Null if the orbit does not come back in about the time expected, meets the floor, or uses up the steps.</returns>
    public Lap? Run(LapStart start, TangentMap? tangents = null)
    {
        Begin(start);
        List<(double Time, double Miss)> crossings = [];
        var earliest = start.Period * (1 - (0.4 / start.Crossings));
        while (TryStep(latest: 1.5 * start.Period))
        {
            var crossing = _section.Follow(_integrator);
            var time = _integrator.Time - ((1 - (crossing ?? 1)) * _integrator.LastLength);
            var isBack = crossing is not null && time > earliest && _section.Miss() <= WidestMiss * _section.Extent();
            var fraction = isBack ? crossing!.Value : 1;
            Accumulate(fraction);
            if (HasMetFloor || tangents?.TryFollow(_integrator, fraction) == false)
            {
                return null;
            }

            if (isBack)
            {
                return Describe(start, new(Copy(_section.Crossing), Velocity(fraction), time, crossings.Count + 1), crossings);
            }

            if (crossing is not null)
            {
                crossings.Add((time, _section.Miss()));
            }
        }

        return null;
    }

    private void Begin(LapStart start)
    {
        _integrator.JumpTo(start.State, time: 0, nextLength: _integrator.LastLength);
        _integrator.ErrorShare = Tolerance / settings.Tolerance;
        start.Heading.CopyTo(_state.First(_dimension));
        _section.Anchor(_integrator.State, _state);
        _integral.First(Padded(_dimension)).Clear();
        HasMetFloor = dynamics.IsAnyBelowFloor(_integrator.State);
    }

    private bool TryStep(double latest)
    {
        cancellation.ThrowIfCancellationRequested();
        return !HasMetFloor && !IsOutOfSteps && _integrator.Time < latest && _integrator.Advance(latest, StepLimit);
    }

    /// <summary>Integrates the natural values over the first part of the last step, by three-point Gauss quadrature.</summary>
    private void Accumulate(double fraction)
    {
        var length = fraction * _integrator.LastLength;
        for (var node = -1; node <= 1; node++)
        {
            _integrator.Interpolate(fraction * (1 + (node * Math.Sqrt(0.6))) / 2, _state);
            _section.Include(_state);
            HasMetFloor |= dynamics.IsAnyBelowFloor(_state);
            dynamics.ToNatural(_state, _natural);
            _integral.Add(length * (node == 0 ? 8 : 5) / 18, _natural, Padded(_dimension));
        }

        HasMetFloor |= dynamics.IsAnyBelowFloor(_integrator.State);
    }

    /// <summary>From the interpolant, since a stiff system's rates magnify the least error in the state.</summary>
    private double[] Velocity(double fraction)
    {
        const double Offset = 1e-4;
        _integrator.Interpolate(fraction + Offset, _state);
        _integrator.Interpolate(fraction - Offset, _natural);
        _state.Add(-1, _natural, Padded(_dimension));
        return Array.ConvertAll(Copy(_state), change => change / (2 * Offset * _integrator.LastLength));
    }

    private Lap Describe(LapStart start, LapStart end, List<(double Time, double Miss)> earlierCrossings) => new(start, end)
    {
        Returning = [.. Enumerable.Range(0, _dimension).Where(_section.MustReturn)],
        Units = Copy(_section.Units),
        Normal = Copy(_section.Normal),
        Ranges = [.. Copy(_section.Highest).Zip(Copy(_section.Lowest), (highest, lowest) => highest - lowest)],
        Extent = _section.Extent(),
        Miss = _section.Miss(),
        EarlierCrossings = earlierCrossings,
        Average = Array.ConvertAll(Copy(_integral), integral => integral / end.Period),
    };

    private double[] Copy(Block block) => block.First(_dimension).ToArray();
}

using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>
/// Tells whether the measures of a run that is not tested for an equilibrium still changed in the last tenth of its time. Such a
/// run may well have settled.
/// </summary>
internal sealed class LateChange(Workspace workspace, EquationDynamics dynamics, RowReader measuring, bool measuresUseTime)
    : Observer
{
    private const double LeastChange = 1e-3;

    private readonly Movement _movement = new(workspace, dynamics);
    private readonly Block _earlierState = workspace.Block(dynamics.Capacity);
    private readonly double[] _earlier = new double[measuring.Count];
    private readonly double[] _now = new double[measuring.Count];
    private readonly double _from = 0.9 * dynamics.Settings.EndTime;

    /// <summary>The number of unknowns in the earlier state; 0 until there is one.</summary>
    private int _earlierDimension;

    public bool HasChanged { get; private set; }

    public override double NextNeededTime => HasChanged ? double.PositiveInfinity : _from;

    public override void Begin(Stepper stepper)
    {
        _earlierDimension = 0;
        HasChanged = false;
    }

    protected override void Observe(Step step)
    {
        if (step.EndTime <= _from || HasChanged)
        {
            return;
        }

        if (_earlierDimension == 0)
        {
            step.InterpolateClosely(Math.Max(0, (_from - step.StartTime) / step.Length), _earlierState);
            measuring.Sample(_earlierState, _earlier);
            _earlierDimension = dynamics.Dimension;
        }

        measuring.Sample(step.End, _now);
        HasChanged = _now.Zip(_earlier).Any(pair => Math.Abs(pair.First - pair.Second) > LeastChange * Math.Abs(pair.First))
            && (measuresUseTime || HasStateChanged(step.End));
    }

    /// <summary>In a steady state, a measure that is 0 but for rounding still changes by all of its size.</summary>
    private bool HasStateChanged(Block state) => dynamics.Dimension != _earlierDimension
        || _movement.Between(_earlierState, state) is { Distance: > LeastChange } or { IsAnySinking: true };
}

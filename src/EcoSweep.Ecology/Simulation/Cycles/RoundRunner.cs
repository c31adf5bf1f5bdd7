using EcoSweep.Ecology.Simulation.Equilibria;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>Integrates single rounds of an orbit, apart from the run and at a tolerance of their own.</summary>
internal sealed class RoundRunner : WatchingMonitor
{
    /// <summary>A crossing that misses the start by more than this share of the extent is on another part of the orbit.</summary>
    private const double WidestMiss = 0.25;

    private readonly Dynamics _dynamics;
    private readonly AdaptiveStepper _stepper;
    private readonly StepLoop _loop;
    private readonly PoincareSection _section;
    private readonly Block _state;
    private readonly Block _earlier;
    private readonly bool[] _isLost;
    private readonly List<(double Time, double Miss)> _crossings = [];
    private TangentMap? _tangents;
    private double _earliestReturn;
    private RoundStart? _end;

    public RoundRunner(
        Workspace workspace, Dynamics dynamics, ScaledJacobian jacobian, Effort effort, CancellationToken cancellation)
    {
        _dynamics = dynamics;
        Effort = effort;
        _stepper = new(workspace, dynamics);
        _loop = new(dynamics, _stepper, effort, cancellation)
        {
            Monitors = [new LevelLimitMonitor(dynamics), this],
            Lanes = LaneFinder.For(workspace, dynamics, _stepper),
        };
        _section = new(workspace, dynamics, jacobian);
        _state = workspace.Block(dynamics.Dimension);
        _earlier = workspace.Block(dynamics.Dimension);
        _isLost = new bool[dynamics.Unknowns.Layout.SlotCount];
    }

    public Effort Effort { get; }

    /// <summary>Whether the last round ended with a species below the floor.</summary>
    public bool HasMetFloor { get; private set; }

    /// <summary>For rounds in which vanishing levels have been moved on, as if their species had left.</summary>
    public bool IgnoresFloor { get; set; }

    /// <summary>The relative error allowed in a step.</summary>
    public double Tolerance { get; set; }

    /// <summary>The longest step, as the run has it for its growing modes.</summary>
    public double StepLimit { init => _loop.LongestStep = value; }

    /// <summary>Whether each round begins with explicit steps.</summary>
    public bool IsExplicit { get; init; }

    public LanePool? Companions { get; init; }

    /// <returns>Null if the orbit does not come back in about the time expected, meets the floor, or uses up the steps.</returns>
    public async ValueTask<Round?> RunAsync(RoundStart start, TangentMap? tangents = null)
    {
        start.State.CopyTo(_stepper.State.First(_dynamics.Dimension));
        start.Heading.CopyTo(_state.First(_dynamics.Dimension));
        if (IsExplicit)
        {
            _stepper.Restart(time: 0);
        }
        else
        {
            _stepper.JumpTo(time: 0);
        }

        _stepper.ErrorShare = Tolerance / _dynamics.Settings.Tolerance;
        _section.Anchor(_stepper.State, _state);
        _crossings.Clear();
        _tangents = tangents;
        _earliestReturn = start.Period * (1 - (0.4 / start.Crossings));
        _end = null;
        HasMetFloor = false;
        await _loop.ContinueAsync(endTime: 1.5 * start.Period, Companions);
        return _end is null ? null : Describe(start, _end);
    }

    public override Verdict AfterStep(Stepper stepper)
    {
        var step = stepper.LastStep;
        var crossing = _section.Follow(step);
        var time = step.StartTime + ((crossing ?? 1) * step.Length);
        var isBack = crossing is not null && time > _earliestReturn && _section.Miss() <= WidestMiss * _section.Extent();
        var fraction = isBack ? crossing!.Value : 1;
        if (!IsExplicit || step.IsImplicit)
        {
            // Such a step may be long beside a turn of the orbit.
            step.Interpolate(fraction / 2, _state);
            _section.Include(_state);
        }

        Array.Clear(_isLost);
        HasMetFloor = !IgnoresFloor && _dynamics.Floor.FindLosses(step, fraction: 1, _isLost);
        if (HasMetFloor || !TryFollowTangents(step, fraction))
        {
            return Verdict.Stop(RunStatus.Failed);
        }

        if (isBack)
        {
            _end = new(Copy(_section.Crossing), Velocity(step, fraction), time, _crossings.Count + 1);
            return Verdict.Stop(RunStatus.Cycle);
        }

        if (crossing is not null)
        {
            _crossings.Add((time, _section.Miss()));
        }

        return Verdict.GoOn;
    }

    private bool TryFollowTangents(Step step, double fraction)
    {
        Effort.Work += _tangents is null ? 0 : Effort.ToFollowTangents(_dynamics, _tangents.Count);
        return _tangents?.TryFollow(step, fraction) != false;
    }

    /// <summary>From the interpolant, since a stiff system's rates magnify the least error in the state.</summary>
    private double[] Velocity(Step step, double fraction)
    {
        const double Offset = 1e-4;
        step.Interpolate(fraction + Offset, _state);
        step.Interpolate(fraction - Offset, _earlier);
        _state.Add(-1, _earlier, Padded(_dynamics.Dimension));
        return Array.ConvertAll(Copy(_state), change => change / (2 * Offset * step.Length));
    }

    private Round Describe(RoundStart start, RoundStart end) => new(start, end)
    {
        Returning = [.. Enumerable.Range(0, _dynamics.Dimension).Where(_section.MustReturn)],
        Sinking = [.. Enumerable.Range(0, _dynamics.Dimension).Where(_section.IsSinking)],
        Units = Copy(_section.Units),
        Normal = Copy(_section.Normal),
        Ranges = [.. Copy(_section.Highest).Zip(Copy(_section.Lowest), (highest, lowest) => highest - lowest)],
        Extent = _section.Extent(),
        Miss = _section.Miss(),
        EarlierCrossings = [.. _crossings],
    };

    private double[] Copy(Block block) => block.First(_dynamics.Dimension).ToArray();
}

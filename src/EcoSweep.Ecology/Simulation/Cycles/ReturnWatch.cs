using EcoSweep.Ecology.Simulation.Equilibria;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// Notices when the orbit comes back close to where it has been, which is a reason to search for a cycle and no more. The point
/// of comparison is moved on after ever longer waits (as in Brent's method), so any period is noticed.
/// </summary>
internal sealed class ReturnWatch(Workspace workspace, Dynamics dynamics, ScaledJacobian jacobian)
{
    private const int FirstPatience = 64;

    /// <summary>The largest miss that counts as a return, as a share of the orbit's extent.</summary>
    private const double WidestMiss = 0.01;

    private readonly PoincareSection _section = new(workspace, dynamics, jacobian);
    private readonly Block _heading = workspace.Block(dynamics.Capacity);
    private long _patience = FirstPatience;
    private long _waited;
    private bool _isAnchored;
    private double _allowedMiss;
    private double _sinceAnchor;
    private int _crossings;

    /// <summary>Starts afresh, after the system or its state has been changed.</summary>
    public void Forget()
    {
        _isAnchored = false;
        _patience = FirstPatience;
        _waited = 0;
    }

    /// <summary>Takes in the last step.</summary>
    public NearReturn? Follow(Step step)
    {
        if (++_waited > _patience)
        {
            _patience += _patience / 2;
            Anchor(step, WidestMiss);
            return null;
        }

        if (!_isAnchored)
        {
            return null;
        }

        _sinceAnchor += step.Length;
        if (_section.Follow(step) is not { } fraction)
        {
            return null;
        }

        _crossings++;
        var extent = _section.Extent();
        var miss = _section.Miss() / extent;
        if (!(extent > SteadyStateTest.LeastAmplitude && miss < _allowedMiss))
        {
            return null;
        }

        var period = _sinceAnchor - ((1 - fraction) * step.Length);
        var steps = _waited;
        var crossings = _crossings;

        // If this return leads to no cycle, only a much closer one is worth a search: the period may be a multiple of this one.
        Anchor(step, miss / 4);
        var dimension = dynamics.Dimension;
        var state = step.End.First(dimension).ToArray();
        return new(new RoundStart(state, _heading.First(dimension).ToArray(), period, crossings), extent, steps);
    }

    private void Anchor(Step step, double allowedMiss)
    {
        var padded = Padded(dynamics.Dimension);
        _heading.CopyFrom(step.End, padded);
        _heading.Add(-1, step.Start, padded);
        _section.Anchor(step.End, _heading);
        _isAnchored = true;
        _allowedMiss = allowedMiss;
        _waited = 0;
        _sinceAnchor = 0;
        _crossings = 0;
    }
}

/// <param name="Start">The present state, and what to expect of the next round.</param>
/// <param name="Extent">The width of the last round.</param>
/// <param name="Steps">The steps that it took.</param>
internal sealed record NearReturn(RoundStart Start, double Extent, long Steps);

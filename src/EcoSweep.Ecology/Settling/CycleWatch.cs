using EcoSweep.Numerics.Integration;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Settling;

/// <summary>
/// Finds sustained oscillations. An orbit that closes once may still be spiralling in, so it must come back to the same point
/// ten times in a row. The point is moved on after ever longer waits (as in Brent's method), so any period is found.
/// </summary>
internal sealed class CycleWatch(Workspace workspace, IDynamics dynamics, double tolerance)
{
    private const int ReturnsNeeded = 10;
    private const int FirstPatience = 64;

    private readonly ReturnSection _section = new(workspace, dynamics, tolerance);
    private readonly Block _state = workspace.Block(dynamics.System.Dimension);
    private readonly Block _natural = workspace.Block(dynamics.System.Dimension);
    private readonly Block _integral = workspace.Block(dynamics.System.Dimension);
    private long _patience = FirstPatience;
    private long _waited;
    private bool _isAnchored;
    private int _returns;
    private double _period;
    private double _sinceReturn;

    /// <summary>Starts afresh, after the system has changed.</summary>
    public void Forget() => (_isAnchored, _patience, _waited, _returns) = (false, FirstPatience, 0, 0);

    /// <summary>Takes in the last step.</summary>
    /// <returns>Once a cycle is certain, its period and the natural values averaged over it.</returns>
    public (double Period, double[] Average)? Follow(StiffIntegrator integrator)
    {
        if (_returns == 0 ? ++_waited > _patience : _sinceReturn > 1.5 * _period)
        {
            _section.Anchor(integrator);
            (_isAnchored, _patience, _waited, _returns, _sinceReturn) = (true, _patience + (_patience / 2), 0, 0, 0);
            return null;
        }

        if (!_isAnchored)
        {
            return null;
        }

        var closure = _section.Closure(integrator);
        Accumulate(integrator, 0, closure ?? 1);
        if (closure is not { } fraction)
        {
            return null;
        }

        (_period, _sinceReturn) = (_sinceReturn, 0);
        if (++_returns == ReturnsNeeded)
        {
            return (_period, Average());
        }

        _integral.First(Padded(dynamics.System.Dimension)).Clear();
        Accumulate(integrator, fraction, 1);
        return null;
    }

    private double[] Average()
    {
        var average = _integral.First(dynamics.System.Dimension).ToArray();
        for (var i = 0; i < average.Length; i++)
        {
            average[i] /= _period;
        }

        return average;
    }

    /// <summary>Counts a part of the last step; in the last period, integrates over it by three-point Gauss quadrature.</summary>
    private void Accumulate(StiffIntegrator integrator, double from, double to)
    {
        var length = (to - from) * integrator.LastLength;
        _sinceReturn += length;
        for (var node = -1; _returns == ReturnsNeeded - 1 && node <= 1; node++)
        {
            integrator.Interpolate((from + to + (node * Math.Sqrt(0.6) * (to - from))) / 2, _state);
            dynamics.ToNatural(_state, _natural);
            _integral.Add(length * (node == 0 ? 8 : 5) / 18, _natural, Padded(dynamics.System.Dimension));
        }
    }
}

using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Integration;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Settling;

/// <summary>A Poincaré section: the plane across the orbit at one point of it, the anchor.</summary>
internal sealed class ReturnSection(Workspace workspace, IDynamics dynamics, double tolerance)
{
    private readonly Block _anchor = workspace.Block(dynamics.System.Dimension);
    private readonly Block _normal = workspace.Block(dynamics.System.Dimension);
    private readonly Block _allowed = workspace.Block(dynamics.System.Dimension);
    private readonly Block _lowest = workspace.Block(dynamics.System.Dimension);
    private readonly Block _highest = workspace.Block(dynamics.System.Dimension);
    private readonly Block _crossing = workspace.Block(dynamics.System.Dimension);

    /// <summary>The largest miss that counts as a return, as a share of the orbit's extent.</summary>
    private readonly double _closeness = Math.Clamp(100 * tolerance, 1e-5, 1e-2);

    public void Anchor(StiffIntegrator integrator)
    {
        var (state, dimension) = (integrator.State, dynamics.System.Dimension);
        dynamics.System.AllowedErrors(state, state, _allowed);
        for (var i = 0; i < Padded(dimension); i++)
        {
            _anchor[i] = _lowest[i] = _highest[i] = state[i];
            var counts = i < dimension && !dynamics.Fades(i, integrator.Previous, state);
            _normal[i] = counts ? (state[i] - integrator.Previous[i]) / (_allowed[i] * _allowed[i]) : 0;
        }
    }

    /// <summary>The fraction of the last step at which the orbit came back to the anchor, if it did.</summary>
    [MethodImpl(Hot)]
    public double? Closure(StiffIntegrator integrator)
    {
        for (var i = 0; i < dynamics.System.Dimension; i += Width)
        {
            _lowest.At(i) = AtMost(_lowest.At(i), integrator.State.At(i));
            _highest.At(i) = AtLeast(_highest.At(i), integrator.State.At(i));
        }

        if (!(Side(integrator.Previous) < 0 && Side(integrator.State) >= 0))
        {
            return null;
        }

        double before = 0, after = 1;
        while (after - before > 1e-9)
        {
            var middle = (before + after) / 2;
            integrator.Interpolate(middle, _crossing);
            (before, after) = Side(_crossing) < 0 ? (middle, after) : (before, middle);
        }

        return IsAtAnchor() ? after : null;
    }

    private bool IsAtAnchor()
    {
        double largestMiss = 0, largestExtent = 0;
        for (var i = 0; i < dynamics.System.Dimension; i++)
        {
            if (dynamics.Fades(i, _anchor, _crossing))
            {
                continue;
            }

            // In units of the allowed error. An unknown that drifts under a fast oscillation misses by its whole extent.
            var (miss, extent) = (Math.Abs(_crossing[i] - _anchor[i]) / _allowed[i], (_highest[i] - _lowest[i]) / _allowed[i]);
            if (miss > 1e-6 + (0.1 * extent))
            {
                return false;
            }

            (largestMiss, largestExtent) = (Math.Max(largestMiss, miss), Math.Max(largestExtent, extent));
        }

        return largestExtent > 10 && largestMiss <= _closeness * largestExtent;
    }

    [MethodImpl(Hot)]
    private double Side(Block state)
    {
        var sum = default(RunningSum);
        for (var i = 0; i < dynamics.System.Dimension; i += Width)
        {
            sum.AddProduct(_normal.At(i), state.At(i) - _anchor.At(i));
        }

        return sum.Total;
    }
}

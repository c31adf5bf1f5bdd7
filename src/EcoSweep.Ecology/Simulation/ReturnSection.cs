using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>A Poincaré section: the plane across the orbit at one point of it, the anchor.</summary>
/// <remarks>Distances are the largest over the unknowns, each in its own <see cref="Units"/>.</remarks>
internal sealed class ReturnSection(Workspace workspace, IDynamics dynamics, double tolerance)
{
    private readonly Block _anchor = workspace.Block(dynamics.System.Dimension);

    /// <summary>For each unknown, the change of which the tolerance is a share: a factor of e in a density.</summary>
    public Block Units { get; } = workspace.Block(dynamics.System.Dimension);

    public Block Normal { get; } = workspace.Block(dynamics.System.Dimension);

    /// <summary>The least value of each unknown since the anchor.</summary>
    public Block Lowest { get; } = workspace.Block(dynamics.System.Dimension);

    public Block Highest { get; } = workspace.Block(dynamics.System.Dimension);

    /// <summary>Where the orbit last crossed the plane.</summary>
    public Block Crossing { get; } = workspace.Block(dynamics.System.Dimension);

    /// <summary>Puts the plane through a state, across a direction of any length.</summary>
    public void Anchor(Block state, Block heading)
    {
        var dimension = dynamics.System.Dimension;
        dynamics.System.AllowedErrors(state, state, Units);
        for (var i = 0; i < Padded(dimension); i++)
        {
            Units[i] /= tolerance;
            _anchor[i] = Lowest[i] = Highest[i] = state[i];
            var counts = i < dimension && dynamics.RoleOf(i, state) == Role.Active;
            Normal[i] = counts ? heading[i] / (Units[i] * Units[i]) : 0;
        }
    }

    [MethodImpl(Inline)]
    public void Include(Block state)
    {
        for (var i = 0; i < dynamics.System.Dimension; i += Width)
        {
            Lowest.At(i) = AtMost(Lowest.At(i), state.At(i));
            Highest.At(i) = AtLeast(Highest.At(i), state.At(i));
        }
    }

    /// <summary>Takes in the last step, and gives the fraction of it at which the orbit crossed the plane, if it did.</summary>
    [MethodImpl(Hot)]
    public double? Follow(StiffIntegrator integrator)
    {
        Include(integrator.State);
        if (!(Side(integrator.Previous) < 0 && Side(integrator.State) >= 0))
        {
            return null;
        }

        double before = 0, after = 1;
        while (after - before > 1e-14)
        {
            var middle = (before + after) / 2;
            integrator.Interpolate(middle, Crossing);
            (before, after) = Side(Crossing) < 0 ? (middle, after) : (before, middle);
        }

        return after;
    }

    /// <summary>Whether an unknown must come back for the orbit to be closed. A rare species may sink on.</summary>
    public bool MustReturn(int unknown) => dynamics.RoleOf(unknown, Highest) switch
    {
        Role.Active => true,
        Role.Rare => Crossing[unknown] > _anchor[unknown],
        _ => false,
    };

    /// <summary>How far the last crossing is from the anchor.</summary>
    public double Miss() => Distance(_anchor, Crossing);

    /// <summary>How wide the orbit has been since the anchor.</summary>
    public double Extent() => Distance(Lowest, Highest);

    private double Distance(Block from, Block to)
    {
        var largest = 0.0;
        for (var i = 0; i < dynamics.System.Dimension; i++)
        {
            largest = MustReturn(i) ? Math.Max(largest, Math.Abs(to[i] - from[i]) / Units[i]) : largest;
        }

        return largest;
    }

    [MethodImpl(Hot)]
    private double Side(Block state)
    {
        var sum = default(RunningSum);
        for (var i = 0; i < dynamics.System.Dimension; i += Width)
        {
            sum.AddProduct(Normal.At(i), state.At(i) - _anchor.At(i));
        }

        return sum.Total;
    }
}

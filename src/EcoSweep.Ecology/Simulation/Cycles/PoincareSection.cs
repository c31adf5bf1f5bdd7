using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Equilibria;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>A Poincaré section: the plane across the orbit at one point of it, the anchor.</summary>
/// <remarks>Distances are the largest over the unknowns, each in its own <see cref="Units"/>.</remarks>
internal sealed class PoincareSection(Workspace workspace, Dynamics dynamics, ScaledJacobian jacobian)
{
    /// <summary>
    /// In units: a variable with a smaller range stands still. So does one with a small range, if its species vanishes.
    /// </summary>
    private const double RoundingRange = 1e-13, HaltedRange = 1e-9;

    private readonly Block _anchor = workspace.Block(dynamics.Capacity);
    private Vanishing? _vanishing;

    /// <summary>For each unknown, the change of which the tolerance is a share: a factor of e in a density.</summary>
    public Block Units { get; } = workspace.Block(dynamics.Capacity);

    public Block Normal { get; } = workspace.Block(dynamics.Capacity);

    /// <summary>The least value of each unknown since the anchor.</summary>
    public Block Lowest { get; } = workspace.Block(dynamics.Capacity);

    public Block Highest { get; } = workspace.Block(dynamics.Capacity);

    /// <summary>Where the orbit last crossed the plane.</summary>
    public Block Crossing { get; } = workspace.Block(dynamics.Capacity);

    /// <summary>Puts the plane through a state, across a direction of any length.</summary>
    public void Anchor(Block state, Block heading)
    {
        var dimension = dynamics.Dimension;
        dynamics.AllowedErrors(state, state, Units);
        Highest.CopyFrom(state, Padded(dimension));
        _vanishing = FindVanishing(state);
        for (var i = 0; i < Padded(dimension); i++)
        {
            Units[i] /= dynamics.Settings.Tolerance;
            _anchor[i] = Lowest[i] = state[i];
            Normal[i] = i < dimension && !IsVanishing(i) ? heading[i] / Units[i] / Units[i] : 0;
        }
    }

    [MethodImpl(Inline)]
    public void Include(Block state)
    {
        for (var i = 0; i < dynamics.Dimension; i += Width)
        {
            Lowest.At(i) = AtMost(Lowest.At(i), state.At(i));
            Highest.At(i) = AtLeast(Highest.At(i), state.At(i));
        }
    }

    /// <summary>Takes in the last step, and gives the fraction of it at which the orbit crossed the plane, if it did.</summary>
    [MethodImpl(Hot)]
    public double? Follow(Step step)
    {
        Include(step.End);
        if (!(Side(step.Start) < 0 && Side(step.End) >= 0))
        {
            return null;
        }

        return step.LaneVisit is null ? Bisect(step) : FindBySecants(step);
    }

    /// <summary>Whether an unknown must come back for the orbit to be closed.</summary>
    public bool MustReturn(int unknown)
    {
        var unknowns = dynamics.Unknowns;
        if (IsVanishing(unknown) || unknowns.SegmentOf(unknown).IsDensity)
        {
            return !IsSinking(unknown) && !unknowns.IsEmpty(unknown, Highest);
        }

        var isHalted = unknowns.HaltingUnknown(unknown) is >= 0 and var halting && IsVanishing(halting);
        return Highest[unknown] - Lowest[unknown] > (isHalted ? HaltedRange : RoundingRange) * Units[unknown];
    }

    public bool IsSinking(int unknown) => IsVanishing(unknown) && Crossing[unknown] <= _anchor[unknown];

    /// <summary>How far the last crossing is from the anchor.</summary>
    public double Miss() => Distance(_anchor, Crossing);

    /// <summary>How wide the orbit has been since the anchor.</summary>
    public double Extent() => Distance(Lowest, Highest);

    private double Bisect(Step step)
    {
        double before = 0, after = 1;
        while (after - before > 1e-14)
        {
            var middle = (before + after) / 2;
            step.Interpolate(middle, Crossing);
            (before, after) = Side(Crossing) < 0 ? (middle, after) : (before, middle);
        }

        return after;
    }

    /// <summary>
    /// An explicit step is short enough to be nearly straight. A secant that leaves it falls back on bisection.
    /// </summary>
    private double FindBySecants(Step step)
    {
        const int MostSecants = 12;
        var (earlier, last) = ((Fraction: 0.0, Side: Side(step.Start)), (Fraction: 1.0, Side: Side(step.End)));
        for (var secants = 0; secants < MostSecants; secants++)
        {
            var fraction = last.Fraction - (last.Side * (last.Fraction - earlier.Fraction) / (last.Side - earlier.Side));
            if (fraction is not (> 0 and <= 1))
            {
                break;
            }

            step.Interpolate(fraction, Crossing);
            if (Math.Abs(fraction - last.Fraction) < 1e-10)
            {
                return fraction;
            }

            (earlier, last) = (last, (fraction, Side(Crossing)));
        }

        return Bisect(step);
    }

    private bool IsVanishing(int unknown) => _vanishing?.Contains(unknown) == true && dynamics.Rarity.IsRare(unknown, Highest);

    /// <summary>Null if nothing is rare, which saves a Jacobian.</summary>
    private Vanishing? FindVanishing(Block state)
    {
        var unknown = 0;
        while (unknown < dynamics.Dimension && !dynamics.Rarity.IsRare(unknown, state))
        {
            unknown++;
        }

        if (unknown == dynamics.Dimension)
        {
            return null;
        }

        jacobian.Evaluate(state);
        return Vanishing.OnOrbit(dynamics, jacobian, state);
    }

    private double Distance(Block from, Block to)
    {
        var largest = 0.0;
        for (var i = 0; i < dynamics.Dimension; i++)
        {
            largest = MustReturn(i) ? Math.Max(largest, Math.Abs(to[i] - from[i]) / Units[i]) : largest;
        }

        return largest;
    }

    [MethodImpl(Hot)]
    private double Side(Block state)
    {
        var sum = default(RunningSum);
        for (var i = 0; i < dynamics.Dimension; i += Width)
        {
            sum.AddProduct(Normal.At(i), state.At(i) - _anchor.At(i));
        }

        return sum.Total;
    }
}

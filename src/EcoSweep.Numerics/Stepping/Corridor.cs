using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>What steps in a lane must keep to. A step that would not is left to the system's own stepper.</summary>
internal sealed class Corridor(Workspace workspace, int capacity)
{
    /// <summary>For each unknown.</summary>
    public Block Low { get; } = workspace.Block(capacity);

    public Block High { get; } = workspace.Block(capacity);

    /// <summary>For each unknown, the value below which a fall does not count as movement.</summary>
    public Block SinksBelow { get; } = workspace.Block(capacity);

    public ILaneSource Source { get; private set; } = null!;

    /// <summary>If so, no step is taken in a lane.</summary>
    public bool IsClosed { get; private set; }

    public double Until { get; private set; }

    public double LongestStep { get; private set; }

    public long MostSteps { get; private set; }

    /// <summary>The <see cref="Step.IsLong">long</see> step that makes this many is refused.</summary>
    public long MostLongSteps { get; private set; }

    /// <summary>A step must move some unknown by more than so many of its units.</summary>
    public double LeastMovement { get; private set; }

    /// <summary>The steps from this time on are integrated over.</summary>
    public double IntegratesFrom { get; private set; }

    /// <summary>Whether a step may yet be cut short after it has been taken, so that it cannot be integrated over.</summary>
    public bool MayCutSteps { get; set; }

    /// <summary>A step that would be too long for it is refused.</summary>
    public CarriedChange? Carried { get; set; }

    public void Open(ILaneSource source, double until)
    {
        for (var at = 0; at < capacity; at += Width)
        {
            Low.At(at) = SinksBelow.At(at) = All(double.NegativeInfinity);
            High.At(at) = All(double.PositiveInfinity);
        }

        Source = source;
        Until = until;
        IsClosed = false;
        Carried = null;
        LongestStep = IntegratesFrom = double.PositiveInfinity;
        MostSteps = MostLongSteps = long.MaxValue;
        LeastMovement = -1;
    }

    /// <summary>Has the lane integrate the integrands of a source. Only one can be chosen.</summary>
    public bool TryIntegrate(ILaneSource source, double from)
    {
        if (MayCutSteps || IntegratesFrom < double.PositiveInfinity)
        {
            return false;
        }

        (Source, IntegratesFrom) = (source, from);
        return true;
    }

    public void CloseIf(bool condition) => IsClosed |= condition;

    public void Bound(int unknown, double low = double.NegativeInfinity, double high = double.PositiveInfinity)
    {
        Low[unknown] = AtLeast(Low[unknown], low);
        High[unknown] = AtMost(High[unknown], high);
    }

    public void LimitLength(double longest) => LongestStep = AtMost(LongestStep, longest);

    public void LimitSteps(long most) => MostSteps = Math.Min(MostSteps, most);

    public void LimitLongSteps(long most) => MostLongSteps = Math.Min(MostLongSteps, most);

    public void RequireMovement(double least) => LeastMovement = AtLeast(LeastMovement, least);

    /// <summary>Whether a step can start from a state.</summary>
    public bool Admits(Block state, int dimension)
    {
        var areOutside = Vec.Zero;
        for (var at = 0; at < dimension; at += Width)
        {
            areOutside |= Before(dimension, at) & (Less(state.At(at), Low.At(at)) | Less(High.At(at), state.At(at)));
        }

        return !IsClosed && MostSteps > 0 && !AnySet(areOutside);
    }
}

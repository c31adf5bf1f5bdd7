using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// A step that has been taken. It is valid until the system is next changed or linearised. It is no interface, since a small
/// model would then spend much of its time on reading these properties.
/// </summary>
internal abstract class Step(Workspace workspace, int capacity, bool isDiscrete = false)
{
    /// <summary>In lifetimes of a mode: an explicit step that is longer cannot follow it.</summary>
    public const double LongLength = 1.5;

    public Block Start { get; } = workspace.Block(capacity);

    public Block StartRates { get; } = workspace.Block(capacity);

    public Block End { get; } = workspace.Block(capacity);

    public double StartTime { get; protected set; }

    /// <summary>A sum of lengths, no more: a short step at t = 1e14 is still taken in full.</summary>
    public double EndTime { get; protected set; }

    public double Length { get; protected set; }

    public abstract bool IsImplicit { get; }

    /// <summary>Its cost over that of an ordinary step of its kind, explicit or implicit.</summary>
    public virtual double RelativeCost => 1;

    /// <summary>Whether it is an explicit step outside a lane, and longer than that for the fastest mode that it met.</summary>
    public virtual bool IsLong => false;

    /// <summary>Whether the state at its start holds all through it, and the next one comes at its end.</summary>
    public bool IsDiscrete => isDiscrete;

    /// <summary>Whether it is almost no time, beside the time passed or the length first tried: it has met a jump.</summary>
    public bool IsAbrupt { get; protected set; }

    /// <summary>The same for all steps from entering a lane to leaving it, and null for any other.</summary>
    public object? LaneVisit { get; protected set; }

    /// <summary>The lane whose last step it is, unless it has been cut short since.</summary>
    public Lane? WholeInLane { get; protected set; }

    /// <summary>Whether the integrals of the lane that took it hold it.</summary>
    public bool IsIntegrated { get; protected set; }

    public double TimeAt(double fraction) => fraction == 1 ? EndTime : Math.Min(StartTime + (fraction * Length), EndTime);

    /// <summary>The state at a fraction of the step.</summary>
    public abstract void Interpolate(double fraction, Block state);

    /// <summary>The same, as accurate as the step's end even where the system is stiff. It may evaluate the rates.</summary>
    public abstract void InterpolateClosely(double fraction, Block state);
}

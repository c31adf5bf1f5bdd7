namespace EcoSweep.Numerics.Stepping;

/// <summary>Lanes whose runs have the same kind of system, and take their steps together.</summary>
internal abstract class LaneGroup
{
    public int Occupied { get; protected set; }

    /// <summary>Whether each call takes so many steps that it costs nothing to look for further runs between two.</summary>
    public virtual bool HasLongRounds => false;

    /// <summary>Takes steps until some lane is due.</summary>
    public abstract void Advance(CancellationToken cancellation);

    /// <summary>Lets the runs go on whose lanes are due.</summary>
    public abstract void ResumeDue();
}

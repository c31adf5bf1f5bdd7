using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Copies of one small system, each with its own numbers in a lane. In a block, each entry has a row of <see cref="Group"/> lanes.
/// No lane may affect another.
/// </summary>
/// <param name="entries">The most unknowns that a copy can have.</param>
/// <param name="integrands">Further numbers that it computes, whose integrals over time are wanted.</param>
internal abstract class LaneSystem(int entries, int integrands)
{
    public int Entries => entries;

    public int Integrands => integrands;

    /// <summary>From one vector to the next. It is a whole row while only the first vector of each is in use.</summary>
    public int Stride { get; private set; } = Group;

    public virtual void UseLanes(int count) => Stride = count <= Width ? Group : Width;

    /// <summary>The rate of an entry that is no unknown is 0.</summary>
    public abstract void Rates(Block state, Block time, Block rates, Block integrands);

    /// <summary>See <see cref="OdeSystem.AllowedErrors"/>.</summary>
    public abstract void AllowedErrors(Block before, Block after, Block allowed);
}

/// <summary>Puts one system into a lane.</summary>
internal interface ILaneSource
{
    /// <summary>Sources with the same one can share a <see cref="LaneSystem"/>.</summary>
    object Kind { get; }

    LaneSystem NewSystem(Workspace workspace);

    /// <summary>Writes all that its rates and allowed errors read beside the state, and gives the entry of each unknown.</summary>
    /// <returns>The unknowns that have one. An unknown after those is the time.</returns>
    int Load(LaneSystem system, int lane, int[] entryOf);
}

using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Copies of one small system, each with its own numbers in a lane. In a block, each entry has a row of lanes. No lane may
/// affect another.
/// </summary>
/// <param name="laneCount">1, or a power of 2 that fills whole groups.</param>
/// <param name="entries">The most unknowns that a copy can have.</param>
/// <param name="integrands">Further numbers that it computes, whose integrals over time are wanted.</param>
internal abstract class LaneSystem(int laneCount, int entries, int integrands)
{
    public int LaneCount => laneCount;

    public int RowLength { get; } = Padded(laneCount);

    public int Entries => entries;

    public int Integrands => integrands;

    /// <summary>From one vector that is in use to the next.</summary>
    public int Stride { get; } = laneCount == 1 ? Group : Width;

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

    /// <summary>The share of an unknown's unit that its allowed error is.</summary>
    double Tolerance { get; }

    LaneSystem NewSystem(Workspace workspace, int laneCount);

    /// <summary>
    /// Writes all that its rates and allowed errors read beside the state, and gives the entry of each unknown.
    /// </summary>
    /// <returns>The unknowns that have one. An unknown after those is the time.</returns>
    int Load(LaneSystem system, int lane, int[] entryOf);
}

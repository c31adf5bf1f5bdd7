using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>Copies of one small map, one in each lane of a pool. Blocks have a row of lanes for each number.</summary>
/// <param name="entries">The most unknowns that a copy can have.</param>
/// <param name="inputs">The numbers that a step is given. The first is the time at its start.</param>
internal abstract class LaneMap(int entries, int inputs)
{
    public int Entries => entries;

    public int Inputs => inputs;

    /// <summary>Fewer runs are quicker with their own steps.</summary>
    public abstract double LeastRuns { get; }

    /// <summary>Moves each copy on by one step.</summary>
    /// <param name="inputs">Those of the step.</param>
    /// <param name="next">Gets the new value of each entry.</param>
    /// <param name="goesOn">A mask. A copy outside it stays as it is, and one whose step needs care is taken out of it.</param>
    public abstract void Step(Block inputs, Block next, Block goesOn);
}

/// <summary>Puts one map into a lane, whose steps then give the same bits as its own.</summary>
internal interface IMapSource
{
    /// <summary>Sources with the same one can share a <see cref="LaneMap"/>.</summary>
    object Kind { get; }

    LaneMap NewMap(Workspace workspace);

    /// <summary>Writes the inputs of the next steps that lanes can take before a time, and the time after the last.</summary>
    /// <param name="time">The present.</param>
    /// <param name="until">No step passes it.</param>
    /// <param name="most">Nor are there more.</param>
    /// <param name="inputs">A column for each step, from the lane's own place in its first row.</param>
    /// <returns>The number of steps.</returns>
    int Plan(double time, double until, int most, Columns inputs);

    /// <summary>Writes a state and all else that the steps read, and gives the entry of each unknown.</summary>
    void Load(LaneMap map, int lane, Block state, int[] entryOf);
}

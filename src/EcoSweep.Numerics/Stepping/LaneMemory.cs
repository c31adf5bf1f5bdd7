using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>What a <see cref="LaneStepper"/> knows of its lanes. A mask has all its bits set in a lane, or none.</summary>
internal sealed class LaneMemory(Workspace workspace, int entries)
{
    // These have a row for each entry.
    public readonly Block Start = workspace.Block(entries * Group), End = workspace.Block(entries * Group);
    public readonly Block Low = workspace.Block(entries * Group), High = workspace.Block(entries * Group);
    public readonly Block Lowest = workspace.Block(entries * Group), Highest = workspace.Block(entries * Group);
    public readonly Block SinksBelow = workspace.Block(entries * Group);
    public readonly Columns Stages = workspace.Matrix(entries * Group, DormandPrince.Stages);

    // The others have one row. First come the limits of the corridor.
    public readonly Block Until = workspace.Block(Group), LongestStep = workspace.Block(Group);
    public readonly Block StepsLeft = workspace.Block(Group), LeastMovement = workspace.Block(Group);
    public readonly Block Tolerance = workspace.Block(Group);

    /// <summary>A step that ends at this time or later is shown.</summary>
    public readonly Block ShownFrom = workspace.Block(Group);

    /// <summary>What turns the sum of squared errors into one that must be below 1.</summary>
    public readonly Block ErrorWeight = workspace.Block(Group);

    /// <summary>Of the last try.</summary>
    public readonly Block StartTime = workspace.Block(Group), Length = workspace.Block(Group);

    public readonly Block Time = workspace.Block(Group), NextLength = workspace.Block(Group);

    /// <summary>About the binary logarithm of the last step's squared error.</summary>
    public readonly Block LastError = workspace.Block(Group);

    /// <summary>The tries that have failed since the last step.</summary>
    public readonly Block Rejections = workspace.Block(Group);

    /// <summary>It rises with the steps that the fastest mode holds back, and falls with the others.</summary>
    public readonly Block Stiffness = workspace.Block(Group);

    /// <summary>Masks. A lane has stepped if its last try was taken, and is refused if it can take no more.</summary>
    public readonly Block IsOccupied = workspace.Block(Group), HasStepped = workspace.Block(Group);
    public readonly Block IsRefused = workspace.Block(Group), IsDue = workspace.Block(Group);

    public static double Mask(bool isSet) => BitConverter.Int64BitsToDouble(isSet ? -1 : 0);

    public static bool IsSet(double mask) => BitConverter.DoubleToInt64Bits(mask) != 0;
}

using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>What a <see cref="LaneStepper"/> knows of its lanes. A mask has all its bits set in a lane, or none.</summary>
internal sealed class LaneMemory(Workspace workspace, int entries, int row)
{
    // These have a row for each entry.
    public readonly Block Start = workspace.Block(entries * row), End = workspace.Block(entries * row);
    public readonly Block Low = workspace.Block(entries * row), High = workspace.Block(entries * row);
    public readonly Block Lowest = workspace.Block(entries * row), Highest = workspace.Block(entries * row);
    public readonly Block SinksBelow = workspace.Block(entries * row);
    public readonly Columns Stages = workspace.Matrix(entries * row, DormandPrince.Stages);

    // The others have one row. First come the limits of the corridor.
    public readonly Block Until = workspace.Block(row), LongestStep = workspace.Block(row);
    public readonly Block StepsLeft = workspace.Block(row), LeastMovement = workspace.Block(row);
    public readonly Block LongStepsLeft = workspace.Block(row), Tolerance = workspace.Block(row);

    /// <summary>A step that ends at this time or later is shown.</summary>
    public readonly Block ShownFrom = workspace.Block(row);

    /// <summary>What turns the sum of squared errors into one that must be below 1.</summary>
    public readonly Block ErrorWeight = workspace.Block(row);

    /// <summary>Of the last try.</summary>
    public readonly Block StartTime = workspace.Block(row), Length = workspace.Block(row);

    public readonly Block Time = workspace.Block(row), NextLength = workspace.Block(row);

    /// <summary>About the binary logarithm of the last step's squared error.</summary>
    public readonly Block LastError = workspace.Block(row);

    /// <summary>The tries that have failed since the last step.</summary>
    public readonly Block Rejections = workspace.Block(row);

    /// <summary>It rises with the steps that the fastest mode holds back, and falls with the others.</summary>
    public readonly Block Stiffness = workspace.Block(row);

    /// <summary>Masks. A lane has stepped if its last try was taken, and is refused if it can take no more.</summary>
    public readonly Block IsOccupied = workspace.Block(row), HasStepped = workspace.Block(row);
    public readonly Block IsRefused = workspace.Block(row), IsDue = workspace.Block(row);

    /// <summary>Masks: whether a lane has a <see cref="CarriedChange"/>, and whether the last try was too long for it.</summary>
    public readonly Block CarriesChange = workspace.Block(row), MissesChange = workspace.Block(row);

    public static double Mask(bool isSet) => BitConverter.Int64BitsToDouble(isSet ? -1 : 0);

    public static bool IsSet(double mask) => BitConverter.DoubleToInt64Bits(mask) != 0;

    /// <summary>Writes the time of a stage of the last try, in each lane.</summary>
    [MethodImpl(Inline)]
    public void WriteTimesOf(int stage, int stride, Block times)
    {
        for (var at = 0; at < row; at += stride)
        {
            times.At(at) = Fma(All(DormandPrince.Times[stage]), Length.At(at), StartTime.At(at));
        }
    }
}

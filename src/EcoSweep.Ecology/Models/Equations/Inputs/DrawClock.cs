using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Sampling;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>
/// The place in time of a run's draws, as bits that are added to their keys: the try, the stages before, and the firing of an
/// event. The code adds the generation itself.
/// </summary>
/// <param name="moment">Where the code reads them.</param>
internal sealed class DrawClock(Block moment)
{
    private ulong _betweenChanges;

    /// <summary>
    /// That of the parameters and starts. It is 0 in the first try, which so has the draws of a model without tries.
    /// </summary>
    public ulong Try { get; private set; }

    /// <summary>That of the present stage's change, and of its noise.</summary>
    public ulong Stage { get; private set; }

    /// <param name="number">From 1.</param>
    public void BeginTry(int number)
    {
        Try = number == 1 ? 0 : DrawStream.Branch(0, (ulong)number);
        Set(Try);
    }

    /// <param name="depth">The stages that have led to its start.</param>
    public void BeginStage(int depth)
    {
        Stage = DrawStream.Branch(DrawStream.Branch(Try, 0), (ulong)depth);
        _betweenChanges = DrawStream.Branch(Stage, 0);
        EndChange();
    }

    /// <summary>
    /// Firings count from 1. A random number with a period has its first value from the stage's start, as firing 0.
    /// </summary>
    public ulong OfFiring(ulong eventKey, long firing) =>
        firing == 0 ? Stage : DrawStream.Branch(unchecked(Stage + eventKey), (ulong)firing);

    /// <summary>The same for a vector of firings, from one above 0 on.</summary>
    [MethodImpl(Inline)]
    public Vector<ulong> OfFirings(ulong eventKey, long first) =>
        DrawStream.Branch(unchecked(Stage + eventKey), Vector.Create((ulong)first) + Vector<ulong>.Indices);

    public void Set(ulong bits) => moment[0] = BitConverter.UInt64BitsToDouble(bits);

    public void EndChange() => Set(_betweenChanges);
}

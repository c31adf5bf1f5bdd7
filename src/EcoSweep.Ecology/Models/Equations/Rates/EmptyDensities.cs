using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>The densities that were 0 when a step began. They cannot fall, and one that nothing feeds does not grow.</summary>
internal sealed class EmptyDensities(Workspace workspace, RunMemory memory, Unknowns unknowns, Segment[] plainSegments)
{
    /// <summary>All bits set for them.</summary>
    private readonly Block _areEmpty = workspace.Block(unknowns.Layout.EntryCount);

    private (Block Ones, Block Kept, bool[] IsFed)? _scratch;
    private bool _hasJustHeld;

    public bool IsAny { get; private set; }

    /// <summary>Whether one has been held at 0 against its equation.</summary>
    public bool HasHeld { get; private set; }

    [MethodImpl(Inline)]
    public void Forget()
    {
        _areEmpty.First(IsAny ? unknowns.Layout.EntryCount : 0).Clear();
        IsAny = false;
    }

    [MethodImpl(Hot)]
    public void Find(Block state)
    {
        Forget();
        foreach (var segment in plainSegments)
        {
            for (var at = segment.First; segment.IsDensity && at < segment.End; at += Width)
            {
                var areEmpty = ZeroWhere(unknowns.AreLevels(at), Before(segment.End, at) & IsAtMostZero(state.At(at)));
                if (AnySet(areEmpty))
                {
                    _areEmpty.At(at) = areEmpty;
                    IsAny = true;
                }
            }
        }
    }

    /// <summary>Keeps the rates of those that are still empty from going below 0.</summary>
    [MethodImpl(Inline)]
    public void Hold(Block state, Block rates)
    {
        _hasJustHeld = false;
        for (int at = 0, end = IsAny ? unknowns.Count : 0; at < end; at += Width)
        {
            var wouldFall = _areEmpty.At(at) & Less(rates.At(at), Vec.Zero);
            if (AnySet(wouldFall))
            {
                rates.At(at) = ZeroWhere(wouldFall & IsAtMostZero(state.At(at)), rates.At(at));
                _hasJustHeld |= AnySet(wouldFall & Vector.Equals<double>(state.At(at), Vec.Zero));
            }
        }
    }

    /// <summary>For a state that the run passes, at which the rates have just been evaluated.</summary>
    public void NoteHolding() => HasHeld |= _hasJustHeld;

    /// <summary>
    /// Takes those that stay 0 out of the Jacobian. An absent invader would otherwise be a growing mode, and keep every step
    /// short.
    /// </summary>
    [MethodImpl(Hot)]
    public void Decouple(SquareMatrix jacobian)
    {
        if (!IsAny)
        {
            return;
        }

        var (capacity, count) = (unknowns.Layout.EntryCount, unknowns.Count);
        var (ones, kept, isFed) = _scratch ??= (workspace.Block(capacity), workspace.Block(capacity), new bool[capacity]);
        for (var i = 0; i < count; i++)
        {
            var rate = _areEmpty[i] == 0 ? 1 : memory.Rates[unknowns.SlotOf[i]];
            (ones[i], kept[i], isFed[i]) = (1, rate < 0 ? 0 : 1, rate > 0);
        }

        if (kept.First(count).Contains(0))
        {
            jacobian.Scale(ofRows: kept, ofColumns: ones);
        }

        // One is fed if its rate is above 0, or depends on anything but those that are not fed.
        jacobian.MarkDependants(isFed);
        if (isFed.AsSpan(0, count).Contains(false))
        {
            for (var i = 0; i < count; i++)
            {
                kept[i] = isFed[i] ? 1 : 0;
            }

            jacobian.Scale(ofRows: ones, ofColumns: kept);
        }
    }

    [MethodImpl(Inline)]
    private static Vec IsAtMostZero(Vec values) => Vector.LessThanOrEqual<double>(values, Vec.Zero);
}

using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>The densities that were 0 when a step began. They cannot fall, and one that nothing feeds does not grow.</summary>
internal sealed class EmptyDensities(Workspace workspace, RunMemory memory, Unknowns unknowns, Segment[] plainSegments)
{
    private readonly List<int> _empty = [];

    /// <summary>All bits set for them.</summary>
    private readonly Block _areEmpty = workspace.Block(unknowns.Layout.EntryCount);

    private (Block Ones, Block Kept, bool[] IsFed)? _scratch;

    /// <summary>Whether one has been held at 0 against its equation.</summary>
    public bool HasHeld { get; private set; }

    [MethodImpl(Inline)]
    public void Forget()
    {
        _areEmpty.First(_empty.Count > 0 ? _empty[^1] + 1 : 0).Clear();
        _empty.Clear();
    }

    [MethodImpl(Hot)]
    public void Find(Block state)
    {
        Forget();
        foreach (var segment in plainSegments)
        {
            for (var at = segment.First; segment.IsDensity && at < segment.End; at += Width)
            {
                var mayBeAny = !AllSet(Less(Vec.Zero, state.At(at)));
                for (var i = at; mayBeAny && i < Math.Min(at + Width, segment.End); i++)
                {
                    if (state[i] <= 0 && !unknowns.IsLevel(i))
                    {
                        _empty.Add(i);
                        _areEmpty[i] = Vec.AllBitsSet[0];
                    }
                }
            }
        }
    }

    /// <summary>Keeps the rates of those that are still empty from going below 0.</summary>
    [MethodImpl(Inline)]
    public void Hold(Block state, Block rates)
    {
        for (var at = 0; _empty.Count > 0 && at < unknowns.Count; at += Width)
        {
            var areStillEmpty = ZeroWhere(Less(Vec.Zero, state.At(at)), _areEmpty.At(at));
            rates.At(at) = ZeroWhere(areStillEmpty & Less(rates.At(at), Vec.Zero), rates.At(at));
        }
    }

    /// <summary>For the state at which the rates have just been evaluated.</summary>
    [MethodImpl(Hot)]
    public void NoteHolding(Block state)
    {
        foreach (var unknown in _empty)
        {
            HasHeld |= state[unknown] == 0 && WrittenRate(unknown) < 0;
        }
    }

    /// <summary>
    /// Takes those that stay 0 out of the Jacobian. An absent invader would otherwise be a growing mode, and keep every step
    /// short.
    /// </summary>
    [MethodImpl(Hot)]
    public void Decouple(SquareMatrix jacobian)
    {
        if (_empty.Count == 0)
        {
            return;
        }

        var capacity = unknowns.Layout.EntryCount;
        var (ones, kept, isFed) = _scratch ??= (workspace.Block(capacity), workspace.Block(capacity), new bool[capacity]);
        ones.First(unknowns.Count).Fill(1);
        kept.First(unknowns.Count).Fill(1);
        Array.Fill(isFed, true);
        foreach (var unknown in _empty)
        {
            kept[unknown] = WrittenRate(unknown) < 0 ? 0 : 1;
            isFed[unknown] = WrittenRate(unknown) > 0;
        }

        // One is fed if its rate is above 0, or depends on anything but those that are not fed.
        jacobian.Scale(ofRows: kept, ofColumns: ones);
        jacobian.MarkDependants(isFed);
        foreach (var unknown in _empty)
        {
            kept[unknown] = isFed[unknown] ? 1 : 0;
        }

        jacobian.Scale(ofRows: ones, ofColumns: kept);
    }

    [MethodImpl(Inline)]
    private double WrittenRate(int unknown) => memory.Rates[unknowns.SlotOf[unknown]];
}

using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>
/// The entries that the solver follows. An unknown is either a value or a level, the logarithm of a magnitude. An entry that can
/// never change again is no unknown, so a smaller community costs less.
/// </summary>
internal sealed class Unknowns
{
    private readonly Workspace _workspace;
    private readonly List<Block> _attributes = [];
    private readonly Block _signs;
    private readonly Block _isLevel;
    private readonly Segment[] _segmentOf;

    public Unknowns(Workspace workspace, StateLayout layout, ReadOnlySpan<DensityScale> scales)
    {
        _workspace = workspace;
        Layout = layout;
        Segments = new Segment[layout.Quantities.Length];
        for (var at = 0; at < Segments.Length; at++)
        {
            Segments[at] = new(layout.Quantities[at], at < scales.Length ? scales[at] : new(allee: 0));
        }

        SlotOf = new int[layout.EntryCount];
        UnknownAt = new int[layout.SlotCount];
        Constants = new double[layout.SlotCount];
        _segmentOf = new Segment[layout.EntryCount];
        Copier = new(layout, SlotOf);
        _signs = NewAttribute();
        _isLevel = NewAttribute();
        Scratch = workspace.Block(layout.EntryCount);
        LeastValues = workspace.Block(layout.EntryCount);
        HasOwnScale = Array.Exists(Segments, segment => segment.Scale is not { Allee: 0, Ceiling: 0 });
    }

    public StateLayout Layout { get; }

    /// <summary>Whether some level is no plain logarithm.</summary>
    public bool HasOwnScale { get; }

    public int Count { get; private set; }

    public Segment[] Segments { get; }

    public int[] SlotOf { get; }

    public SlotCopier Copier { get; }

    /// <summary>For each slot, its unknown or -1.</summary>
    public int[] UnknownAt { get; }

    /// <summary>By slot, the values of the entries that are no unknowns.</summary>
    public double[] Constants { get; }

    /// <summary>For each unknown: 0 for a density, and otherwise minus infinity.</summary>
    public Block LeastValues { get; }

    /// <summary>Room for a number for each unknown, which any call may overwrite.</summary>
    public Block Scratch { get; }

    /// <summary>Whether any segment may have levels.</summary>
    public bool HasLevels { get; private set; }

    /// <summary>A number for each unknown, which stays with it when others leave and is part of a snapshot.</summary>
    public Block NewAttribute()
    {
        _attributes.Add(_workspace.Block(Layout.EntryCount));
        return _attributes[^1];
    }

    [MethodImpl(Inline)]
    public Segment SegmentOf(int unknown) => _segmentOf[unknown];

    [MethodImpl(Inline)]
    public bool IsLevel(int unknown) => _isLevel[unknown] != 0;

    /// <summary>All bits set for the levels, among the unknowns from one on.</summary>
    [MethodImpl(Inline)]
    public Vec AreLevels(int first) => Less(Vec.Zero, _isLevel.At(first));

    [MethodImpl(Inline)]
    public double SignOf(int level) => _signs[level];

    /// <summary>Those of the unknowns from one on.</summary>
    [MethodImpl(Inline)]
    public Vec SignsFrom(int first) => _signs.At(first);

    /// <summary>
    /// Whether its level is that of its distance from a ceiling. What is then rare, or vanishes, is that distance.
    /// </summary>
    [MethodImpl(Inline)]
    public bool IsMirrored(int unknown) => _signs[unknown] < 0 && SegmentOf(unknown).Scale.Ceiling > 0;

    /// <summary>All bits set for a segment's levels that are not mirrored, among the unknowns from one on.</summary>
    [MethodImpl(Inline)]
    public Vec AreUnmirroredLevels(Segment segment, int first)
    {
        var areLevels = Before(segment.End, first) & AreLevels(first);
        return segment.Scale.Ceiling > 0 ? ZeroWhere(Less(_signs.At(first), Vec.Zero), areLevels) : areLevels;
    }

    /// <summary>Whether it is a density that is exactly 0.</summary>
    public bool IsEmpty(int unknown, Block state) => SegmentOf(unknown).IsDensity && !IsLevel(unknown) && state[unknown] <= 0;

    /// <summary>That of the density which halts it, or -1.</summary>
    public int HaltingUnknown(int unknown) =>
        Layout.HaltingSlot(SegmentOf(unknown).Quantity, SlotOf[unknown]) is >= 0 and var slot ? UnknownAt[slot] : -1;

    /// <summary>Makes unknowns of all the entries that can change from these values, and forgets what was learnt.</summary>
    public void Introduce(ReadOnlySpan<double> values, Block state)
    {
        _attributes.ForEach(attribute => attribute.First(Layout.EntryCount).Clear());
        Count = 0;
        foreach (var segment in Segments)
        {
            foreach (var slot in segment.Quantity.Slots)
            {
                Constants[slot] = values[slot];

                // What has come to rest at its ceiling has no level, and stays there.
                var isAtCeiling = segment.Scale.Ceiling > 0 && values[slot] >= segment.Scale.Ceiling && UnknownAt[slot] < 0;
                if (!segment.Quantity.HasRate || isAtCeiling)
                {
                    continue;
                }

                _signs[Count] = Math.Sign(values[slot]);
                _isLevel[Count] = segment.IsLogarithmic ? 1 : 0;
                state[Count] = segment.IsLogarithmic ? segment.Scale.Level(Math.Abs(values[slot])) : values[slot];
                SlotOf[Count++] = slot;
            }
        }

        Index();
        if (!state.First(Count).Contains(double.NegativeInfinity))
        {
            return;
        }

        var isAbsent = new bool[Layout.SlotCount];
        for (var unknown = 0; unknown < Count; unknown++)
        {
            isAbsent[SlotOf[unknown]] = double.IsNegativeInfinity(state[unknown]);
        }

        Remove(state, isAbsent);
    }

    /// <summary>Sets some entries to 0 for good. The variables that they halt keep their values.</summary>
    public void Remove(Block state, bool[] isLostAtSlot)
    {
        this.WriteValues(state, Constants);
        var kept = 0;
        for (var unknown = 0; unknown < Count; unknown++)
        {
            var slot = SlotOf[unknown];
            var halting = Layout.HaltingSlot(SegmentOf(unknown).Quantity, slot);
            Constants[slot] = isLostAtSlot[slot] ? 0 : Constants[slot];
            if (!isLostAtSlot[slot] && !(halting >= 0 && isLostAtSlot[halting]))
            {
                MoveUnknown(state, unknown, kept++);
            }
        }

        Count = kept;
        Index();
    }

    /// <summary>Sets the distances that some levels stand for to 0 for good: from 0, or from a ceiling.</summary>
    public void RemoveVanishing(Block state, int[] slots)
    {
        var isLost = new bool[Layout.SlotCount];
        var limits = slots.Select(slot => UnknownAt[slot]).Where(unknown => unknown >= 0)
            .Select(unknown => (Slot: SlotOf[unknown], Value: IsMirrored(unknown) ? SegmentOf(unknown).Scale.Ceiling : 0))
            .ToList();
        limits.ForEach(limit => isLost[limit.Slot] = true);
        Remove(state, isLost);
        limits.ForEach(limit => Constants[limit.Slot] = limit.Value);
    }

    public Snapshot Save(double time, Block state)
    {
        var attributes = new double[_attributes.Count * Count];
        for (var at = 0; at < _attributes.Count; at++)
        {
            _attributes[at].First(Count).CopyTo(attributes.AsSpan(at * Count));
        }

        return new(time, SlotOf[..Count], state.First(Count).ToArray(), attributes, [.. Constants]);
    }

    public void Restore(Snapshot snapshot, Block state)
    {
        Count = snapshot.Slots.Length;
        snapshot.Slots.CopyTo(SlotOf, 0);
        snapshot.State.CopyTo(state.First(Count));
        snapshot.Constants.CopyTo(Constants, 0);
        for (var at = 0; at < _attributes.Count; at++)
        {
            snapshot.Attributes.AsSpan(at * Count, Count).CopyTo(_attributes[at].First(Count));
        }

        Index();
    }

    /// <summary>
    /// Takes some unknowns over from a snapshot, with all that was learnt about them: those whose slots have a factor above 0.
    /// That multiplies a level's value, and is 1 for the others.
    /// </summary>
    public void TakeOver(Snapshot snapshot, double[] factors, Block state)
    {
        var slots = snapshot.Slots;
        for (var old = 0; old < slots.Length; old++)
        {
            if (UnknownAt[slots[old]] is >= 0 and var unknown && factors[slots[old]] is > 0 and var factor)
            {
                state[unknown] = snapshot.State[old] + (factor == 1 ? 0 : Elementary.Log(factor));
                for (var at = 0; at < _attributes.Count; at++)
                {
                    _attributes[at][unknown] = snapshot.Attributes[(at * slots.Length) + old];
                }
            }
        }

        Index();
    }

    /// <summary>Follows a value that is not 0 by its level from now on.</summary>
    public void ToLevel(int unknown, Block state)
    {
        _signs[unknown] = Math.Sign(state[unknown]);
        _isLevel[unknown] = 1;
        state[unknown] = Elementary.Log(Math.Abs(state[unknown]));
        HasLevels = SegmentOf(unknown).HasLevels = true;
    }

    public void ToValue(int unknown, Block state)
    {
        _isLevel[unknown] = 0;
        state[unknown] = _signs[unknown] * Elementary.Exp(state[unknown]);
    }

    /// <summary>Changes a level between that of the distance from 0 and that of the distance from its ceiling.</summary>
    public void Mirror(int level, Block state)
    {
        _signs[level] = -_signs[level];
        state[level] = (2 * Elementary.Log(SegmentOf(level).Scale.Ceiling)) - state[level];
    }

    private void MoveUnknown(Block state, int from, int to)
    {
        if (from == to)
        {
            return;
        }

        state[to] = state[from];
        SlotOf[to] = SlotOf[from];
        foreach (var attribute in _attributes)
        {
            attribute[to] = attribute[from];
        }
    }

    /// <summary>Renews all that follows from the slots of the unknowns.</summary>
    private void Index()
    {
        Array.Fill(UnknownAt, -1);
        var unknown = 0;
        HasLevels = false;
        foreach (var segment in Segments)
        {
            segment.First = unknown;
            segment.HasLevels = false;
            for (; unknown < Count && SlotOf[unknown] <= segment.Quantity.Slots[^1]; unknown++)
            {
                UnknownAt[SlotOf[unknown]] = unknown;
                _segmentOf[unknown] = segment;
                LeastValues[unknown] = segment.IsDensity ? 0 : double.NegativeInfinity;
                segment.HasLevels |= IsLevel(unknown);
            }

            segment.End = unknown;
            HasLevels |= segment.HasLevels;
        }

        Copier.Renew(Count);
    }
}

using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>The unknowns of one state, which follow each other.</summary>
internal sealed class Segment(StateForm form, double rampScale)
{
    public StateForm Form => form;

    public bool IsLogarithmic { get; } = form.IsLogarithmic;

    public bool IsDensity { get; } = form.IsDensity;

    /// <summary>From levels to magnitudes, where it is logarithmic.</summary>
    public DensityScale Scale { get; } = new(rampScale);

    public Ramp Ramp { get; } = new(rampScale);

    public int First { get; set; }

    public int End { get; set; }
}

/// <summary>
/// The entries of the states that the solver follows, and the way between their values and its unknowns. An entry that can never
/// change again is no unknown, so a community that has lost species costs less. Time, if the rates use it, comes last.
/// </summary>
internal sealed class Unknowns
{
    private readonly RunMemory _memory;
    private readonly StateLayout _layout;

    /// <summary>Of the logarithmic unknowns.</summary>
    private readonly Block _signs;

    public Unknowns(Workspace workspace, RunMemory memory)
    {
        _memory = memory;
        _layout = memory.Sized.Layout;
        Count = (int)memory.Sized.StateCount;
        SlotOf = new int[Count];
        UnknownAt = new int[_layout.Starts[^1]];
        _signs = workspace.Block(Count);
        memory.Machine.Run(memory.Prepare(memory.Model.RampScales));
        Segments = new Segment[memory.Model.States.Count];
        foreach (var (at, state) in memory.Model.States.Index())
        {
            Segments[at] = new(state.Form, state.RampScale is { } scale ? Math.Max(memory.Machine[scale][0], 0) : 0);
        }
    }

    /// <summary>Without time.</summary>
    public int Count { get; private set; }

    public Segment[] Segments { get; }

    public int[] SlotOf { get; }

    /// <summary>For each slot, its unknown or -1.</summary>
    public int[] UnknownAt { get; }

    /// <summary>Makes every entry an unknown again, and writes its start.</summary>
    public void Start(Block state)
    {
        Count = 0;
        Array.Fill(UnknownAt, -1);
        foreach (var (at, segment) in Segments.Index())
        {
            var start = _memory.Machine[_memory.Model.Inputs.StartOf(segment.Form.State)].From(-_layout.Starts[at]);
            segment.First = Count;
            foreach (var slot in _layout.Slots[at])
            {
                _memory.Values[slot] = start[slot];
                _signs[Count] = Math.Sign(start[slot]);
                state[Count] = segment.IsLogarithmic ? segment.Scale.Level(Math.Abs(start[slot])) : start[slot];
                UnknownAt[slot] = Count;
                SlotOf[Count++] = slot;
            }

            segment.End = Count;
        }
    }

    /// <summary>
    /// Sets some entries to 0 for good, and with them halts the variables that they halt. The values are current.
    /// </summary>
    public void Remove(Block state, bool[] isGoneAtSlot)
    {
        var kept = 0;
        foreach (var (at, segment) in Segments.Index())
        {
            var halting = _layout.HaltingStates[at];
            var toDensity = halting < 0 ? 0 : _layout.Starts[halting] - _layout.Starts[at];
            var first = kept;
            for (var unknown = segment.First; unknown < segment.End; unknown++)
            {
                var slot = SlotOf[unknown];
                _memory.Values[slot] = isGoneAtSlot[slot] ? 0 : _memory.Values[slot];
                UnknownAt[slot] = isGoneAtSlot[slot] || isGoneAtSlot[slot + toDensity] ? -1 : kept;
                if (UnknownAt[slot] >= 0)
                {
                    state[kept] = state[unknown];
                    _signs[kept] = _signs[unknown];
                    SlotOf[kept++] = slot;
                }
            }

            segment.First = first;
            segment.End = kept;
        }

        state[kept] = state[Count];
        Count = kept;
    }

    /// <summary>A density that a trial step has taken below 0 counts as 0.</summary>
    [MethodImpl(Hot)]
    public void ToNatural(Block state, Block natural)
    {
        // In order of address: a vector that runs past the end of one segment is overwritten by the next.
        foreach (var segment in Segments)
        {
            for (var at = segment.First; at < segment.End; at += Width)
            {
                var unknowns = Before(segment.End, at) & state.At(at);
                if (segment.IsLogarithmic)
                {
                    unknowns = _signs.At(at) * segment.Scale.Density(unknowns);
                }

                natural.At(at) = segment.IsDensity ? AtLeast(unknowns, Vec.Zero) : unknowns;
            }
        }
    }

    /// <summary>Writes natural values where the model's code reads them.</summary>
    [MethodImpl(Inline)]
    public void Load(ReadOnlySpan<double> natural)
    {
        var (values, slots) = (_memory.Values, SlotOf);
        for (var unknown = 0; unknown < Count; unknown++)
        {
            values[slots[unknown]] = natural[unknown];
        }
    }

    [MethodImpl(Inline)]
    public Segment SegmentOf(int unknown)
    {
        var at = 0;
        while (unknown >= Segments[at].End)
        {
            at++;
        }

        return Segments[at];
    }

    /// <summary>As in "N[fox, 3]".</summary>
    public string Spell(int unknown)
    {
        var segment = SegmentOf(unknown);
        var entry = Array.IndexOf(_layout.Slots[Array.IndexOf(Segments, segment)], SlotOf[unknown]);
        return _memory.Members.Spell(segment.Form.State.Name, segment.Form.Value.Sets, entry);
    }
}

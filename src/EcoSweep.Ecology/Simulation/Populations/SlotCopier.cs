using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>Copies numbers between the order of the unknowns and their slots, in which a model's code has them.</summary>
/// <param name="layout">The run's.</param>
/// <param name="slotOf">The slot of each unknown. Its owner changes it.</param>
internal sealed class SlotCopier(StateLayout layout, int[] slotOf)
{
    /// <summary>For each unknown, the end of the stretch of unknowns whose slots follow its own without a gap.</summary>
    private readonly int[] _stretchEnds = new int[layout.EntryCount];

    /// <summary>Whether no state has more than one entry, so that every stretch is a single number.</summary>
    private readonly bool _areAllApart = layout.EntryCount == layout.Quantities.Length;

    private int _count;

    /// <summary>Takes in the slots of so many unknowns, after they have changed.</summary>
    public void Renew(int count)
    {
        _count = count;
        for (var at = count - 1; at >= 0; at--)
        {
            var isLast = at == count - 1 || slotOf[at + 1] > slotOf[at] + 1;
            _stretchEnds[at] = isLast ? at + 1 : _stretchEnds[at + 1];
        }
    }

    /// <summary>Copies a number for each unknown to its slot.</summary>
    [MethodImpl(Inline)]
    public void Scatter(Block byUnknown, Block bySlot)
    {
        if (_areAllApart)
        {
            var i = 0;
            foreach (var slot in slotOf.AsSpan(0, _count))
            {
                bySlot[slot] = byUnknown[i++];
            }

            return;
        }

        for (var first = 0; first < _count; first = _stretchEnds[first])
        {
            bySlot.From(slotOf[first]).CopyExactly(byUnknown.From(first), _stretchEnds[first] - first);
        }
    }

    /// <summary>Copies a number for each unknown from its slot, and tells whether all are finite.</summary>
    [MethodImpl(Inline)]
    public bool Gather(Block bySlot, Block byUnknown)
    {
        if (_areAllApart)
        {
            GatherOneByOne(bySlot, byUnknown);
            return byUnknown.IsFinite(_count);
        }

        // A finite number less itself is 0, which has no bit set.
        var differences = Vec.Zero;
        for (var first = 0; first < _count; first = _stretchEnds[first])
        {
            Block from = bySlot.From(slotOf[first]), to = byUnknown.From(first);
            var (length, at) = (_stretchEnds[first] - first, (nint)0);
            for (; at + Width < length; at += Width)
            {
                var values = to.At(at) = from.At(at);
                differences |= values - values;
            }

            var isOwn = Before(length, (int)at);
            to.At(at) = Where(isOwn, from.At(at), to.At(at));
            differences |= isOwn & (from.At(at) - from.At(at));
        }

        return !AnySet(differences);
    }

    /// <summary>As <see cref="Scatter"/>, with each number raised to a bound of its own.</summary>
    [MethodImpl(Hot)]
    public void ScatterAtLeast(Block byUnknown, Block bounds, Block bySlot)
    {
        for (var first = 0; first < _count; first = _stretchEnds[first])
        {
            Block from = byUnknown.From(first), least = bounds.From(first), to = bySlot.From(slotOf[first]);
            var (length, at) = (_stretchEnds[first] - first, (nint)0);
            for (; at + Width < length; at += Width)
            {
                to.At(at) = AtLeast(from.At(at), least.At(at));
            }

            to.At(at) = Where(Before(length, (int)at), AtLeast(from.At(at), least.At(at)), to.At(at));
        }
    }

    /// <summary>Each vector is stored whole. The processor stalls on reading one that was just written in parts.</summary>
    [MethodImpl(Inline)]
    private void GatherOneByOne(Block bySlot, Block byUnknown)
    {
        for (var at = 0; at < _count; at += Width)
        {
            var (values, places) = (byUnknown.At(at), Vec.Indices);
            for (var i = at; i < Math.Min(_count, at + Width); i++)
            {
                values = Where(Vector.Equals<double>(places, Vec.Zero), All(bySlot[slotOf[i]]), values);
                places -= Vec.One;
            }

            byUnknown.At(at) = values;
        }
    }
}

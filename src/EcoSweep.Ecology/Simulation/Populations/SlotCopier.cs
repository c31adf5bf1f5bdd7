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
            for (var i = 0; i < _count; i++)
            {
                bySlot[slotOf[i]] = byUnknown[i];
            }

            return;
        }

        for (var first = 0; first < _count; first = _stretchEnds[first])
        {
            bySlot.From(slotOf[first]).CopyExactly(byUnknown.From(first), _stretchEnds[first] - first);
        }
    }

    /// <summary>Copies a number for each unknown from its slot.</summary>
    [MethodImpl(Inline)]
    public void Gather(Block bySlot, Block byUnknown)
    {
        if (_areAllApart)
        {
            GatherOneByOne(bySlot, byUnknown);
            return;
        }

        for (var first = 0; first < _count; first = _stretchEnds[first])
        {
            byUnknown.From(first).CopyExactly(bySlot.From(slotOf[first]), _stretchEnds[first] - first);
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

using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>Some numbers that depend on the state.</summary>
internal abstract class Series
{
    public abstract int Count { get; }

    /// <summary>At the time that the state holds, on the present side of any switch.</summary>
    public abstract void Sample(Block state, Span<double> values);

    /// <summary>A system that has them as its integrands and needs no rates; null if lanes cannot compute them.</summary>
    public virtual ILaneSource? InLanes() => null;
}

/// <summary>The values in some slots.</summary>
internal sealed class SlotSeries(Unknowns unknowns, int[] slots) : Series
{
    private readonly double[] _all = new double[unknowns.Layout.SlotCount];

    public override int Count => slots.Length;

    public override void Sample(Block state, Span<double> values)
    {
        unknowns.WriteValues(state, _all);
        for (var at = 0; at < slots.Length; at++)
        {
            values[at] = _all[slots[at]];
        }
    }
}

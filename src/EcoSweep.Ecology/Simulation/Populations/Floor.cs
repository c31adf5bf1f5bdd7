using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>Tells which populations have fallen below the density at which they are removed.</summary>
internal sealed class Floor(Workspace workspace, Unknowns unknowns, double density)
{
    private const int SamplesInStep = 8;

    /// <summary>For each segment.</summary>
    private readonly double[] _levels = Array.ConvertAll(
        unknowns.Segments, segment => segment.Quantity.IsSpecies ? segment.Scale.Level(density) : double.NegativeInfinity);

    private readonly Block _sample = workspace.Block(unknowns.Layout.EntryCount);
    private readonly bool[] _isLost = new bool[density > 0 ? unknowns.Layout.SlotCount : 0];
    private readonly double[] _values = new double[density > 0 ? unknowns.Layout.SlotCount : 0];
    private readonly double[] _valuesBefore = new double[density > 0 ? unknowns.Layout.SlotCount : 0];

    [MethodImpl(Inline)]
    public double LevelOf(int segment) => _levels[segment];

    /// <summary>Keeps every entry above it.</summary>
    public void Narrow(Corridor corridor)
    {
        for (var at = 0; at < _levels.Length; at++)
        {
            var segment = unknowns.Segments[at];
            for (var i = segment.First; segment.Quantity.IsSpecies && i < segment.End; i++)
            {
                corridor.Bound(i, low: unknowns.IsLevel(i) ? _levels[at] : density);
            }
        }
    }

    /// <summary>
    /// Marks the slots of the populations that are lost at a fraction of a step, or have dipped below it before.
    /// </summary>
    [MethodImpl(Hot)]
    public bool FindLosses(Step step, double fraction, bool[] isLost)
    {
        if (density == 0)
        {
            return false;
        }

        var isAnyLost = fraction == 1 ? Mark(step.End, step.Start, isLost) : MarkAt(step, fraction, isLost);
        var mayHaveDipped = MayHaveDipped(step, isLost);
        for (var sample = 1; mayHaveDipped && sample < fraction * SamplesInStep; sample++)
        {
            isAnyLost |= MarkAt(step, (double)sample / SamplesInStep, isLost);
        }

        return isAnyLost;
    }

    /// <summary>
    /// A population is removed at the end of its last step, but counts as 0 from where it met the floor. This gives 0 by slot for
    /// those at a fraction of a step, and NaN for all others; or nothing, if none is lost.
    /// </summary>
    public double[] ZerosAt(Step step, double fraction)
    {
        if (!FindLosses(step, fraction, _isLost))
        {
            return [];
        }

        var zeros = Array.ConvertAll(_isLost, isLost => isLost ? 0 : double.NaN);
        Array.Clear(_isLost);
        return zeros;
    }

    /// <summary>Whether the rates at the step's start would have taken an entry that is not yet lost below it.</summary>
    [MethodImpl(Hot)]
    private bool MayHaveDipped(Step step, bool[] isLost)
    {
        _sample.CopyFrom(step.Start, Padded(unknowns.Count));
        _sample.Add(step.Length, step.StartRates, Padded(unknowns.Count));
        return IsAnyEntryBelow(_sample, isLost);
    }

    private bool MarkAt(Step step, double fraction, bool[] isLost)
    {
        step.Interpolate(fraction, _sample);
        return Mark(_sample, step.Start, isLost);
    }

    /// <summary>
    /// Marks those that are lost in a state, and tells whether there are any. A density that others can feed, like a stage that
    /// starts empty, is lost only when it has been falling.
    /// </summary>
    public bool Mark(Block state, Block before, bool[] isLost)
    {
        if (density == 0 || !IsAnyEntryBelow(state, isLost))
        {
            return false;
        }

        unknowns.WriteValues(state, _values);
        unknowns.WriteValues(before, _valuesBefore);
        var layout = unknowns.Layout;
        var isAnyLost = false;
        foreach (var population in layout.Populations)
        {
            var total = layout.TotalOf(population, _values);
            var isDoomed = !layout.Quantities[population.Quantity].MayHaveInflow
                || total < layout.TotalOf(population, _valuesBefore);
            foreach (var slot in total < density && isDoomed ? layout.SlotsOf(population) : [])
            {
                isLost[slot] = unknowns.UnknownAt[slot] >= 0;
                isAnyLost |= isLost[slot];
            }
        }

        return isAnyLost;
    }

    /// <summary>Marks those that a change has taken below it, or has not brought back above it, and sets them to 0.</summary>
    public bool[] ApplyToChange(Block before, double[] after)
    {
        var layout = unknowns.Layout;
        var isLost = new bool[layout.SlotCount];
        if (density == 0)
        {
            return isLost;
        }

        unknowns.WriteValues(before, _valuesBefore);
        foreach (var population in layout.Populations)
        {
            var total = layout.TotalOf(population, after);
            var wasRemoved = unknowns.UnknownAt[layout.SlotsOf(population)[0]] < 0;
            var isDoomed = wasRemoved || total < layout.TotalOf(population, _valuesBefore);
            foreach (var slot in total < density && isDoomed ? layout.SlotsOf(population) : [])
            {
                isLost[slot] = true;
                after[slot] = 0;
            }
        }

        return isLost;
    }

    [MethodImpl(Hot)]
    private bool IsAnyEntryBelow(Block state, bool[] isLost)
    {
        for (var at = 0; at < _levels.Length; at++)
        {
            var segment = unknowns.Segments[at];
            for (var i = segment.First; segment.Quantity.IsSpecies && i < segment.End; i++)
            {
                var mayBeBelow = state[i] < (unknowns.IsLevel(i) ? _levels[at] : density) || unknowns.IsMirrored(i);
                if (mayBeBelow && !isLost[unknowns.SlotOf[i]])
                {
                    return true;
                }
            }
        }

        return false;
    }
}

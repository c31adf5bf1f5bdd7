using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>Writes some numbers at a state and a time. Values that are given, by slot, stand in place of the state's.</summary>
internal delegate void TimedSampler(Block state, double time, ReadOnlySpan<double> given, Span<double> values);

/// <summary>
/// Finds where conditions turn true, even one that is false again by the end of the step. A step is halved for as long as
/// its samples leave that in doubt.
/// </summary>
/// <param name="workspace">The run's memory.</param>
/// <param name="dynamics">Its equations.</param>
/// <param name="conditionCount">The first so many numbers are the conditions, which are false where they are 0.</param>
/// <param name="count">The others are the differences between the sides of their comparisons.</param>
/// <param name="sample">Writes them all.</param>
internal sealed class ConditionWatch(Workspace workspace, Dynamics dynamics, int conditionCount, int count, TimedSampler sample)
{
    /// <summary>A difference that is rounding noise would otherwise be split without end.</summary>
    private const int DeepestSplit = 20, MostSplits = 500;

    private const int MostHalvings = 100;

    /// <summary>In factors of e. A level can fall by hundreds in a step, and its value is then far from a parabola.</summary>
    private const double WidestLevelChange = 8;

    private readonly Block _state = workspace.Block(dynamics.Capacity);
    private readonly double[]?[] _rowsByDepth = new double[DeepestSplit + 1][];
    private readonly double[] _last = new double[count];
    private readonly double[] _trial = new double[count];
    private int _splitsLeft;

    /// <summary>Those that have just turned true, or into no number.</summary>
    public List<int> Turned { get; } = [];

    /// <summary>For each condition, whether its turning no longer matters.</summary>
    public bool[] IsIgnored { get; } = new bool[conditionCount];

    /// <summary>Each condition, as it was last seen.</summary>
    public ReadOnlySpan<double> Conditions => _last.AsSpan(0, conditionCount);

    /// <summary>Takes in the numbers at the start, or after a jump.</summary>
    public void TakeIn(double[] row)
    {
        Turned.Clear();
        for (var at = 0; at < conditionCount; at++)
        {
            if (HasTurned(at, row))
            {
                Turned.Add(at);
            }
        }

        row.CopyTo(_last, 0);
    }

    public bool WouldAnyTurnAt(Block state, double time)
    {
        sample(state, time, given: [], _trial);
        return HasAnyTurned(_trial);
    }

    /// <summary>Goes on from a fraction of a step to the next at which a condition turns, or else to a last one.</summary>
    public double? FindNext(Step step, double from, double to = 1)
    {
        var atEnd = SampleAt(step, to, RowAt(depth: 0));
        if (step.IsDiscrete)
        {
            TakeIn(atEnd);
            return Turned.Count > 0 ? to : null;
        }

        _splitsLeft = MostSplits;
        return Search(step, from, to, atEnd, depth: 1);
    }

    private double? Search(Step step, double from, double to, double[] atEnd, int depth)
    {
        var middle = (from + to) / 2;
        var atMiddle = SampleAt(step, middle, RowAt(depth));
        if (depth == DeepestSplit || _splitsLeft == 0 || !(IsInDoubt(atMiddle, atEnd) || DoLevelsMoveFar(step, from, to)))
        {
            return Pass(step, from, middle, atMiddle) ?? Pass(step, middle, to, atEnd);
        }

        _splitsLeft--;
        return Search(step, from, middle, atMiddle, depth + 1) ?? Search(step, middle, to, atEnd, depth + 1);
    }

    /// <summary>Two crossings may have a true stretch between them, and a difference that bends near 0 may touch it.</summary>
    private bool IsInDoubt(double[] atMiddle, double[] atEnd)
    {
        var crossings = 0;
        for (var at = conditionCount; at < count && crossings < 2; at++)
        {
            var (first, middle, last) = (_last[at], atMiddle[at], atEnd[at]);
            var own = (first < 0 != middle < 0 ? 1 : 0) + (middle < 0 != last < 0 ? 1 : 0);
            var nearest = AtMost(Math.Abs(first), AtMost(Math.Abs(middle), Math.Abs(last)));
            var mayTouch = own == 0 && nearest < Math.Abs(first - (2 * middle) + last);
            crossings += mayTouch ? 2 : own;
        }

        return crossings >= 2;
    }

    private bool DoLevelsMoveFar(Step step, double from, double to)
    {
        for (var i = 0; i < dynamics.Dimension; i++)
        {
            var (first, last) = (Blend(step.Start[i], step.End[i], from), Blend(step.Start[i], step.End[i], to));
            var isFar = Math.Abs(last - first) > WidestLevelChange && AtLeast(first, last) > Rarity.UnderflowLevel;
            if (isFar && dynamics.Unknowns.IsLevel(i))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Goes through a stretch in which no condition turns more than once.</summary>
    private double? Pass(Step step, double from, double to, double[] atEnd)
    {
        if (!HasAnyTurned(atEnd))
        {
            atEnd.CopyTo(_last, 0);
            return null;
        }

        for (var halvings = 0; halvings < MostHalvings && to > Math.BitIncrement(from); halvings++)
        {
            var middle = (from + to) / 2;
            var hasTurned = HasAnyTurned(SampleAt(step, middle, _trial));
            _trial.CopyTo(hasTurned ? atEnd : _last, 0);
            (from, to) = hasTurned ? (from, middle) : (middle, to);
        }

        TakeIn(atEnd);
        return to;
    }

    private bool HasTurned(int condition, double[] row)
    {
        var (before, now) = (_last[condition], row[condition]);
        return !IsIgnored[condition] && (double.IsNaN(now) ? !double.IsNaN(before) : now != 0 && !(Math.Abs(before) > 0));
    }

    private bool HasAnyTurned(double[] row)
    {
        for (var at = 0; at < conditionCount; at++)
        {
            if (HasTurned(at, row))
            {
                return true;
            }
        }

        return false;
    }

    private double[] RowAt(int depth) => _rowsByDepth[depth] ??= new double[count];

    private double[] SampleAt(Step step, double fraction, double[] row)
    {
        var given = dynamics.Floor.ZerosAt(step, fraction);
        step.InterpolateClosely(fraction, _state);
        sample(_state, step.TimeAt(fraction), given, row);
        return row;
    }
}

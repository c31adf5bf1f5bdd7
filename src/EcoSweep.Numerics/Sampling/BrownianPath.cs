using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Sampling;

/// <summary>
/// Wiener processes that their keys fix at all times, by Lévy's construction: the change over an interval is split at random
/// between its two halves. The intervals are a step's length times powers of 2, so a step that is half as long follows the
/// same path.
/// </summary>
internal sealed class BrownianPath
{
    /// <summary>The longest interval is 2 to this power, and up to twice that. No run lasts so long.</summary>
    private const int TopExponent = 70;

    /// <summary>Within a step, a time is placed to so many halvings, and the path is straight between those.</summary>
    private const int FurtherHalvings = 24;

    private readonly ulong[] _keys;
    private readonly int _stepExponent;

    /// <summary>From a single step up to an interval that holds the whole run.</summary>
    private readonly Level[] _levels;

    /// <param name="keys">One for each process.</param>
    /// <param name="stepLength">Steps start at its multiples.</param>
    /// <param name="stepCount">The most that are asked for.</param>
    public BrownianPath(ulong[] keys, double stepLength, double stepCount)
    {
        _keys = keys;
        _stepExponent = Math.ILogB(stepLength);
        _levels = new Level[Math.Clamp(Math.ILogB(stepCount + 1) + 2, 1, TopExponent - _stepExponent + 1)];
        for (var height = 0; height < _levels.Length; height++)
        {
            _levels[height] = new(Math.Sqrt(Math.ScaleB(stepLength, height)) / 2, new double[keys.Length]);
        }

        _levels[^1].Index = 0;
        for (var process = 0; process < keys.Length; process++)
        {
            _levels[^1].Changes[process] = ChangeOverRun(process, stepLength);
        }
    }

    /// <summary>The change of each process over a step, counted from 0.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<double> Over(long step)
    {
        MoveTo(height: 0, step);
        return _levels[0].Changes;
    }

    /// <summary>The change of one process from the start of a step to a share of it.</summary>
    public double Within(long step, double share, int process)
    {
        var (whole, before, spread) = (Over(step)[process], 0.0, _levels[0].Spread);
        for (var halving = 0; halving < FurtherHalvings && share is > 0 and < 1; halving++)
        {
            var first = (whole / 2) + (spread * NormalAt(WordOf(-halving, step), process));
            var isInSecond = share >= 0.5;
            before += isInSecond ? first : 0;
            whole = isInSecond ? whole - first : first;
            step = (2 * step) + (isInSecond ? 1 : 0);
            share = (2 * share) - (isInSecond ? 1 : 0);
            spread *= Math.Sqrt(0.5);
        }

        return before + (share * whole);
    }

    private double ChangeOverRun(int process, double stepLength)
    {
        var top = TopExponent - _stepExponent;
        var change = Math.Sqrt(Math.ScaleB(stepLength, top)) * NormalAt(WordOf(top + 1, 0), process);
        for (var height = top; height >= _levels.Length; height--)
        {
            change = (change / 2) + (Math.Sqrt(Math.ScaleB(stepLength, height)) / 2 * NormalAt(WordOf(height, 0), process));
        }

        return change;
    }

    private void MoveTo(int height, long index)
    {
        var level = _levels[height];
        if (level.Index == index)
        {
            return;
        }

        var parent = _levels[height + 1];
        if (parent.Index != index / 2)
        {
            MoveTo(height + 1, index / 2);
        }

        var (changes, wholes, isSecond) = (level.Changes, parent.Changes, (index & 1) == 1);
        if (!isSecond || level.Index != index - 1)
        {
            var word = WordOf(height + 1, index / 2);
            for (var process = 0; process < changes.Length; process++)
            {
                changes[process] = (wholes[process] / 2) + (parent.Spread * NormalAt(word, process));
            }
        }

        for (var process = 0; isSecond && process < changes.Length; process++)
        {
            changes[process] = wholes[process] - changes[process];
        }

        level.Index = index;
    }

    /// <summary>Names an interval by its length and place, whatever the length of a step.</summary>
    [MethodImpl(Inline)]
    private ulong WordOf(int height, long index) =>
        DrawStream.Branch(DrawStream.Branch(0, unchecked((ulong)(height + _stepExponent))), (ulong)index);

    [MethodImpl(Inline)]
    private double NormalAt(ulong word, int process)
    {
        var stream = new DrawStream(unchecked(_keys[process] + word));
        return stream.Normal();
    }

    /// <summary>The present interval of one length.</summary>
    /// <param name="spread">The standard deviation of its first half, given the whole.</param>
    /// <param name="changes">Over it, for each process.</param>
    private sealed class Level(double spread, double[] changes)
    {
        public double Spread => spread;

        public double[] Changes => changes;

        public long Index { get; set; } = -1;
    }
}

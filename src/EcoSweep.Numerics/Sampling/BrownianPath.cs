using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Sampling;

/// <summary>
/// Wiener processes that their keys fix at all times, by Lévy's construction: the change over an interval is split at random
/// between its two halves. The intervals are a step's length times powers of 2, so a step that is half as long follows the
/// same path. An interval's height is that power.
/// </summary>
internal sealed class BrownianPath
{
    /// <summary>The longest interval is 2 to this power, and up to twice that. No run lasts so long.</summary>
    private const int TopExponent = 70;

    /// <summary>Within a step, a time is placed to so many halvings, and the path is straight between those.</summary>
    private const int FurtherHalvings = 24;

    /// <summary>The steps of a block are drawn together. It has at most so many changes, unless one step has more.</summary>
    private const int MostInBlock = 1024;

    private readonly ulong[] _keys;
    private readonly double _stepLength;
    private readonly int _stepExponent, _blockHeight;

    /// <summary>For each step of the present block, the change of each process.</summary>
    private readonly double[] _changes;

    /// <summary>Those of the intervals of one height in that block.</summary>
    private readonly ulong[] _words;

    /// <summary>From that block up to the longest: the interval that holds it, and each process's change over that.</summary>
    private readonly (long Index, double[] Changes)[] _holders;

    /// <param name="keys">One for each process.</param>
    /// <param name="stepLength">Steps start at its multiples.</param>
    /// <param name="stepCount">About as many as are asked for. The path does not depend on it.</param>
    public BrownianPath(ulong[] keys, double stepLength, double stepCount)
    {
        _keys = keys;
        _stepLength = stepLength;
        _stepExponent = Math.ILogB(stepLength);
        _blockHeight = Math.ILogB(Math.Max(1, Math.Min(stepCount / 4, MostInBlock / Math.Max(keys.Length, 1.0))));
        _changes = new double[keys.Length << _blockHeight];
        _words = new ulong[Padded(1 << _blockHeight)];
        _holders = new (long, double[])[Math.Max(TopExponent - _stepExponent - _blockHeight, 1) + 1];
        for (var level = 0; level < _holders.Length; level++)
        {
            _holders[level] = (-1, new double[keys.Length]);
        }

        var top = _blockHeight + _holders.Length - 1;
        _holders[^1] = (0, Array.ConvertAll(keys, key => 2 * SpreadAt(top) * NormalAt(key, WordOf(top + 1, 0))));
    }

    /// <summary>The change of each process over a step, counted from 0.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<double> Over(long step) => From(step)[.._keys.Length];

    /// <summary>The same, followed by those of the later steps that are drawn together with it.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<double> From(long step)
    {
        var block = step >> _blockHeight;
        if (block != _holders[0].Index)
        {
            DrawBlock(block);
        }

        return _changes.AsSpan((int)(step - (block << _blockHeight)) * _keys.Length);
    }

    /// <summary>The change of one process from the start of a step to a share of it.</summary>
    public double Within(long step, double share, int process)
    {
        var (whole, before) = (Over(step)[process], 0.0);
        for (var height = 0; height > -FurtherHalvings && share is > 0 and < 1; height--)
        {
            var first = FirstHalf(whole, SpreadAt(height), _keys[process], WordOf(height, step));
            var isInSecond = share >= 0.5;
            before += isInSecond ? first : 0;
            whole = isInSecond ? whole - first : first;
            step = (2 * step) + (isInSecond ? 1 : 0);
            share = (2 * share) - (isInSecond ? 1 : 0);
        }

        return before + (share * whole);
    }

    /// <summary>The change over an interval's first step stands for that over the whole, until the interval is split.</summary>
    [MethodImpl(Hot)]
    private void DrawBlock(long block)
    {
        MoveTo(level: 0, block);
        var (keys, changes, words) = (_keys, _changes, _words);
        _holders[0].Changes.CopyTo(changes, 0);
        for (var height = _blockHeight; height > 0; height--)
        {
            var (spread, half, intervals) = (SpreadAt(height), keys.Length << (height - 1), 1 << (_blockHeight - height));
            for (var at = 0; at < intervals; at += Width)
            {
                var indices = Vector.Create((ulong)((block * intervals) + at)) + Vector<ulong>.Indices;
                DrawStream.Branch(KeyOf(height), indices).CopyTo(words, at);
            }

            for (var process = 0; process < keys.Length; process++)
            {
                var (key, at) = (keys[process], process);
                foreach (var word in words.AsSpan(0, intervals))
                {
                    var whole = changes[at];
                    var first = changes[at] = FirstHalf(whole, spread, key, word);
                    changes[at + half] = whole - first;
                    at += 2 * half;
                }
            }
        }
    }

    private void MoveTo(int level, long index)
    {
        if (_holders[level].Index == index)
        {
            return;
        }

        MoveTo(level + 1, index / 2);
        var height = _blockHeight + level + 1;
        var (wholes, spread, word) = (_holders[level + 1].Changes, SpreadAt(height), WordOf(height, index / 2));
        for (var process = 0; process < wholes.Length; process++)
        {
            var first = FirstHalf(wholes[process], spread, _keys[process], word);
            _holders[level].Changes[process] = index % 2 == 0 ? first : wholes[process] - first;
        }

        _holders[level].Index = index;
    }

    /// <summary>The standard deviation of the change over an interval's first half, given that over the whole.</summary>
    private double SpreadAt(int height) => Math.Sqrt(Math.ScaleB(_stepLength, height)) / 2;

    /// <summary>Names an interval by its length and place, whatever the length of a step.</summary>
    [MethodImpl(Inline)]
    private ulong WordOf(int height, long index) => DrawStream.Branch(KeyOf(height), (ulong)index);

    [MethodImpl(Inline)]
    private ulong KeyOf(int height) => DrawStream.Branch(0, unchecked((ulong)(height + _stepExponent)));

    [MethodImpl(Inline)]
    private static double FirstHalf(double whole, double spread, ulong key, ulong word) =>
        (whole / 2) + (spread * NormalAt(key, word));

    [MethodImpl(Inline)]
    private static double NormalAt(ulong key, ulong word) => Ziggurat.FirstNormal(unchecked(key + word));
}

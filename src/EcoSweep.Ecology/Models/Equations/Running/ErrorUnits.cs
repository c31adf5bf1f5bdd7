using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// For each unknown, the change of which the tolerance is a share. A model states no units, so this follows from the values
/// that the run has had so far. docs/equations.md gives the rules.
/// </summary>
internal sealed class ErrorUnits(Workspace workspace, RunMemory memory, Unknowns unknowns)
{
    /// <summary>ln 1e-12. Below it, an error in a level is one in the time of return, so it may grow with the depth.</summary>
    private const double DeepLevel = -27.6;

    /// <summary>Stands for the size of a variable that is 0, and has no other members to go by.</summary>
    private const double SizeOfNothing = 1e-5;

    /// <summary>The least unit of a density that started at 0, and so rises as a power of time at first.</summary>
    private const double UnitAfterEmptyStart = 1e-15;

    private readonly Block _least = workspace.Block(unknowns.Count + 1);
    private readonly Block _widest = workspace.Block(unknowns.Count + 1);

    /// <summary>By slot, the largest magnitude so far.</summary>
    private readonly Block _largest = workspace.Block(unknowns.UnknownAt.Length);

    private readonly (double Least, double Most)[] _extremes = new (double, double)[unknowns.Segments.Length];
    private readonly Population[] _populations = memory.Sized.Layout.Populations;
    private readonly bool[] _startedEmpty = new bool[memory.Sized.Layout.Populations.Length];

    public void Start(Block state)
    {
        _largest.First(unknowns.UnknownAt.Length).Clear();
        Array.Fill(_extremes, (double.PositiveInfinity, double.NegativeInfinity));
        foreach (var (at, population) in _populations.Index())
        {
            _startedEmpty[at] = memory.Values.From(population.FirstSlot).LargestMagnitude(population.Slots) == 0;
        }

        Follow(state);
    }

    /// <summary>Takes in a state that the run has reached, and any change in the unknowns.</summary>
    [MethodImpl(Hot)]
    public void Follow(Block state)
    {
        var hasPlainDensity = false;
        for (var at = 0; at < unknowns.Segments.Length; at++)
        {
            var segment = unknowns.Segments[at];
            hasPlainDensity |= segment is { IsLogarithmic: false, IsDensity: true };
            if (segment is { IsLogarithmic: false, IsDensity: false } && segment.End > segment.First)
            {
                FollowVariable(segment, state, ref _extremes[at]);
            }
        }

        if (hasPlainDensity)
        {
            FollowDensities(state);
        }
    }

    [MethodImpl(Hot)]
    public void Write(Block before, Block after, double share, Block units)
    {
        foreach (var segment in unknowns.Segments)
        {
            var perLevel = segment.IsDensity ? -1 : 1 / DeepLevel;
            for (var at = segment.First; at < segment.End; at += Width)
            {
                var size = AtLeast(Abs(before.At(at)), Abs(after.At(at)));
                units.At(at) = share * (segment.IsLogarithmic
                    ? AtLeast(AtMost(perLevel * before.At(at), perLevel * after.At(at)), Vec.One)
                    : AtLeast(AtMost(size, AtLeast(_widest.At(at), 1e-3 * size)), _least.At(at)));
            }
        }

        // Time makes no error, and the padding must not divide by 0.
        units.From(unknowns.Count).First(Group).Fill(1e100);
    }

    /// <summary>One that takes both signs is a position, for which 0 is nothing special. Others are amounts.</summary>
    [MethodImpl(Inline)]
    private void FollowVariable(Segment segment, Block state, ref (double Least, double Most) extremes)
    {
        var now = state.From(segment.First).Extremes(segment.End - segment.First);
        extremes = (AtMost(extremes.Least, now.Least), AtLeast(extremes.Most, now.Most));
        var range = extremes.Most - extremes.Least;
        var isPosition = extremes.Least < 0 && extremes.Most > 0;
        for (var unknown = segment.First; unknown < segment.End; unknown++)
        {
            ref var largest = ref _largest[unknowns.SlotOf[unknown]];
            var size = state[unknown] == 0 ? AtLeast(1e-2 * range, SizeOfNothing) : Math.Abs(state[unknown]);
            largest = AtLeast(largest, size);
            _least[unknown] = AtLeast(isPosition ? 0.1 * range : 0, 1e-4 * largest);
            _widest[unknown] = range;
        }
    }

    /// <summary>An entry counts by itself down to a millionth of its member's largest, or to 1e-9 if that is less.</summary>
    [MethodImpl(Hot)]
    private void FollowDensities(Block state)
    {
        for (var at = 0; at < _populations.Length; at++)
        {
            var entries = unknowns.UnknownAt.AsSpan(_populations[at].FirstSlot, _populations[at].Slots);
            var largest = 0.0;
            foreach (var unknown in entries)
            {
                largest = unknown < 0 ? largest : AtLeast(largest, state[unknown]);
            }

            var least = AtLeast(AtMost(1e-6 * largest, 1e-9), _startedEmpty[at] ? UnitAfterEmptyStart : 1e-100);
            foreach (var unknown in entries)
            {
                if (unknown >= 0)
                {
                    _least[unknown] = least;
                    _widest[unknown] = double.PositiveInfinity;
                }
            }
        }
    }
}

using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Gives values to levels that are too deep for floating point, for equations that divide by them. It raises them by narrowing
/// the widest gaps between them, so their order stays, and so does each ratio that is not itself beyond rounding.
/// </summary>
internal sealed class DeepLevels(Unknowns unknowns)
{
    /// <summary>A gap that is cut to less than this many factors of e has changed a ratio that may matter.</summary>
    private const double NarrowestHarmless = 5;

    private readonly double[] _depths = new double[unknowns.Layout.EntryCount];
    private readonly int[] _order = new int[unknowns.Layout.EntryCount];

    /// <summary>Whether there have been too many levels, too far apart, to keep their ratios.</summary>
    public bool WereCrowded { get; private set; }

    /// <summary>
    /// Raises the natural values so that none lies below a level. Those above half of that level stay as they are.
    /// </summary>
    [MethodImpl(Inline)]
    public void Raise(Block state, double bottom, Block natural)
    {
        var areBelow = Vec.Zero;
        foreach (var segment in unknowns.Segments)
        {
            for (var at = segment.First; segment is { HasLevels: true, RampScale: 0 } && at < segment.End; at += Width)
            {
                areBelow |= unknowns.AreUnmirroredLevels(segment, at) & Less(state.At(at), All(bottom));
            }
        }

        if (AnySet(areBelow))
        {
            NarrowGaps(state, bottom, natural);
        }
    }

    private void NarrowGaps(Block state, double bottom, Block natural)
    {
        var top = bottom / 2;
        var count = Collect(state, top);
        var gaps = _depths.AsSpan(0, count);
        gaps.Sort(_order.AsSpan(0, count));
        for (var at = count - 1; at > 0; at--)
        {
            gaps[at] -= gaps[at - 1];
        }

        var widest = WidestGap(gaps, room: top - bottom);
        WereCrowded |= widest < NarrowestHarmless;
        var level = top;
        for (var at = 0; at < count; at++)
        {
            level -= Math.Min(gaps[at], widest);
            natural[_order[at]] = unknowns.SignOf(_order[at]) * Elementary.Exp(level);
        }
    }

    /// <summary>The width to which the wider gaps must be cut for all to fit.</summary>
    private static double WidestGap(ReadOnlySpan<double> gaps, double room)
    {
        var (widest, before) = (room / gaps.Length, 0.0);
        while (widest > before)
        {
            var (narrow, wideCount) = (0.0, 0);
            foreach (var gap in gaps)
            {
                narrow += gap < widest ? gap : 0;
                wideCount += gap < widest ? 0 : 1;
            }

            (before, widest) = (widest, wideCount > 0 ? (room - narrow) / wideCount : widest);
        }

        return widest;
    }

    /// <summary>Lists the logarithms below a level, each with its depth below that.</summary>
    [MethodImpl(Hot)]
    private int Collect(Block state, double top)
    {
        var count = 0;
        foreach (var segment in unknowns.Segments)
        {
            for (var i = segment.First; segment is { HasLevels: true, RampScale: 0 } && i < segment.End; i++)
            {
                if (state[i] < top && unknowns.IsLevel(i) && !unknowns.IsMirrored(i))
                {
                    _order[count] = i;
                    _depths[count++] = top - state[i];
                }
            }
        }

        return count;
    }
}

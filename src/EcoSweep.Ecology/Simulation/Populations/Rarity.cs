using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>
/// Judges each level against its own scale, which is about the highest that it has been, so that no unit of measurement matters.
/// Being rare proves nothing: it only makes an entry a candidate for vanishing.
/// </summary>
internal sealed class Rarity(Unknowns unknowns)
{
    /// <summary>Below this share of its scale, an entry is rare.</summary>
    public const double RareShare = 1e-6;

    /// <summary>Below this level, a value is 0 in floating point.</summary>
    public const double UnderflowLevel = -709;

    /// <summary>For error units that begin to grow at 1e-12 of the scale.</summary>
    public const double PerTwelveDecades = 1 / 27.6;

    /// <summary>ln <see cref="RareShare"/></summary>
    private const double RareDepth = 13.8;

    /// <summary>A scale moves only when it is passed a hundredfold, so that it stands still on a cycle.</summary>
    private const double RiseToMoveScale = 4.6;

    /// <summary>A rising rare entry is stopped at about a thousandth of its scale, where others may begin to feel it.</summary>
    private const double ArrivalDepth = 7;

    /// <summary>A run gives up when a value passes e to this power, about 1e100.</summary>
    private const double HighestLevel = 230;

    /// <summary>Levels whose trends differ by less than this share sink together, like the stages of one population.</summary>
    private const double SameTrend = 1e-4;

    /// <summary>How far apart groups are put that sink without limit.</summary>
    private const double GroupSpacing = 2000;

    /// <summary>Over a ramp, a density falls only as the cube root of its level.</summary>
    private const double LongestFallOverRamp = 1e60;

    private readonly Block _scales = unknowns.NewAttribute();

    /// <summary>A level rises without bound towards a ceiling, but nothing is rare for being far below such a height.</summary>
    private readonly Block _highestScales = unknowns.NewAttribute();

    /// <summary>Keeps an unknown's unit where the entries of a Jacobian in such units cannot overflow.</summary>
    public static double SafeUnit(double unit, double value) => Math.Clamp(unit, value == 0 ? 1e-140 : 1e-250, 1e140);

    public void Start(Block state)
    {
        for (var unknown = 0; unknown < unknowns.Count; unknown++)
        {
            var scale = unknowns.SegmentOf(unknown).Scale;
            _highestScales[unknown] = scale.Ceiling > 0 ? Elementary.Log(scale.Ceiling) : double.PositiveInfinity;
            _scales[unknown] = Math.Min(Math.Max(state[unknown], Elementary.Log(scale.Allee)), _highestScales[unknown]);
        }
    }

    [MethodImpl(Hot)]
    public void Follow(Block state)
    {
        for (var at = 0; at < unknowns.Count; at += Width)
        {
            var isPassed = Less(_scales.At(at) + All(RiseToMoveScale), state.At(at));
            _scales.At(at) = Where(isPassed, AtMost(state.At(at), _highestScales.At(at)), _scales.At(at));
        }
    }

    /// <summary>Keeps the levels from moving their scales, and says where they are rare.</summary>
    public void Narrow(Corridor corridor)
    {
        for (var unknown = 0; unknown < unknowns.Count; unknown++)
        {
            if (unknowns.IsLevel(unknown))
            {
                corridor.Bound(unknown, high: AtMost(_scales[unknown] + RiseToMoveScale, HighestLevel));
                corridor.SinksBelow[unknown] = _scales[unknown] - RareDepth;
            }
        }
    }

    /// <summary>As a level.</summary>
    [MethodImpl(Inline)]
    public ref double ScaleOf(int unknown) => ref _scales[unknown];

    [MethodImpl(Inline)]
    public Vec ScalesFrom(int first) => _scales.At(first);

    [MethodImpl(Inline)]
    public bool IsRare(int unknown, Block state) => unknowns.IsLevel(unknown) && state[unknown] < _scales[unknown] - RareDepth;

    /// <summary>All bits set for the rare ones, among the unknowns from one on.</summary>
    [MethodImpl(Inline)]
    public Vec AreRare(int first, Block state) =>
        unknowns.AreLevels(first) & Less(state.At(first), _scales.At(first) - All(RareDepth));

    /// <summary>Whether its value is exactly 0, so that sinking further changes nothing.</summary>
    public bool HasUnderflowed(int unknown, Block state) =>
        unknowns.IsLevel(unknown) && state[unknown] < UnderflowLevel && unknowns.SegmentOf(unknown).RampScale == 0;

    /// <summary>
    /// For the levels from one on, the change of which the tolerance is a share. An error in a level is a relative error in a
    /// value. Far down it is one in the time of return, so it may grow with the depth.
    /// </summary>
    [MethodImpl(Inline)]
    public Vec ErrorUnits(int first, Block before, Block after, double perDepth) =>
        ErrorUnits(_scales.At(first), before.At(first), after.At(first), perDepth);

    [MethodImpl(Inline)]
    public static Vec ErrorUnits(Vec scales, Vec before, Vec after, double perDepth) =>
        AtLeast(perDepth * AtMost(scales - before, scales - after), Vec.One);

    /// <summary>How far the levels from one on may rise in one step.</summary>
    [MethodImpl(Inline)]
    public Vec RoomToRise(int first, Block state)
    {
        var levels = state.At(first);
        var toArrival = _scales.At(first) - All(ArrivalDepth) - levels;
        var toHighest = Less(levels, All(HighestLevel)) & (All(HighestLevel + 1) - levels);
        return Where(Less(All(2), toArrival), toArrival, toHighest);
    }

    /// <summary>Moves some levels on as their trends would.</summary>
    /// <param name="state">Holds the levels.</param>
    /// <param name="levels">Their unknowns.</param>
    /// <param name="trendOf">Gives the rate of one.</param>
    /// <param name="duration">May be infinite.</param>
    /// <param name="trendError">What a trend may be off by.</param>
    public void Sink(Block state, IEnumerable<int> levels, Func<int, double> trendOf, double duration, double trendError = 0)
    {
        var groups = 0;
        foreach (var group in GroupsOf(levels.Where(level => trendOf(level) < 0), trendOf, trendError))
        {
            // Adding a huge fall would round away the ratios within the group.
            var fall = Math.Min(-trendOf(group[0]) * duration, LongestFallOverRamp);
            var highest = group.Max(level => state[level]);
            var depth = GroupSpacing * ++groups;
            foreach (var level in group)
            {
                var isFar = fall - highest > GroupSpacing && unknowns.SegmentOf(level).RampScale == 0;
                state[level] = isFar ? state[level] - highest - depth : state[level] - fall;
            }
        }
    }

    /// <summary>From the slowest to the fastest.</summary>
    private static List<List<int>> GroupsOf(IEnumerable<int> sinking, Func<int, double> trendOf, double trendError)
    {
        List<List<int>> groups = [];
        foreach (var level in sinking.OrderByDescending(trendOf))
        {
            if (groups is [] || trendOf(level) < (trendOf(groups[^1][^1]) * (1 + SameTrend)) - trendError)
            {
                groups.Add([]);
            }

            groups[^1].Add(level);
        }

        return groups;
    }
}

using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// For each unknown, the change of which the tolerance is a share. A model states no units, so this follows from the values
/// that the run has had so far. docs/reference/equations.md gives the rules.
/// </summary>
internal sealed class ErrorUnits(Workspace workspace, Unknowns unknowns, Rarity rarity, Segment[] plainSegments)
{
    /// <summary>Near the least that floating point holds.</summary>
    public const double LeastUnit = 1e-290;

    /// <summary>
    /// An entry that has not yet been resolved counts down to these shares of its state's and its member's largest.
    /// </summary>
    private const double ShareOfState = 1e-9, ShareOfMember = 1e-6;

    /// <summary>In the first steps, one that rises no faster than this power of time is resolved too.</summary>
    private const int HighestPower = 4, FirstSteps = 3;

    /// <summary>In ranges so far.</summary>
    private const double WideningInLane = 10;

    private readonly Block _lowest = unknowns.NewAttribute();
    private readonly Block _highest = unknowns.NewAttribute();
    private readonly Block _least = unknowns.NewAttribute();
    private readonly Block _widest = unknowns.NewAttribute();

    /// <summary>
    /// 1 for an entry at the edge of a front, which rises as a high power of time and would need countless steps.
    /// </summary>
    private readonly Block _isUnresolved = unknowns.NewAttribute();

    private readonly Block _natural = workspace.Block(unknowns.Layout.EntryCount);
    private int _steps;

    /// <summary>For each unknown, a least unit that others have found.</summary>
    public Block Floors { get; } = unknowns.NewAttribute();

    /// <summary>The largest magnitude that an unknown has had, while it was no level.</summary>
    [MethodImpl(Inline)]
    public double PeakOf(int unknown) => AtLeast(_highest[unknown], -_lowest[unknown]);

    /// <summary>The same for the unknowns from one on.</summary>
    [MethodImpl(Inline)]
    public Vec PeaksFrom(int first) => AtLeast(_highest.At(first), -_lowest.At(first));

    /// <summary>
    /// Whether its error counts against its own value, however small that is. A position's does not, nor a front's.
    /// </summary>
    [MethodImpl(Inline)]
    public bool IsOwnUnit(int unknown) => _least[unknown] <= AtLeast(Floors[unknown], LeastUnit);

    [MethodImpl(Inline)]
    public static Vec OfValues(Vec before, Vec after, Vec widest, Vec least)
    {
        var size = AtLeast(Abs(before), Abs(after));
        return AtLeast(AtMost(size, AtLeast(widest, 1e-3 * size)), least);
    }

    /// <summary>What <see cref="OfValues"/> takes for an unknown.</summary>
    public (double Widest, double Least) LimitsOf(int unknown) => (_widest[unknown], _least[unknown]);

    public bool IsMostlyPositive(int unknown) => _highest[unknown] > -_lowest[unknown];

    public bool HasNoSize(int unknown) => !unknowns.IsLevel(unknown) && PeakOf(unknown) == 0 && _least[unknown] == LeastUnit;

    /// <summary>For a variable that has passed through 0, however little it has gone beyond.</summary>
    public void MakePosition(int unknown)
    {
        _highest[unknown] = PeakOf(unknown);
        _lowest[unknown] = -_highest[unknown];
    }

    /// <summary>An entry that moves from the start is resolved from the start.</summary>
    public void Start(Block state, Block rates)
    {
        _steps = 0;
        foreach (var segment in plainSegments)
        {
            for (var i = segment.First; i < segment.End; i++)
            {
                _lowest[i] = _highest[i] = state[i];
                _isUnresolved[i] = rates[i] == 0 ? 1 : 0;
            }
        }

        Update(state);
    }

    public void Follow(Step step)
    {
        if (++_steps <= FirstSteps && step.StartTime > 0)
        {
            var mostRise = Elementary.Power(step.EndTime / step.StartTime, HighestPower);
            for (var i = 0; i < unknowns.Count; i++)
            {
                var (before, after) = (Math.Abs(step.Start[i]), Math.Abs(step.End[i]));
                _isUnresolved[i] = after != before && after <= mostRise * before ? 0 : _isUnresolved[i];
            }
        }

        Update(step.End);
    }

    /// <summary>
    /// Units stay as they are in a lane, which is the more cautious. So it is left before the ranges have grown far.
    /// </summary>
    public void Narrow(Corridor corridor)
    {
        foreach (var segment in plainSegments)
        {
            for (var i = segment.First; i < segment.End; i++)
            {
                var room = WideningInLane * (segment.IsDensity ? PeakOf(i) : _widest[i]);
                corridor.CloseIf(_isUnresolved[i] > 0 || room == 0 || unknowns.IsLevel(i));
                corridor.Bound(i, _lowest[i] - room, _highest[i] + room);
            }
        }
    }

    public void Follow(Lane lane, Block state)
    {
        foreach (var segment in plainSegments)
        {
            for (var i = segment.First; i < segment.End; i++)
            {
                var (lowest, highest) = lane.RangeOf(i);
                _lowest[i] = AtMost(_lowest[i], lowest);
                _highest[i] = AtLeast(_highest[i], highest);
            }
        }

        Update(state);
    }

    /// <summary>Takes in a state that the run has reached, and any change in <see cref="Floors"/>.</summary>
    public void Update(Block state)
    {
        foreach (var segment in plainSegments)
        {
            if (UpdateRanges(segment, state))
            {
                UpdateUnresolved(segment, state);
            }
        }
    }

    [MethodImpl(Hot)]
    public void Write(Block before, Block after, double share, Block units)
    {
        foreach (var segment in unknowns.Segments)
        {
            var perDepth = segment is { IsDensity: true, IsLogarithmic: true } ? 1 : Rarity.PerTwelveDecades;
            for (var at = segment.First; at < segment.End; at += Width)
            {
                var ofValue = OfValues(before.At(at), after.At(at), _widest.At(at), _least.At(at));
                units.At(at) = share * Where(unknowns.AreLevels(at), rarity.ErrorUnits(at, before, after, perDepth), ofValue);
            }
        }
    }

    /// <summary>A variable that takes both signs is a position, for which 0 is nothing special. Others are amounts.</summary>
    /// <returns>Whether any entry is unresolved.</returns>
    [MethodImpl(Hot)]
    private bool UpdateRanges(Segment segment, Block state)
    {
        Vec lows = All(double.PositiveInfinity), highs = All(double.NegativeInfinity), unresolved = Vec.Zero;
        for (var at = segment.First; at < segment.End; at += Width)
        {
            var isOwn = Before(segment.End, at);
            var isValue = ZeroWhere(unknowns.AreLevels(at), isOwn);
            _lowest.At(at) = Where(isValue, AtMost(_lowest.At(at), state.At(at)), _lowest.At(at));
            _highest.At(at) = Where(isValue, AtLeast(_highest.At(at), state.At(at)), _highest.At(at));
            lows = Where(isOwn, AtMost(lows, _lowest.At(at)), lows);
            highs = Where(isOwn, AtLeast(highs, _highest.At(at)), highs);
            unresolved |= isOwn & _isUnresolved.At(at);
        }

        double lowest = lows[0], highest = highs[0];
        for (var lane = 1; lane < Width; lane++)
        {
            lowest = AtMost(lowest, lows[lane]);
            highest = AtLeast(highest, highs[lane]);
        }

        var range = highest - lowest;
        var isPosition = AtMost(-lowest, highest) > Rarity.RareShare * range;
        var least = AtLeast(isPosition ? 0.1 * range : 0, LeastUnit);
        var widest = segment.IsDensity ? double.PositiveInfinity : range;
        for (var at = segment.First; at < segment.End; at += Width)
        {
            var isOwn = Before(segment.End, at);
            _least.At(at) = Where(isOwn, AtLeast(All(least), Floors.At(at)), _least.At(at));
            _widest.At(at) = Where(isOwn, All(widest), _widest.At(at));
        }

        return AnySet(unresolved);
    }

    [MethodImpl(Hot)]
    private void UpdateUnresolved(Segment segment, Block state)
    {
        unknowns.ToNatural(state, _natural);
        var ofState = ShareOfState * _natural.From(segment.First).LargestMagnitude(segment.End - segment.First);
        var perMember = segment.Quantity.Slots.Length / segment.Quantity.Members;

        // A member leaves with all its entries, unless it is a variable's that one entry of a density halts.
        var together = perMember > 1 ? perMember : segment.End - segment.First;
        for (var first = segment.First; first < segment.End; first += together)
        {
            var count = Math.Min(together, segment.End - first);
            var ofMember = perMember > 1 ? ShareOfMember * _natural.From(first).LargestMagnitude(count) : 0;
            var least = All(ofMember > 0 ? Math.Min(ofMember, ofState) : ofState);
            for (var at = first; at < first + count; at += Width)
            {
                var isOwn = Before(first + count, at);
                _isUnresolved.At(at) = ZeroWhere(isOwn & Less(least, Abs(_natural.At(at))), _isUnresolved.At(at));
                _least.At(at) = Where(isOwn, AtLeast(_least.At(at), _isUnresolved.At(at) * least), _least.At(at));
            }
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Looks after the small entries of the states that are not logarithmic by their equations. One that has fallen far is followed
/// by its level, so that it stays accurate at any depth and sinks in few steps. It goes back to its value when that is about to
/// reach 0, or is fed all of a sudden, or is lost in rounding.
/// </summary>
internal sealed class SmallEntries(
    Unknowns unknowns, Rarity rarity, ErrorUnits units, RoundingNoise noise, Segment[] segments, double tolerance) : RunMonitor
{
    /// <summary>A level's rate has exploded when it is this many times what it began with.</summary>
    private const double ExplosiveFactor = 1e3;

    /// <summary>A variable that falls at this share of that is taken to be about to change its sign.</summary>
    private const double CrossingShare = 0.02;

    /// <summary>As shares of the time passed: what is abrupt, and what is no time at all.</summary>
    private const double AbruptShare = 1e-13, InstantShare = 1e-15;

    /// <summary>Below this an entry always becomes a level again, before it underflows.</summary>
    private const double DeepestEntry = 1e-200;

    /// <summary>Its logarithm, written out since hot code may have to make a call before it reads a static field.</summary>
    private const double DeepestLevel = -200 * 2.302585092994046;

    /// <summary>Without levels, an entry is followed down to this share of its peak.</summary>
    private const double DeepestShare = 1e-30;

    /// <summary>Where an entry has been a level before, the value below which it becomes one again; otherwise 0.</summary>
    private readonly Block _nextEntry = unknowns.NewAttribute();

    private readonly Block _explosiveRate = unknowns.NewAttribute();
    private readonly Block _fastestTrial = unknowns.NewAttribute();

    /// <summary>1 for an entry that has been below <see cref="DeepestShare"/> without a level.</summary>
    private readonly Block _wasTooDeep = unknowns.NewAttribute();

    private readonly List<int> _small = [];
    private readonly HashSet<int> _exploded = [];
    private double _time;
    private int _stepsToMeasure;

    public override bool IsNeeded => segments.Length > 0;

    /// <summary>
    /// Whether all entries are followed by their values. Across many patches, levels can lie too far apart for floating point to
    /// hold their ratios. None is then kept, since a level beside a value takes short steps.
    /// </summary>
    public bool ForgoesLevels { get; set; }

    /// <summary>Whether an entry that was too deep to follow has come back, at a time that is then unknown.</summary>
    public bool HasAnyComeBack(double[] values) => ForgoesLevels && Enumerable.Range(0, unknowns.Count)
        .Any(i => _wasTooDeep[i] > 0 && Math.Abs(values[unknowns.SlotOf[i]]) > Rarity.RareShare * units.PeakOf(i));

    /// <summary>Takes in the rates of the levels from one on, at any state that a step tries.</summary>
    [MethodImpl(Inline)]
    public void NoteTrials(int first, Vec rates) => _fastestTrial.At(first) = AtLeast(_fastestTrial.At(first), Abs(rates));

    /// <summary>Takes in a step before any observer evaluates the rates in it.</summary>
    public void Follow(Step step)
    {
        _time = step.EndTime;
        _exploded.Clear();
        for (var i = 0; step.IsAbrupt && i < unknowns.Count; i++)
        {
            if (_explosiveRate[i] > 0 && _fastestTrial[i] > _explosiveRate[i])
            {
                _exploded.Add(i);
            }
        }
    }

    public override void Begin(Stepper stepper)
    {
        _time = stepper.Time;
        _stepsToMeasure = 0;
    }

    /// <summary>A level that is already exploding takes one abrupt step, after which it is a value again.</summary>
    [MethodImpl(Hot)]
    public override double LongestStep(Block state, Block rates)
    {
        var longest = double.PositiveInfinity;
        foreach (var segment in segments)
        {
            for (var i = segment.First; segment.HasLevels && i < segment.End; i++)
            {
                var rate = _fastestTrial[i] = Math.Abs(rates[i]);
                var explodes = unknowns.IsLevel(i) && rate > _explosiveRate[i] && rate * AbruptShare * _time > 1;
                longest = explodes ? Math.Min(longest, 0.01 / rate) : longest;
            }
        }

        return longest;
    }

    [MethodImpl(Hot)]
    public override Verdict AfterStep(Stepper stepper)
    {
        var step = stepper.LastStep;
        FindSmall(step.End);
        var isMeasured = --_stepsToMeasure <= 0 && _small.Count > 0;
        if (isMeasured)
        {
            noise.Measure(step.End, _small, findsRelaxation: true);
            _stepsToMeasure = noise.StepsBetweenMeasures;
        }

        var isChanged = false;
        foreach (var i in CollectionsMarshal.AsSpan(_small))
        {
            isChanged |= unknowns.IsLevel(i) ? TryLeaveLevel(i, step) : FollowValue(i, step, isMeasured);
        }

        if (isMeasured || isChanged)
        {
            units.Update(step.End);
        }

        return isChanged ? Verdict.Changed : Verdict.GoOn;
    }

    /// <summary>Keeps each amount from becoming rare, however high the corridor lets it go first.</summary>
    public void KeepFromRarity(Corridor corridor)
    {
        foreach (var segment in segments)
        {
            for (var i = segment.First; i < segment.End; i++)
            {
                var least = Rarity.RareShare * AtLeast(corridor.High[i], -corridor.Low[i]);
                var isAmount = segment.IsDensity || units.IsOwnUnit(i);
                var isPositive = segment.IsDensity || units.IsMostlyPositive(i);
                corridor.Bound(
                    i,
                    low: isAmount && isPositive ? least : double.NegativeInfinity,
                    high: isAmount && !isPositive ? -least : double.PositiveInfinity);
            }
        }
    }

    public override void Narrow(Corridor corridor, Stepper stepper)
    {
    }

    /// <summary>Sets the densities to 0 that cannot be told from it.</summary>
    public void ClearNoise(Block state)
    {
        foreach (var segment in segments)
        {
            for (var i = segment.First; segment.IsDensity && i < segment.End; i++)
            {
                var least = Math.Max(tolerance * units.Floors[i], ErrorUnits.LeastUnit);
                state[i] = !unknowns.IsLevel(i) && state[i] <= least ? 0 : state[i];
            }
        }
    }

    [MethodImpl(Hot)]
    private void FindSmall(Block state)
    {
        _small.Clear();
        foreach (var segment in segments)
        {
            for (var at = segment.First; at < segment.End; at += Width)
            {
                var mayBeAny = AnySet(unknowns.AreLevels(at) | Less(Abs(state.At(at)), Rarity.RareShare * units.PeaksFrom(at)));
                for (var i = at; mayBeAny && i < Math.Min(at + Width, segment.End); i++)
                {
                    if (IsRare(i, state))
                    {
                        _small.Add(i);
                    }
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private bool IsRare(int i, Block state) =>
        unknowns.IsLevel(i) || (state[i] != 0 && Math.Abs(state[i]) < Rarity.RareShare * units.PeakOf(i) && units.IsOwnUnit(i));

    [MethodImpl(Inline)]
    private bool MayBecomeLevel(int i, Step step) => !step.IsAbrupt
        && step.End[i] / step.Start[i] is > 0 and < 1
        && (_nextEntry[i] == 0 || Math.Abs(step.End[i]) < _nextEntry[i]);

    /// <returns>Whether it has changed the state.</returns>
    [MethodImpl(Hot)]
    private bool FollowValue(int i, Step step, bool isMeasured)
    {
        var size = Math.Abs(step.End[i]);
        var floor = Math.Max(noise.OfValue(i, step.EndTime) / tolerance, LeastFloor(i, size));
        units.Floors[i] = Math.Min(floor, Rarity.RareShare * units.PeakOf(i));
        var fallRate = (step.Start[i] / step.End[i] - 1) / step.Length;
        if (unknowns.SegmentOf(i).IsDensity && fallRate * InstantShare * step.EndTime > 1)
        {
            // It reaches 0 in a finite time, and no step could get there.
            step.End[i] = 0;
            return true;
        }

        if (step.End[i] / step.Start[i] < 0 && _nextEntry[i] > 0 && Math.Max(size, Math.Abs(step.Start[i])) > floor)
        {
            units.MakePosition(i);
            return true;
        }

        if (!isMeasured || !MayBecomeLevel(i, step) || floor > size || ForgoesLevels)
        {
            return false;
        }

        _explosiveRate[i] = ExplosiveFactor * fallRate;
        rarity.ScaleOf(i) = Elementary.Log(units.PeakOf(i));
        units.Floors[i] = 0;
        noise.Forget(i);
        unknowns.ToLevel(i, step.End);
        return true;
    }

    /// <summary>It notes an entry whose size is below that.</summary>
    [MethodImpl(Inline)]
    private double LeastFloor(int i, double size)
    {
        var floor = ForgoesLevels ? DeepestShare * units.PeakOf(i) : 0;
        _wasTooDeep[i] = size < floor ? 1 : _wasTooDeep[i];
        return floor;
    }

    /// <summary>A variable may pass through 0, which its level could only approach in ever shorter steps.</summary>
    [MethodImpl(Inline)]
    private bool HeadsForZero(int level, Step step) => !unknowns.SegmentOf(level).IsDensity
        && -step.StartRates[level] > CrossingShare * _explosiveRate[level]
        && step.End[level] > DeepestLevel;

    /// <summary>
    /// It must fall much further to become a level again, so that it does not change over in every round of a cycle.
    /// </summary>
    [MethodImpl(Hot)]
    private bool TryLeaveLevel(int i, Step step)
    {
        var isLostInRounding = noise.OfValue(i, step.EndTime) > tolerance && !rarity.HasUnderflowed(i, step.End);
        if (!_exploded.Contains(i) && !HeadsForZero(i, step) && !isLostInRounding && !ForgoesLevels && units.IsOwnUnit(i))
        {
            return false;
        }

        unknowns.ToValue(i, step.End);
        units.Floors[i] = Math.Max(units.Floors[i], LeastFloor(i, Math.Abs(step.End[i])));
        _explosiveRate[i] = 0;
        _nextEntry[i] = Math.Max(Rarity.RareShare * Math.Abs(step.End[i]), DeepestEntry);
        noise.Forget(i);
        _stepsToMeasure = 0;
        return true;
    }
}

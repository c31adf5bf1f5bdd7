using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// Measures how fast a small disturbance grows from a time on: the largest Lyapunov exponent. A level that keeps sinking keeps
/// its disturbance too, however fast its value shrinks, so such levels are found and left out of a second pass.
/// </summary>
internal sealed class LyapunovMonitor(Workspace workspace, Dynamics dynamics, EventMonitor? events, double from, double until)
    : WatchingMonitor
{
    /// <summary>In factors of e, from the highest in the first half of the time to that in the second.</summary>
    private const double LeastSinking = 5;

    /// <summary>As a share of the disturbance's size. A steady state allows steps that are far too long for it.</summary>
    private const double ChangeInStep = 0.5;

    /// <summary>A lane is given up after so many steps in a row that were too long for it.</summary>
    private const int MostLongSteps = 8;

    /// <summary>Few enough that the disturbance neither overflows nor underflows.</summary>
    private const int MostStepsInLane = 128;

    private readonly Disturbance _disturbance = new(workspace, dynamics);
    private readonly double[][] _highest = [new double[SlotsOf(dynamics)], new double[SlotsOf(dynamics)]];
    private readonly double?[] _first = new double?[SlotsOf(dynamics)];
    private readonly bool[] _hasMoved = new bool[SlotsOf(dynamics)];

    /// <summary>
    /// The disturbance has a tenth as long again to turn into the direction that grows fastest. It never starts at once, since a
    /// value that starts at 0 has no size yet.
    /// </summary>
    private readonly double _onset = Math.Max(from - ((until - from) / 10), (until - from) / 1000);

    private Stepper? _stepper;

    /// <summary>When the present lane was entered. Null if that has to show each step, since events may cut them short.</summary>
    private double? _laneStart;

    private bool _isFollowing;
    private int _longSteps;
    private double _longestStep;
    private double _folds;
    private double _duration;
    private double _fastestSinking = double.NegativeInfinity;

    /// <summary>NaN if it has seen no time, or lost the disturbance.</summary>
    public double Exponent => _disturbance.IsEmpty && double.IsFinite(_fastestSinking)
        ? _fastestSinking
        : Math.Max(_folds / _duration, _fastestSinking);

    public override double NextNeededTime => double.PositiveInfinity;

    private double Halfway => (from + until) / 2;

    public override void Begin(Stepper stepper)
    {
        _stepper = stepper;
        Array.ForEach(_highest, levels => Array.Fill(levels, double.NegativeInfinity));
        (_isFollowing, _longSteps, _folds, _duration) = (false, 0, 0, 0);
        _longestStep = 1e-6 * (until - from);
    }

    public override double NextStop(Stepper stepper) =>
        stepper.Time < _onset ? _onset : stepper.Time < from ? from : stepper.Time < Halfway ? Halfway : until;

    public override double LongestStep(Block state, Block rates) => _isFollowing ? _longestStep : double.PositiveInfinity;

    /// <summary>A lane carries the disturbance, for as long as its steps suit that.</summary>
    public override void Narrow(Corridor corridor, Stepper stepper)
    {
        corridor.CloseIf(_longSteps > MostLongSteps || dynamics.Twins is null);
        corridor.RequireMovement(dynamics.Settings.Radius);
        corridor.LimitSteps(_isFollowing ? MostStepsInLane : long.MaxValue);
        _laneStart = corridor.MayCutSteps ? null : stepper.Time;
        corridor.Carried = _isFollowing && !corridor.MayCutSteps ? _disturbance.ToCarry(stepper.State) : null;
    }

    public override void AfterLane(Lane lane)
    {
        if (_laneStart is not { } start || lane.Time == start)
        {
            return;
        }

        for (var unknown = 0; unknown < lane.Count; unknown++)
        {
            NoteMovement(unknown, start, lane.RangeOf(unknown));
        }

        _disturbance.Prepare(lane);
        if (_isFollowing)
        {
            (_longestStep, _longSteps) = (Math.Max(_longestStep, 2 * lane.Length), 0);
            Count(_disturbance.TakeBack(lane, _stepper!.State), start, lane.Time - start);
        }
    }

    public override Verdict AtStop(Stepper stepper)
    {
        if (!_isFollowing && stepper.Time >= _onset)
        {
            _isFollowing = true;
            _disturbance.Start(stepper.State);
        }

        if (_isFollowing && events is not null)
        {
            _disturbance.ExpectEvents(stepper);
        }

        return Verdict.GoOn;
    }

    public override void AfterEvents(Stepper stepper)
    {
        if (_isFollowing)
        {
            Count(_disturbance.FollowEvents(stepper, events!), stepper.Time, duration: 0);
        }
    }

    public override Verdict AfterStep(Stepper stepper)
    {
        var step = stepper.LastStep;
        if (step.LaneVisit is not null && _laneStart is not null)
        {
            return Verdict.GoOn;
        }

        for (var unknown = 0; unknown < dynamics.Dimension; unknown++)
        {
            var (first, last) = (step.Start[unknown], step.End[unknown]);
            NoteMovement(unknown, step.StartTime, (Math.Min(first, last), Math.Max(first, last)));
        }

        if (!_isFollowing)
        {
            _disturbance.Prepare(step.End);
            return Verdict.GoOn;
        }

        var (growth, change) = _disturbance.Follow(step);
        _longestStep = change > ChangeInStep / 2
            ? step.Length * Math.Max(0.2, ChangeInStep / change)
            : Math.Max(_longestStep, 2 * step.Length);
        _longSteps = change > ChangeInStep / 2 && !_disturbance.IsLastStepChecked ? _longSteps + 1 : 0;
        Count(growth, step.StartTime, step.Length);
        return Verdict.GoOn;
    }

    /// <summary>
    /// Leaves out what is dying, what belongs to that, and variables that never move. Tells whether there are any.
    /// </summary>
    public bool LeaveOutWhatIsGone(Block end)
    {
        var unknowns = dynamics.Unknowns;
        var all = Enumerable.Range(0, unknowns.Count).ToList();
        var sinking = all.FindAll(unknown => CanSink(unknown) && FallOf(unknown) > LeastSinking);
        var counted = unknowns.OfPersisting(unknowns.ValuesOf(end), sinking)
            .FindAll(unknown => _hasMoved[unknowns.SlotOf[unknown]] || unknowns.SegmentOf(unknown).Quantity.IsSpecies);
        _fastestSinking = counted.Intersect(sinking).Select(unknown => -2 * FallOf(unknown) / (until - from))
            .DefaultIfEmpty(double.NegativeInfinity).Max();
        _disturbance.LeftOut = [.. all.Except(counted.Except(sinking)).Select(unknown => unknowns.SlotOf[unknown])];
        return _disturbance.LeftOut.Length > 0;

        bool CanSink(int unknown) =>
            unknowns.IsLevel(unknown) || (!dynamics.IsContinuous && unknowns.SegmentOf(unknown).IsDensity);

        double FallOf(int unknown) => _highest[1][unknowns.SlotOf[unknown]] is var later and > double.NegativeInfinity
            ? _highest[0][unknowns.SlotOf[unknown]] - later
            : 0;
    }

    private static int SlotsOf(Dynamics dynamics) => dynamics.Unknowns.Layout.SlotCount;

    private void Count(double growth, double start, double duration)
    {
        if (start >= from)
        {
            _folds += double.IsFinite(growth) ? Elementary.Log(growth) : double.NaN;
            _duration += duration;
        }
    }

    /// <summary>Takes in an unknown's range over some steps from a time on.</summary>
    private void NoteMovement(int unknown, double start, (double Lowest, double Highest) range)
    {
        var slot = dynamics.Unknowns.SlotOf[unknown];
        _hasMoved[slot] |= range.Lowest != (_first[slot] ??= range.Lowest) || range.Highest != range.Lowest;
        if (start >= from)
        {
            var largest = Math.Max(-range.Lowest, range.Highest);
            ref var highest = ref _highest[start < Halfway ? 0 : 1][slot];
            highest = Math.Max(highest, dynamics.Unknowns.IsLevel(unknown) ? range.Highest : Elementary.Log(largest));
        }
    }
}

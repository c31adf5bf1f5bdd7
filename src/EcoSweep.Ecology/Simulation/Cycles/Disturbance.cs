using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// A small change of the state, which is carried through steps and events and scaled back to size 1 after each. Between those it
/// is kept by slot, since the unknowns may come, go and change their form.
/// </summary>
internal sealed class Disturbance(Workspace workspace, Dynamics dynamics)
{
    /// <summary>The size at which it is really added to a state, to see what events make of it.</summary>
    private const double TrialSize = 1e-6;

    /// <summary>The same for the step of a map, which has no error beyond rounding.</summary>
    private const double TwinSize = 1e-8;

    private readonly Unknowns _unknowns = dynamics.Unknowns;
    private readonly TangentMap _tangent = new(workspace, dynamics, [0], dynamics.Capacity);
    private readonly Block _units = workspace.Block(dynamics.Capacity);
    private readonly Block _before = workspace.Block(dynamics.Capacity);
    private readonly Block _trial = workspace.Block(dynamics.Capacity);
    private readonly Block _rates = workspace.Block(dynamics.Capacity);
    private readonly Block _isKept = workspace.Block(dynamics.Capacity);

    /// <summary>By slot: the change, and the sign of the level that it is a change of, or 0 for a value.</summary>
    private readonly (double Change, double Sign)[] _kept = new (double, double)[dynamics.Unknowns.Layout.SlotCount];

    private readonly double[] _largest = new double[dynamics.Unknowns.Layout.SlotCount];
    private Snapshot? _beforeEvents;

    /// <summary>The slots in which it is held at 0.</summary>
    public int[] LeftOut { get; set; } = [];

    /// <summary>Whether it had no entry to start in.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>Whether the last step is known to have been short enough for it.</summary>
    public bool IsLastStepChecked => _tangent.HasUsedTwins;

    private Block Changes => _tangent.Derivatives[0];

    /// <summary>Takes in a state before it starts, for the sizes of the values.</summary>
    public void Prepare(Block state) => FindUnits(state);

    /// <summary>Takes in the sizes that the values have had in a lane.</summary>
    public void Prepare(Lane lane)
    {
        for (var i = 0; i < lane.Count; i++)
        {
            var (lowest, highest) = lane.RangeOf(i);
            ref var largest = ref _largest[_unknowns.SlotOf[i]];
            largest = _unknowns.IsLevel(i) ? largest : Math.Max(largest, Math.Max(-lowest, highest));
        }
    }

    /// <summary>It starts uneven, so that it has a part in every mode. Clocks keep their time.</summary>
    public void Start(Block state)
    {
        FindUnits(state);
        for (var i = 0; i < _unknowns.Count; i++)
        {
            Changes[i] = _unknowns.SegmentOf(i).Quantity.IsClock ? 0 : _units[i] / (i + 1);
        }

        IsEmpty = Keep(state) == 0;
    }

    /// <returns>The factor by which it grew, and the largest change in any of its entries. NaN if it is lost.</returns>
    public (double Growth, double Change) Follow(Step step)
    {
        Load(step.Start);
        _before.CopyFrom(Changes, Padded(_unknowns.Count));
        if (!(dynamics is IMap map ? TryFollow(map, step) : _tangent.TryFollow(step, fraction: 1)))
        {
            return (double.NaN, double.NaN);
        }

        _before.Add(-1, Changes, Padded(_unknowns.Count));
        var growth = Keep(step.End);
        return (IsEmpty ? double.NaN : growth, SizeOf(_before));
    }

    /// <summary>For a lane to carry from a state on.</summary>
    public CarriedChange ToCarry(Block state)
    {
        Load(state);
        _isKept.First(_unknowns.Count).Fill(1);
        ClearLeftOut(_isKept);
        return new(Changes, _isKept);
    }

    /// <summary>Takes it back from a lane that has carried it to a state.</summary>
    /// <returns>The factor by which it grew. NaN if it is lost.</returns>
    public double TakeBack(Lane lane, Block state)
    {
        lane.ReadChanges(Changes);
        return IsEmpty ? double.NaN : Keep(state);
    }

    public void ExpectEvents(Stepper stepper) => _beforeEvents = _unknowns.Save(stepper.Time, stepper.State);

    /// <summary>
    /// A disturbed state may set an event off a little later. It goes on until then, and back again afterwards.
    /// </summary>
    /// <returns>The factor by which it grew. NaN if it is lost.</returns>
    public double FollowEvents(Stepper stepper, EventMonitor events)
    {
        var after = _unknowns.Save(stepper.Time, stepper.State);
        dynamics.Restore(_beforeEvents!, _before);
        var valuesBefore = _unknowns.ValuesOf(_before);
        Load(_before);
        dynamics.Rates(_before, _rates);
        var delay = DelayOf(events, stepper.Time);
        MoveTrial(TrialSize, delay);
        events.RepeatLast(_trial, stepper.Time + delay);
        var hasSameUnknowns = _unknowns.SlotOf.AsSpan(0, _unknowns.Count).SequenceEqual(after.Slots);
        dynamics.Restore(after, stepper.State);
        dynamics.Rates(stepper.State, _rates);
        for (var i = 0; i < _unknowns.Count; i++)
        {
            // A clock never forgets a disturbance, so one that was left alone must not get any from rounding.
            var slot = _unknowns.SlotOf[i];
            var runsOn = _unknowns.SegmentOf(i).Quantity.IsClock && stepper.State[i] == valuesBefore[slot];
            Changes[i] = runsOn ? _kept[slot].Change : (_trial[i] - stepper.State[i] - (delay * _rates[i])) / TrialSize;
        }

        return hasSameUnknowns && !IsEmpty ? Keep(stepper.State) : double.NaN;
    }

    /// <summary>Takes the step again from a disturbed state, with the same draws. No density moves by much of itself.</summary>
    private bool TryFollow(IMap map, Step step)
    {
        var largest = 0.0;
        for (var i = 0; i < _unknowns.Count; i++)
        {
            var unit = Math.Max(Math.Abs(step.Start[i]), _unknowns.SegmentOf(i).IsDensity ? 0 : 1e-3 * _units[i]);
            Changes[i] = unit > 0 ? Changes[i] : 0;
            largest = unit > 0 ? Math.Max(largest, Math.Abs(Changes[i]) / unit) : largest;
        }

        var size = largest > 0 ? TwinSize / largest : 1;
        _trial.CopyFrom(step.Start, Padded(_unknowns.Count));
        _trial.Add(size, Changes, Padded(_unknowns.Count));
        var isFinite = map.TryStep(_trial, step.StartTime, step.EndTime, _rates);
        for (var i = 0; i < _unknowns.Count; i++)
        {
            Changes[i] = (_rates[i] - step.End[i]) / size;
        }

        return isFinite;
    }

    /// <summary>The comparison that has set the events off is the one that is nearest in time to its turning.</summary>
    private double DelayOf(EventMonitor events, double time)
    {
        FindUnits(_before);
        var moment = TrialSize / SizeOf(_rates);
        var here = events.DistancesToLast(_before, time);
        if (here is [] || !(moment < time))
        {
            return 0;
        }

        MoveTrial(size: 0, moment);
        var later = events.DistancesToLast(_trial, time + moment);
        MoveTrial(TrialSize, duration: 0);
        var disturbed = events.DistancesToLast(_trial, time);
        var moving = Enumerable.Range(0, here.Length).Where(at => Math.Abs(later[at] - here[at]) > 0);
        return moving.OrderBy(at => Math.Abs(here[at] / (later[at] - here[at])))
            .Select(at => -moment * (disturbed[at] - here[at]) / (later[at] - here[at]))
            .FirstOrDefault();
    }

    private void MoveTrial(double size, double duration)
    {
        for (var i = 0; i < _unknowns.Count; i++)
        {
            _trial[i] = _before[i] + (size * Changes[i]) + (duration * _rates[i]);
        }
    }

    private void Load(Block state)
    {
        double[]? values = null;
        Changes.First(Padded(_unknowns.Count)).Clear();
        for (var i = 0; i < _unknowns.Count; i++)
        {
            var slot = _unknowns.SlotOf[i];
            var (change, sign) = _kept[slot];
            Changes[i] = (sign != 0, _unknowns.IsLevel(i)) switch
            {
                _ when change == 0 => 0,
                (true, true) => change * sign * _unknowns.SignOf(i),
                (true, false) => change * state[i],
                (false, true) => change / (values ??= _unknowns.ValuesOf(state))[slot],
                _ => change,
            };
        }
    }

    /// <returns>Its size before it was scaled back.</returns>
    private double Keep(Block state)
    {
        ClearLeftOut(Changes);
        FindUnits(state);
        var size = SizeOf(Changes);
        Array.Clear(_kept);
        for (var i = 0; size > 0 && i < _unknowns.Count; i++)
        {
            _kept[_unknowns.SlotOf[i]] = (Changes[i] / size, _unknowns.IsLevel(i) ? _unknowns.SignOf(i) : 0);
        }

        return size;
    }

    private void ClearLeftOut(Block byUnknown)
    {
        foreach (var slot in LeftOut)
        {
            if (_unknowns.UnknownAt[slot] is >= 0 and var unknown)
            {
                byUnknown[unknown] = 0;
            }
        }
    }

    /// <summary>
    /// A value counts against the largest that it has had, since one that passes 0 is not disturbed any the more for that.
    /// </summary>
    private void FindUnits(Block state)
    {
        for (var i = 0; i < _unknowns.Count; i++)
        {
            ref var largest = ref _largest[_unknowns.SlotOf[i]];
            largest = _unknowns.IsLevel(i) ? largest : Math.Max(largest, Math.Abs(state[i]));
            _units[i] = _unknowns.IsLevel(i) ? 1 : largest;
        }
    }

    private double SizeOf(Block changes)
    {
        var size = 0.0;
        for (var i = 0; i < _unknowns.Count; i++)
        {
            size = _units[i] > 0 ? Math.Max(size, Math.Abs(changes[i]) / _units[i]) : size;
        }

        return size;
    }
}

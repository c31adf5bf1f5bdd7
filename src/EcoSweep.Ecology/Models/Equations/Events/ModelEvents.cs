using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>The events of a model file, in one run. Each member of an event is one of its own here.</summary>
internal sealed class ModelEvents : EventMonitor
{
    /// <summary>Firings that follow each other within this share of the time passed are one chain.</summary>
    private const double ChainShare = 1e-12;

    private readonly EquationDynamics _dynamics;
    private readonly ExactValues _exact;
    private readonly CancellationToken _cancellation;

    /// <summary>In the order in which they happen at one time.</summary>
    private readonly (SizedEvent Event, int Member, Change Change)[] _all;

    /// <summary>For each entry of the schedule, and for each condition, its place among them.</summary>
    private readonly int[] _timed, _watched;

    private readonly RowReader _conditions;
    private readonly ConditionWatch _watch;
    private readonly double[] _row;
    private readonly PriorityQueue<int, int> _due = new();
    private readonly Dictionary<int, int> _firingsInChain = [];
    private readonly List<int> _taken = [];

    private Schedule? _schedule;
    private double _lastTime;
    private string? _fault;

    /// <summary>Since the start, or the last event.</summary>
    private bool _hasStepped;

    public ModelEvents(Workspace workspace, EquationDynamics dynamics, ExactValues exact, CancellationToken cancellation)
    {
        _dynamics = dynamics;
        _exact = exact;
        _cancellation = cancellation;
        _all =
        [
            .. from sized in dynamics.Memory.Sized.Events
               let change = new Change(dynamics, sized)
               from member in Enumerable.Range(0, sized.Members)
               select (sized, member, change),
        ];
        _timed = [.. Enumerable.Range(0, _all.Length).Where(at => _all[at].Event.Compiled.Source.IsTimed)];
        _watched = [.. Enumerable.Range(0, _all.Length).Except(_timed)];
        _conditions = new(dynamics, dynamics.Memory.Model.Events.Conditions);
        _watch = new(workspace, dynamics, _watched.Length, _conditions.Count, _conditions.Sample);
        _row = new double[_conditions.Count];
    }

    public override bool IsAnyAhead => _due.Count > 0 || _fault is not null || double.IsFinite(_schedule!.Next);

    public override bool WatchesState => _watched.Length > 0;

    public override double LastTime => _lastTime;

    /// <summary>Whether a change has set a density to 0 that its formula would have taken below.</summary>
    public bool HasHeldAtZero => Array.Exists(_all, each => each.Change.HasHeldAtZero);

    public override void Begin(IStepper stepper)
    {
        _schedule ??= ReadSchedule(stepper.State);
        _schedule.Restart();
        _lastTime = double.NegativeInfinity;
        _hasStepped = false;
        foreach (var (slot, value) in _exact.AtStart.Index())
        {
            _exact.AtLastEvents[slot] = _dynamics.Unknowns.UnknownAt[slot] < 0 ? double.NaN : value;
        }

        // What holds at the start has not turned true.
        ReadConditions(stepper);
        _due.Clear();
    }

    public override double NextStop(IStepper stepper) => _schedule!.Next;

    public override double? FindFirst(Step step)
    {
        _hasStepped = true;
        var fraction = WatchesState ? _watch.FindNext(step, from: 0) : null;
        if (fraction is not null)
        {
            QueueTurned(step.TimeAt(fraction.Value));
        }

        return fraction;
    }

    public override bool CanHappenAt(Block state, double time) =>
        IsAnyAhead || (WatchesState && _watch.WouldAnyTurnAt(state, time));

    public override Verdict AtStop(IStepper stepper)
    {
        if (stepper.Time >= _schedule!.Next)
        {
            _schedule.TakeNext(_taken);
            _taken.ForEach(entry => _due.Enqueue(_timed[entry], _timed[entry]));
        }

        var happens = _due.Count > 0 && stepper.Time < _dynamics.Settings.EndTime;
        if (happens)
        {
            FireAllDue(stepper);
            stepper.Restart(stepper.Time);
        }

        return _fault is not null ? Verdict.Stop(RunStatus.Failed, _fault) : happens ? Verdict.Changed : Verdict.GoOn;
    }

    private void FireAllDue(IStepper stepper)
    {
        var time = stepper.Time;
        if (time - _lastTime > ChainShare * time)
        {
            _firingsInChain.Clear();
        }

        if (_hasStepped)
        {
            Array.Fill(_exact.AtLastEvents, double.NaN);
        }

        _lastTime = time;
        _hasStepped = false;
        while (_fault is null && _due.TryDequeue(out var at, out _))
        {
            _cancellation.ThrowIfCancellationRequested();
            var (_, member, change) = _all[at];
            _firingsInChain[at] = _firingsInChain.GetValueOrDefault(at) + 1;
            if (_firingsInChain[at] > ModelLimits.FiringsAtOnce)
            {
                _fault = DescribeEndlessChain(time);
            }
            else if (change.Make(member, stepper.State, time, _exact.AtLastEvents) is { } fault)
            {
                _fault = $"The event {Spell(at)} {fault} at time {Value.Spell(time)}.";
            }
            else if (WatchesState)
            {
                ReadConditions(stepper);
            }
        }
    }

    private void ReadConditions(IStepper stepper)
    {
        _conditions.Sample(stepper.State, stepper.Time, _exact.AtLastEvents, _row);
        _watch.TakeIn(_row);
        QueueTurned(stepper.Time);
    }

    private void QueueTurned(double time)
    {
        foreach (var condition in _watch.Turned)
        {
            var at = _watched[condition];
            _due.Enqueue(at, at);
            if (double.IsNaN(_watch.Conditions[condition]))
            {
                _fault ??= $"The condition of the event {Spell(at)} is not a number at time {Value.Spell(time)}.";
            }
        }
    }

    /// <summary>The row has the first times of an event's members, then their periods, and then the next event.</summary>
    private Schedule ReadSchedule(Block state)
    {
        var row = new RowReader(_dynamics, _dynamics.Memory.Model.Events.Times).At(state, time: 0);
        var entries = new (double First, double Period)[_timed.Length];
        foreach (var (entry, at) in _timed.Index())
        {
            var (sized, member, _) = _all[at];
            var first = (2 * entry) - member;
            entries[entry] = (row[first], sized.Compiled.Source.Repeats ? row[first + sized.Members] : double.PositiveInfinity);
            if (double.IsNaN(entries[entry].First) || !(entries[entry].Period > 0))
            {
                var flaw = entries[entry].Period > 0 ? "time that is a number" : "period above 0";
                _fault ??= $"The event {Spell(at)} needs a {flaw}.";
            }
        }

        return new(entries, _dynamics.Settings.EndTime);
    }

    private string DescribeEndlessChain(double time)
    {
        var repeating = _firingsInChain.Where(each => each.Value > 1).Select(each => each.Key).Order();
        var names = repeating.Select(at => _all[at].Event.Compiled.Source.Spell()).Distinct();
        return $"An endless chain of events happens at time {Value.Spell(time)}: {string.Join(", ", names)}.";
    }

    private string Spell(int at)
    {
        var (sized, member, _) = _all[at];
        var source = sized.Compiled.Source.Spell();
        return sized.Compiled.Sets is [] ? source : _dynamics.Memory.Members.Spell($"{source} for ", sized.Compiled.Sets, member);
    }
}

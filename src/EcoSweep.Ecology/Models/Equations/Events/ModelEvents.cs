using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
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
    private readonly (CompiledEvent Event, int Member, Change Change)[] _all;

    /// <summary>For each entry of the schedule, and for each condition, its place among them.</summary>
    private readonly int[] _timed, _watched;

    private readonly RowReader _conditions;
    private readonly ConditionWatch _watch;
    private readonly double[] _row;
    private readonly PriorityQueue<int, int> _due = new();
    private readonly Dictionary<int, int> _firingsInChain = [];
    private readonly List<int> _taken = [];

    /// <summary>Those that happened at the last time, in their order.</summary>
    private readonly List<int> _fired = [];

    private Schedule? _schedule;
    private double _lastTime;
    private string? _fault;

    /// <summary>Since the start, or the last event.</summary>
    private bool _hasStepped;

    /// <summary>Whether a condition has cut the last step short.</summary>
    private bool _hasCutStep;

    public ModelEvents(Workspace workspace, EquationDynamics dynamics, ExactValues exact, CancellationToken cancellation)
    {
        _dynamics = dynamics;
        _exact = exact;
        _cancellation = cancellation;
        _all =
        [
            .. from compiled in dynamics.Memory.Model.Events.All
               let change = new Change(dynamics, compiled.Change)
               from member in Enumerable.Range(0, MembersOf(compiled))
               select (compiled, member, change),
        ];
        _timed = [.. Enumerable.Range(0, _all.Length).Where(at => _all[at].Event.Source.IsTimed)];
        _watched = [.. Enumerable.Range(0, _all.Length).Except(_timed)];
        _conditions = new(dynamics, dynamics.Memory.Model.Events.Conditions);
        _watch = new(workspace, dynamics, _watched.Length, _conditions.Count, _conditions.Sample);
        _row = new double[_conditions.Count];
    }

    public override bool IsAnyAhead => _due.Count > 0 || _fault is not null || double.IsFinite(_schedule!.Next);

    public override bool WatchesState => _watched.Length > 0;

    public override double LastTime => _lastTime;

    public override void Begin(IStepper stepper)
    {
        _schedule ??= ReadSchedule();
        _schedule.Restart();
        _lastTime = double.NegativeInfinity;
        _hasStepped = _hasCutStep = false;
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
        _hasCutStep = fraction is not null;
        if (fraction is not null)
        {
            QueueTurned(step.TimeAt(fraction.Value));
        }

        return fraction;
    }

    public override bool CanHappenAt(Block state, double time) =>
        IsAnyAhead || (WatchesState && _watch.WouldAnyTurnAt(state, time));

    public override void RepeatLast(Block state, double time)
    {
        double[] exact = [.. _exact.AtLastEvents.Select(_ => double.NaN)];
        _fired.ForEach(at => Fire(at, state, time, exact));
    }

    public override double[] DistancesToLast(Block state, double time) =>
        _hasCutStep ? _conditions.At(state, time)[_watched.Length..] : [];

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
        _fired.Clear();
        while (_fault is null && _due.TryDequeue(out var at, out _))
        {
            _cancellation.ThrowIfCancellationRequested();
            _fired.Add(at);
            _firingsInChain[at] = _firingsInChain.GetValueOrDefault(at) + 1;
            if (_firingsInChain[at] > ModelLimits.FiringsAtOnce)
            {
                _fault = DescribeEndlessChain(time);
            }
            else if (Fire(at, stepper.State, time, _exact.AtLastEvents) is { } fault)
            {
                _fault = $"The event {Spell(at)} {fault} at time {Value.Spell(time)}.";
            }
            else if (WatchesState)
            {
                ReadConditions(stepper);
            }
        }
    }

    private string? Fire(int at, Block state, double time, double[] exact)
    {
        var (compiled, member, change) = _all[at];
        _dynamics.Memory.ChooseMember(compiled.Change.Members, compiled.Sets, member);
        return change.Make(state, time, exact);
    }

    private int MembersOf(CompiledEvent compiled) => (int)_dynamics.Memory.Sized.MembersOf(compiled.Sets);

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
                var flaw = _conditions.Overreach is { } overreach ? $"fails because {overreach}" : "is not a number";
                _fault ??= $"The condition of the event {Spell(at)} {flaw} at time {Value.Spell(time)}.";
            }
        }
    }

    /// <summary>The row has the first times of an event's members, then their periods, and then the next event.</summary>
    private Schedule ReadSchedule()
    {
        var reader = new RowReader(_dynamics, _dynamics.Memory.Model.Events.Times);
        var row = reader.Constants();
        var entries = new (double First, double Period)[_timed.Length];
        foreach (var (entry, at) in _timed.Index())
        {
            var (compiled, member, _) = _all[at];
            var first = (2 * entry) - member;
            entries[entry] = (row[first], compiled.Source.Repeats ? row[first + MembersOf(compiled)] : double.PositiveInfinity);
            if (double.IsNaN(entries[entry].First) || !(entries[entry].Period > 0))
            {
                var need = entries[entry].Period > 0 ? "needs a time that is a number" : "needs a period above 0";
                var flaw = reader.Overreach is { } overreach ? $"fails because {overreach}" : need;
                _fault ??= $"The event {Spell(at)} {flaw}.";
            }
        }

        return new(entries, _dynamics.Settings.EndTime);
    }

    private string DescribeEndlessChain(double time)
    {
        var repeating = _firingsInChain.Where(each => each.Value > 1).Select(each => each.Key).Order();
        var names = repeating.Select(at => _all[at].Event.Source.Spell()).Distinct();
        return $"An endless chain of events happens at time {Value.Spell(time)}: {string.Join(", ", names)}.";
    }

    private string Spell(int at)
    {
        var (compiled, member, _) = _all[at];
        var source = compiled.Source.Spell();
        return compiled.Sets is [] ? source : _dynamics.Memory.Members.Spell($"{source} for ", compiled.Sets, member);
    }
}

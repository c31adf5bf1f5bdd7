using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>Sets off the events of a model file, in one pass through a run or a stage.</summary>
internal sealed class ModelEvents : EventMonitor
{
    /// <summary>Firings that follow each other within this share of the time passed are one chain.</summary>
    public const double ChainShare = 1e-12;

    private readonly EquationDynamics _dynamics;
    private readonly EventTable _table;
    private readonly ExactValues _exact;
    private readonly CancellationToken _cancellation;
    private readonly Schedule _schedule;
    private readonly RowReader _conditions;
    private readonly ConditionWatch _watch;
    private readonly Hazards? _hazards;
    private readonly EventBurst? _burst;
    private readonly double[] _row;
    private readonly PriorityQueue<int, int> _due = new();
    private readonly List<int> _taken = [];

    /// <summary>For each event, how often it has happened: in all, and in the present chain.</summary>
    private readonly (long All, int InChain)[] _firings;

    /// <summary>Those that have happened in the present chain, and those at the last time, in their order.</summary>
    private readonly List<int> _chain = [], _fired = [];

    private double _lastTime;
    private string? _fault;

    /// <summary>Since the start, or the last event.</summary>
    private bool _hasStepped;

    /// <summary>Whether a condition has cut the last step short.</summary>
    private bool _hasCutStep;

    public ModelEvents(
        Workspace workspace, EquationDynamics dynamics, EventTable table, ExactValues exact, CancellationToken cancellation)
    {
        _dynamics = dynamics;
        _table = table;
        _exact = exact;
        _cancellation = cancellation;
        _schedule = new(table.Times, dynamics.Settings.EndTime);
        _conditions = new(dynamics, dynamics.Memory.Model.Events.Conditions);
        _watch = new(workspace, dynamics, table.Watched.Length, _conditions.Count, _conditions.Sample);
        _hazards = table.Random is [] ? null : new(workspace, dynamics, table);
        _burst = _hazards is not null && !WatchesState && dynamics.Memory.Model.HasBursts ? new(dynamics, table, _hazards) : null;
        _row = new double[_conditions.Count];
        _firings = new (long, int)[table.All.Length];
    }

    public override bool IsAnyAhead => _due.Count > 0 || Fault is not null || AreAnyRandom || double.IsFinite(_schedule.Next);

    public override bool WatchesState => _table.Watched.Length > 0;

    public override bool AreAnyRandom => _hazards is not null;

    public override bool HasBursts => _burst is not null;

    public override double BurstsUntil => _schedule.Next;

    public override double LastTime => _lastTime;

    /// <summary>Whether one is still to come that happens only once.</summary>
    public bool IsAnySingleAhead => _schedule.HasSingleAhead;

    private string? Fault => _fault ?? _table.Fault ?? _hazards?.Fault;

    public override void Start(Stepper stepper)
    {
        _schedule.Restart(stepper.Time);
        _lastTime = double.NegativeInfinity;
        _hasStepped = _hasCutStep = false;
        _fault = null;
        Array.Clear(_firings);
        for (var slot = 0; slot < _exact.AtStart.Length; slot++)
        {
            var isExact = stepper.Time == 0 && _dynamics.Unknowns.UnknownAt[slot] >= 0;
            _exact.AtLastEvents[slot] = isExact ? _exact.AtStart[slot] : double.NaN;
        }

        foreach (var at in _table.Timed)
        {
            if (_table.All[at].Event.Source.Redrawn is not null)
            {
                Fire(at, stepper.State, stepper.Time);
            }
        }

        // What holds at the start has not turned true.
        ReadConditions(stepper);
        _due.Clear();
        _hazards?.Start();
    }

    public override double NextStop(Stepper stepper) =>
        _hazards is null || _dynamics.IsContinuous
            ? _schedule.Next
            : AtMost(_schedule.Next, _hazards.NextAtPresentRates(stepper.State, stepper.Time));

    public override void Narrow(Corridor corridor, Stepper stepper)
    {
    }

    public override void AfterLane(Lane lane) => _hasStepped = true;

    public override double? FindFirst(Step step)
    {
        _hasStepped = true;
        var atRandom = _hazards?.Find(step, to: 1);
        var turned = WatchesState ? _watch.FindNext(step, from: 0, to: atRandom ?? 1) : null;
        _hasCutStep = turned is not null && !step.IsDiscrete;
        if (turned is { } fraction)
        {
            QueueTurned(step.TimeAt(fraction));
            atRandom = fraction < (atRandom ?? 1) ? _hazards?.Find(step, to: fraction) : atRandom;
        }

        if (_hazards?.TakeStep() is { } due)
        {
            _due.Enqueue(due, due);
        }

        return turned ?? atRandom;
    }

    public override long MakeBurst(Stepper stepper, double until, long most)
    {
        var (count, time) = _burst!.Make(stepper.State, stepper.Time, until, most);
        if (count > 0)
        {
            EndChain();
            _lastTime = time;
            stepper.Restart(time);
        }

        return count;
    }

    public override bool CanHappenAt(Block state, double time) =>
        IsAnyAhead || (WatchesState && _watch.WouldAnyTurnAt(state, time));

    public override void RepeatLast(Block state, double time)
    {
        double[] exact = [.. _exact.AtLastEvents.Select(_ => double.NaN)];
        foreach (var at in _fired.Where(at => _table.All[at].Event.Source.Redrawn is null))
        {
            Make(at, state, time, exact);
        }
    }

    public override double[] DistancesToLast(Block state, double time) =>
        _hasCutStep ? _conditions.At(state, time)[_table.Watched.Length..] : [];

    public override Verdict AfterStep(Stepper stepper) =>
        _hazards?.Fault is { } fault ? Verdict.Stop(RunStatus.Failed, fault) : Verdict.GoOn;

    public override Verdict AtStop(Stepper stepper)
    {
        if (stepper.Time >= _schedule.Next)
        {
            _schedule.TakeNext(_taken);
            foreach (var entry in _taken)
            {
                _due.Enqueue(_table.Timed[entry], _table.Timed[entry]);
            }
        }

        var happens = _due.Count > 0 && stepper.Time < _dynamics.Settings.EndTime && Fault is null;
        if (happens)
        {
            FireAllDue(stepper);
            stepper.Restart(stepper.Time);
        }

        return Fault is { } fault ? Verdict.Stop(RunStatus.Failed, fault) : happens ? Verdict.Changed : Verdict.GoOn;
    }

    private void FireAllDue(Stepper stepper)
    {
        var time = stepper.Time;
        if (time - _lastTime > ChainShare * time)
        {
            EndChain();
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
            _chain.Add(at);
            _firings[at].All++;
            if (++_firings[at].InChain > ModelLimits.FiringsAtOnce)
            {
                _fault = DescribeEndlessChain(time);
            }
            else if (Fire(at, stepper.State, time) && WatchesState)
            {
                ReadConditions(stepper);
            }
        }
    }

    private void EndChain()
    {
        foreach (var at in _chain)
        {
            _firings[at].InChain = 0;
        }

        _chain.Clear();
    }

    /// <returns>False if it has failed.</returns>
    private bool Fire(int at, Block state, double time)
    {
        if (Make(at, state, time, _exact.AtLastEvents) is { } fault)
        {
            _fault ??= $"The event {_table.Spell(at)} {fault} at time {Value.Spell(time)}.";
        }

        return _fault is null;
    }

    private string? Make(int at, Block state, double time, double[] exact)
    {
        var (compiled, member, change) = _table.All[at];
        _dynamics.Memory.ChooseMember(compiled.Change.Members, compiled.Sets, member);
        return change.Make(state, time, exact, _dynamics.Memory.Clock.OfFiring(_table.Keys[at], _firings[at].All));
    }

    private void ReadConditions(Stepper stepper)
    {
        _conditions.Sample(stepper.State, stepper.Time, _exact.AtLastEvents, _row);
        _watch.TakeIn(_row);
        QueueTurned(stepper.Time);
    }

    private void QueueTurned(double time)
    {
        foreach (var condition in _watch.Turned)
        {
            var at = _table.Watched[condition];
            _due.Enqueue(at, at);
            if (double.IsNaN(_watch.Conditions[condition]))
            {
                var trouble = _conditions.Flaw is { } flaw ? $"fails because {flaw}" : "is not a number";
                _fault ??= $"The condition of the event {_table.Spell(at)} {trouble} at time {Value.Spell(time)}.";
            }
        }
    }

    private string DescribeEndlessChain(double time)
    {
        var repeating = Enumerable.Range(0, _firings.Length).Where(at => _firings[at].InChain > 1);
        var names = repeating.Select(at => _table.All[at].Event.Source.Spell()).Distinct();
        return $"An endless chain of events happens at time {Value.Spell(time)}: {string.Join(", ", names)}.";
    }
}

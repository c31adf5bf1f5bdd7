using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>Finds when each of some conditions first holds.</summary>
internal sealed class FirstTimes : Observer
{
    private readonly RowReader _reader;
    private readonly ExactValues _exact;
    private readonly ConditionWatch _watch;
    private readonly double[] _row;

    /// <summary>Up to when it has seen the run without a break; NaN after one.</summary>
    private double _seenUntil = double.NaN;

    public FirstTimes(Workspace workspace, EquationDynamics dynamics, CompiledStatistics statistics, ExactValues exact)
    {
        _reader = new(dynamics, statistics.Conditions);
        _exact = exact;
        _row = new double[_reader.Count];
        Times = new double[_reader.Starts[statistics.FirstTimes.Count]];
        Array.Fill(Times, double.PositiveInfinity);
        _watch = new(workspace, dynamics, Times.Length, _reader.Count, _reader.Sample);
    }

    /// <summary>Infinity for one that has not held, and NaN for one that may have held unseen.</summary>
    public double[] Times { get; }

    /// <summary>Whether one may have held in a time that it has not seen.</summary>
    public bool HasHole { get; private set; }

    /// <summary>Another that sees one period of the cycle, with what vanishes gone, and so tells what is still to come.</summary>
    public FirstTimes? OnCycle { get; init; }

    public RowReader Reader => _reader;

    public override bool IsNeeded => Times.Length > 0;

    public override void Begin(Stepper stepper)
    {
        Array.Fill(Times, double.PositiveInfinity);
        TakeIn(stepper.State, stepper.Time, _exact.AtStart);
    }

    public override void Forget() => _seenUntil = double.NaN;

    public override void AfterEvents(Stepper stepper) => TakeIn(stepper.State, stepper.Time, _exact.AtLastEvents);

    /// <summary>Once the run has gone round its cycle, only what vanishes can make anything new hold.</summary>
    public override Gap? PartNeeded(Gap gap) => !IsAnyOpenAt(gap.From.Time) ? null
        : gap.Cycle is { } cycle ? gap with { Until = Math.Min(gap.Until, cycle.Time + cycle.Period) }
        : gap;

    public override void MissRestOf(Gap gap, double time)
    {
        foreach (ref var first in Times.AsSpan())
        {
            HasHole |= first > time;
            first = first > time ? double.NaN : first;
        }
    }

    public override RunMonitor? ApproachNeeded(Block limit, double time)
    {
        _reader.Sample(limit, time, given: [], _row);
        var open = Enumerable.Range(0, Times.Length).Where(at => double.IsPositiveInfinity(Times[at]));
        int[] coming = [.. open.Where(at => Holds(_row[at]) || double.IsFinite(OnCycle!.Times[at]))];
        return coming is [] ? null : new StopWhenFound(Times, coming);
    }

    /// <summary>For a run that has lost its last unknown, after which no step shows the state.</summary>
    public void TakeInEnd(Block state, double time) => TakeIn(state, time, given: []);

    protected override void Observe(Step step)
    {
        if (!IsAnyOpenAt(step.StartTime))
        {
            return;
        }

        if (step.StartTime != _seenUntil)
        {
            TakeIn(step.Start, step.StartTime, given: []);
        }

        for (var from = 0.0; from < 1 && _watch.FindNext(step, from) is { } fraction; from = fraction)
        {
            NoteThoseHolding(step.TimeAt(fraction));
        }

        _seenUntil = step.EndTime;
    }

    private static bool Holds(double condition) => Math.Abs(condition) > 0;

    private bool IsAnyOpenAt(double time) => Array.Exists(Times, first => first > time);

    private void TakeIn(Block state, double time, ReadOnlySpan<double> given)
    {
        _reader.Sample(state, time, given, _row);
        _watch.TakeIn(_row);
        NoteThoseHolding(time);
        _seenUntil = time;
    }

    private void NoteThoseHolding(double time)
    {
        for (var at = 0; at < Times.Length; at++)
        {
            Times[at] = Holds(_watch.Conditions[at]) ? Math.Min(Times[at], time) : Times[at];
            _watch.IsIgnored[at] = !(Times[at] > time);
        }
    }

    private sealed class StopWhenFound(double[] times, int[] awaited) : RunMonitor
    {
        public override Verdict AfterStep(Stepper stepper) =>
            Array.TrueForAll(awaited, at => double.IsFinite(times[at])) ? Verdict.Stop(RunStatus.EndTime) : Verdict.GoOn;
    }
}

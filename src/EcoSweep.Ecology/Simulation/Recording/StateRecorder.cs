using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>Keeps the state at some times, from the interpolant of the step that passes each.</summary>
/// <param name="workspace">The run's memory.</param>
/// <param name="dynamics">Its equations.</param>
/// <param name="times">In ascending order, and none after the end time.</param>
/// <param name="describe">Gives the variables from the value in each slot. It need not set their time.</param>
internal sealed class StateRecorder(
    Workspace workspace, Dynamics dynamics, double[] times, Func<double[], IEnumerable<StateValues>> describe) : Observer
{
    private readonly Block _state = workspace.Block(dynamics.Capacity);
    private readonly double[]?[] _recorded = new double[times.Length][];
    private double _lastEvent;

    /// <summary>The first of the times that the steps have not passed.</summary>
    private int _next;

    /// <summary>Further numbers, which follow the slots in the row of a recorded time.</summary>
    public (int Count, TimedSampler Sample)? Formulas { get; init; }

    public override bool IsNeeded => times.Length > 0;

    public override double NextNeededTime => _next < times.Length ? Instants.Earliest(times[_next]) : double.PositiveInfinity;

    public override void Narrow(Corridor corridor, Stepper stepper) => _next = CountUpTo(Instants.Latest(stepper.Time));

    public override void Begin(Stepper stepper)
    {
        Array.Clear(_recorded);
        _lastEvent = double.NegativeInfinity;
        if (times is [var first, ..] && first == stepper.Time)
        {
            _recorded[0] = RowAt(stepper.State, first, zeros: []);
        }
    }

    public override void AfterEvents(Stepper stepper) => _lastEvent = Instants.Latest(stepper.Time);

    public override Gap? PartNeeded(Gap gap) =>
        CountUpTo(gap.Until) > CountUpTo(gap.From.Time) ? gap with { Until = times[CountUpTo(gap.Until) - 1] } : null;

    /// <summary>
    /// The outcome with all that was recorded, and the end. An equilibrium also stands for the times from then on.
    /// </summary>
    public Outcome OutcomeOf(Ending ending)
    {
        List<StateValues> states = [];
        var (isAnyMissing, hasEnd) = (false, false);
        for (var at = 0; at < times.Length; at++)
        {
            var time = times[at];
            var isAtEquilibrium = ending.Status == RunStatus.Equilibrium && time >= ending.Time && time > _lastEvent;
            var values = isAtEquilibrium ? RowAtEquilibrium(ending, time) : _recorded[at];
            isAnyMissing |= values is null && (time <= ending.Time || ending.Status == RunStatus.Cycle);
            if (!hasEnd && time > ending.Time)
            {
                Add(ending.Time, ending.Values);
            }

            if (values is not null)
            {
                Add(time, values);
            }
        }

        if (!hasEnd)
        {
            Add(ending.Time, ending.Values);
        }

        return ending.WithRemark(isAnyMissing ? Remarks.UnreachedTimes : null).ToOutcome() with { States = states };

        void Add(double time, double[] row)
        {
            hasEnd |= time == ending.Time;
            foreach (var variable in describe(row))
            {
                states.Add(variable with { Time = time });
            }
        }
    }

    protected override void Observe(Step step)
    {
        // What is recorded at an event's time is the state before it, however that time was rounded.
        var latest = Instants.Latest(step.EndTime);
        for (_next = CountUpTo(Instants.Latest(step.StartTime)); _next < times.Length && times[_next] <= latest; _next++)
        {
            var time = times[_next];
            var fraction = time >= step.EndTime ? 1 : (time - step.StartTime) / step.Length;
            var zeros = dynamics.Floor.ZerosAt(step, fraction);
            step.InterpolateClosely(fraction, _state);
            _recorded[_next] = RowAt(_state, time, zeros);
        }
    }

    private double[] RowAt(Block state, double time, double[] zeros)
    {
        var slotCount = dynamics.Unknowns.Layout.SlotCount;
        var row = new double[slotCount + (Formulas?.Count ?? 0)];
        dynamics.Unknowns.WriteValues(state, row);
        for (var slot = 0; slot < zeros.Length; slot++)
        {
            row[slot] = zeros[slot] == 0 ? 0 : row[slot];
        }

        Formulas?.Sample(state, time, zeros, row.AsSpan(slotCount));
        return row;
    }

    private double[] RowAtEquilibrium(Ending ending, double time)
    {
        if (Formulas is null)
        {
            return ending.Values;
        }

        ending.Last.State.CopyTo(_state.First(ending.Last.State.Length));
        return RowAt(_state, time, zeros: []);
    }

    private int CountUpTo(double time) => Array.BinarySearch(times, time) is var found && found >= 0 ? found + 1 : ~found;
}

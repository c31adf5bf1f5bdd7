using EcoSweep.Ecology.Simulation.Loop;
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
    private readonly bool[] _isLost = new bool[dynamics.Unknowns.Layout.SlotCount];

    public override bool IsNeeded => times.Length > 0;

    public override void Begin(IStepper stepper)
    {
        Array.Clear(_recorded);
        if (times is [var first, ..] && first == stepper.Time)
        {
            _recorded[0] = dynamics.Unknowns.ValuesOf(stepper.State);
        }
    }

    public override Gap? PartNeeded(Gap gap) =>
        CountUpTo(gap.Until) > CountUpTo(gap.From.Time) ? gap with { Until = times[CountUpTo(gap.Until) - 1] } : null;

    /// <summary>
    /// The outcome with all that was recorded, and the end. An equilibrium also stands for the times from then on.
    /// </summary>
    public Outcome OutcomeOf(Ending ending)
    {
        SortedList<double, double[]> rows = new(times.Length + 1);
        var isAnyMissing = false;
        foreach (var (time, recorded) in times.Zip(_recorded))
        {
            var values = ending.Status == RunStatus.Equilibrium && time >= ending.Time ? ending.Values : recorded;
            isAnyMissing |= values is null && (time <= ending.Time || ending.Status == RunStatus.Cycle);
            if (values is not null)
            {
                rows.Add(time, values);
            }
        }

        rows.TryAdd(ending.Time, ending.Values);
        return ending.WithRemark(isAnyMissing ? Remarks.UnreachedTimes : null).ToOutcome() with
        {
            States = [.. rows.SelectMany(row => describe(row.Value).Select(variable => variable with { Time = row.Key }))],
        };
    }

    protected override void Observe(Step step)
    {
        // What is recorded at an event's time is the state before it, however that time was rounded.
        var latest = Instants.Latest(step.EndTime);
        for (var at = CountUpTo(Instants.Latest(step.StartTime)); at < times.Length && times[at] <= latest; at++)
        {
            var fraction = times[at] >= step.EndTime ? 1 : (times[at] - step.StartTime) / step.Length;
            _recorded[at] = ValuesAt(step, fraction);
        }
    }

    /// <summary>A population is removed at the end of its last step, but is recorded as 0 from where it met the floor.</summary>
    private double[] ValuesAt(Step step, double fraction)
    {
        step.InterpolateClosely(fraction, _state);
        var values = dynamics.Unknowns.ValuesOf(_state);
        if (dynamics.Floor.FindLosses(step, fraction, _isLost))
        {
            values = [.. values.Select((value, slot) => _isLost[slot] ? 0 : value)];
            Array.Clear(_isLost);
        }

        return values;
    }

    private int CountUpTo(double time) => Array.BinarySearch(times, time) is var found && found >= 0 ? found + 1 : ~found;
}

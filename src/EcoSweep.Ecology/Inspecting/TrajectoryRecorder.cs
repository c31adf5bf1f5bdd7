using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Inspecting;

/// <summary>Keeps a run's course: its steps, and points of the interpolant where those are far apart in log time.</summary>
internal sealed class TrajectoryRecorder(
    Workspace workspace,
    Dynamics dynamics,
    Func<double[], IEnumerable<(string Species, double[] Values)>> describe) : Observer
{
    private const double LargestRatio = 1.1;

    /// <summary>Of a cycle that the run itself has not reached, this many periods are drawn, each with this many steps.</summary>
    private const int PeriodsShown = 5, StepsInPeriod = 64;

    private readonly Block _state = workspace.Block(dynamics.Capacity);
    private readonly List<double> _skips = [];
    private readonly List<double> _events = [];
    private List<TrajectoryRow[]> _times = [];
    private int _stepsPerTime = 1;
    private long _steps;
    private double _lastTime;

    /// <summary>Beyond this, the course is thinned.</summary>
    public int MostTimes { get; init; } = 4000;

    public override void Begin(Stepper stepper)
    {
        _times.Clear();
        _skips.Clear();
        _events.Clear();
        _stepsPerTime = 1;
        _steps = 0;
        _lastTime = stepper.Time;
        Keep(stepper.Time, stepper.State);
    }

    public override void AfterEvents(Stepper stepper)
    {
        _events.Add(stepper.Time);
        if (_events.Count < MostTimes / 2)
        {
            Keep(stepper.Time, stepper.State);
        }
    }

    /// <summary>Skipped rounds stay blank. The course goes on to the time at which the search found its cycle.</summary>
    public override Gap? PartNeeded(Gap gap)
    {
        if (gap.Cycle is not { } cycle)
        {
            return null;
        }

        var shown = PeriodsShown * cycle.Period;
        var from = cycle.Time - gap.From.Time > 2 * shown ? cycle.Last with { Time = cycle.Time - shown } : gap.From;
        return new(from, cycle.Time, Math.Min(gap.LongestStep, cycle.Period / StepsInPeriod));
    }

    protected override void Observe(Step step)
    {
        if (step.StartTime > _lastTime)
        {
            _skips.Add(_lastTime);
        }

        // A long run is thinned, but its latest step always stays.
        if (_steps++ % _stepsPerTime != 0)
        {
            _times.RemoveAt(_times.Count - 1);
        }

        _lastTime = step.EndTime;
        var latest = step.IsDiscrete ? 0 : step.EndTime / Math.Sqrt(LargestRatio);
        for (var time = step.StartTime * LargestRatio; time > 0 && time < latest; time *= LargestRatio)
        {
            step.InterpolateClosely((time - step.StartTime) / step.Length, _state);
            Keep(time, _state);
        }

        Keep(step.EndTime, step.End);
        if (_times.Count > MostTimes)
        {
            Thin(step.EndTime);
        }
    }

    public Trajectory ToTrajectory(IReadOnlyList<string> columns) =>
        new(columns, [.. _times.SelectMany(rows => rows)]) { Skips = [.. _skips], Events = [.. _events] };

    private static bool IsFarFromNeighbour(TrajectoryRow[] rows, TrajectoryRow[] before) =>
        rows.Length > 0 && rows[0].Time > before[0].Time * Math.Sqrt(LargestRatio);

    /// <summary>
    /// Drops every other time, unless too many lie far apart. Half are then kept, by time and by its logarithm.
    /// </summary>
    private void Thin(double now)
    {
        var last = _times.Count - 1;
        var thinned = _times.Where((rows, at) => at % 2 == 0 || at == last || IsFarFromNeighbour(rows, _times[at - 1])).ToList();
        if (thinned.Count < 0.9 * MostTimes)
        {
            _times = thinned;
            _stepsPerTime *= 2;
            return;
        }

        var span = Elementary.Log(now / _times.First(rows => rows is [{ Time: > 0 }, ..])[0].Time);
        var between = _times[1..last].Where(rows => rows is [{ Time: > 0 }, ..]);
        _times = [_times[0], .. between.DistinctBy(rows => Math.Floor(PlaceOf(rows[0].Time) * MostTimes / 4)), _times[last]];

        double PlaceOf(double time) => (time / now) + (Elementary.Log(time / now) / span);
    }

    private void Keep(double time, Block state)
    {
        var rows = describe(dynamics.Unknowns.ValuesOf(state));
        _times.Add([.. rows.Select(row => new TrajectoryRow(time, row.Species, row.Values))]);
    }
}

using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Inspecting;

/// <summary>Keeps a run's course: its steps, and points of the interpolant where those are far apart in log time.</summary>
internal sealed class TrajectoryRecorder(
    Workspace workspace,
    IDynamics dynamics,
    Func<double[], IEnumerable<(string Species, double[] Values)>> describe)
{
    private const double LargestRatio = 1.1;

    private readonly Block _state = workspace.Block(dynamics.System.Dimension);
    private readonly Block _natural = workspace.Block(dynamics.System.Dimension);
    private readonly List<double> _skips = [];
    private List<TrajectoryRow[]> _times = [];
    private int _stepsPerTime = 1;
    private double _lastTime;

    /// <summary>Beyond this, the course is thinned.</summary>
    public int MostTimes { get; init; } = 4000;

    public void Observe(StiffIntegrator integrator)
    {
        if (integrator.Steps == 0)
        {
            // The run may be starting for the second time.
            _times.Clear();
            _skips.Clear();
            _stepsPerTime = 1;
        }

        var start = integrator.Time - integrator.LastLength;
        if (start - _lastTime > 1e-9 * integrator.Time)
        {
            _skips.Add(_lastTime);
        }

        _lastTime = integrator.Time;
        for (
            var time = start * LargestRatio;
            integrator.Steps > 1 && time < integrator.Time / Math.Sqrt(LargestRatio);
            time *= LargestRatio)
        {
            integrator.Interpolate((time - start) / integrator.LastLength, _state);
            Keep(time, _state);
        }

        // A long run is thinned, but its latest step always stays.
        if (integrator.Steps > 0 && (integrator.Steps - 1) % _stepsPerTime != 0)
        {
            _times.RemoveAt(_times.Count - 1);
        }

        Keep(integrator.Time, integrator.State);
        if (_times.Count > MostTimes)
        {
            var last = _times.Count - 1;
            _times = [.. _times.Where((rows, at) => at % 2 == 0 || at == last || IsFarFromNeighbour(rows, _times[at - 1]))];
            _stepsPerTime *= 2;
        }
    }

    public Trajectory ToTrajectory(IReadOnlyList<string> columns) =>
        new(columns, [.. _times.SelectMany(rows => rows)]) { Skips = _skips };

    private static bool IsFarFromNeighbour(TrajectoryRow[] rows, TrajectoryRow[] before) =>
        rows.Length > 0 && rows[0].Time > before[0].Time * Math.Sqrt(LargestRatio);

    private void Keep(double time, Block state)
    {
        dynamics.ToNatural(state, _natural);
        _times.Add([
            .. describe(_natural.First(dynamics.System.Dimension).ToArray())
                .Select(row => new TrajectoryRow(time, row.Species, row.Values)),
        ]);
    }
}

using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Scheduling;

/// <summary>The real scheduler under simulated nodes, whose time is a number.</summary>
public sealed class ForecastTests
{
    private const double Tick = 0.01;

    [Fact]
    public void Cells_that_differ_a_hundredfold_in_cost_mislead_it_at_no_time()
    {
        var random = new Random(1);

        AssertNearTruth(
            Simulate(TestWorkload.Of(36, 40), series => (series < 27 ? 0.01 : 1) * (0.5 + random.NextDouble()), new Machine(2)));
    }

    [Fact]
    public void Nor_do_costly_checks()
    {
        var workload = new TestWorkload(TestWorkload.NewSeries(20, 50)) { CheckSeriesCount = 10 };

        AssertNearTruth(Simulate(workload, series => series < 10 ? 0.1 : 0.27, new Machine(2)));
    }

    [Fact]
    public void Nor_do_runs_of_a_minute_on_many_threads() =>
        AssertNearTruth(Simulate(TestWorkload.Of(20, 8), series => 50 + series, new Machine(16)));

    [Fact]
    public void Nor_does_an_overhead_that_is_larger_than_the_runs() =>
        AssertNearTruth(Simulate(TestWorkload.Of(10, 200), _ => 0.01, new Machine(1) { Overhead = 0.03 }));

    [Fact]
    public void Time_spent_waiting_for_workers_does_not_count()
    {
        var estimates = Simulate(TestWorkload.Of(10, 20), _ => 0.1, new Machine(2) { Arrival = 600 });

        Assert.All(estimates.Where(estimate => estimate.Time < 600), estimate => Assert.Null(estimate.Left));
        AssertNearTruth(estimates, from: 602);
    }

    [Fact]
    public void It_follows_the_workers_that_are_there_now()
    {
        var slow = new Machine(2) { Slowness = 3 };

        AssertNearTruth(Simulate(TestWorkload.Of(10, 200), _ => 0.1, slow, new Machine(4) { Departure = 25 }), from: 26);
        AssertNearTruth(Simulate(TestWorkload.Of(10, 200), _ => 0.1, new Machine(1), new Machine(6) { Arrival = 20 }), from: 21);
    }

    /// <summary>Within a quarter, from a fifth of the time or from a given one, up to four fifths of what is then left.</summary>
    private static void AssertNearTruth(List<(double Time, double? Left)> estimates, double? from = null)
    {
        var end = estimates[^1].Time;
        var (first, last) = (from ?? (0.2 * end), end - (0.2 * (end - (from ?? 0))));
        var middle = estimates.FindAll(estimate => estimate.Time >= first && estimate.Time <= last);

        Assert.NotEmpty(middle);
        Assert.All(middle, estimate => Assert.InRange(estimate.Left.Value / (end - estimate.Time), 0.75, 1.25));
    }

    private static List<(double Time, double? Left)> Simulate(
        TestWorkload workload, Func<int, double> costOf, params Machine[] machines)
    {
        var ledger = new RunLedger(workload, new Dictionary<RunId, StatusCode>());
        var scheduler = new Scheduler(ledger, leaseTime: TimeSpan.FromSeconds(1), backupAfter: TimeSpan.FromDays(1));
        var present = new Dictionary<Machine, SimulatedNode>();
        List<(double, double?)> estimates = [];
        for (var step = 0; Enumerable.Range(0, ledger.SeriesCount).Any(series => ledger.CountOpen(series) > 0); step++)
        {
            var now = step * Tick;
            foreach (var machine in machines)
            {
                if (now >= machine.Departure && present.Remove(machine, out var leaving))
                {
                    scheduler.Leave(leaving.Holder);
                }
                else if (now >= machine.Arrival && now < machine.Departure)
                {
                    present.TryAdd(machine, new(machine, scheduler, run => costOf(ledger.Locate(run).Series)));
                    present[machine].Work(now, isReportDue: step % 50 == 0);
                }
            }

            var left = scheduler.Forecast.TimeLeft([.. present.Values.Select(node => node.Holder)], TimeSpan.FromSeconds(now));
            estimates.Add((now, left?.TotalSeconds));
        }

        return estimates;
    }

    private sealed record Machine(int Threads)
    {
        public double Slowness { get; init; } = 1;

        /// <summary>What each run takes beside its measured time.</summary>
        public double Overhead { get; init; }

        public double Arrival { get; init; }

        public double Departure { get; init; } = double.PositiveInfinity;
    }

    private sealed class SimulatedNode(Machine machine, Scheduler scheduler, Func<int, double> costOf)
    {
        private readonly List<int> _waiting = [];
        private readonly List<(int Run, double Seconds, double End)> _begun = [];

        public LeaseHolder Holder => field ??= scheduler.Join(machine.Threads);

        public void Work(double now, bool isReportDue)
        {
            bool IsFinished((int, double, double End) run) => run.End <= now + (Tick / 2);
            if (isReportDue || _waiting.Count == 0)
            {
                _begun.FindAll(IsFinished).ForEach(run => scheduler.Complete(Holder, run.Run, run.Seconds));
                _begun.RemoveAll(IsFinished);
                var lease = scheduler.Assign(Holder, isIdle: _begun.Count == 0, TimeSpan.FromSeconds(now));
                _waiting.RemoveAll(lease.Withdrawn.Contains);
                _waiting.AddRange(lease.Runs);
            }

            while (_waiting is [var next, ..] && _begun.Count(run => !IsFinished(run)) < machine.Threads)
            {
                var seconds = costOf(next) * machine.Slowness;
                _begun.Add((next, seconds, now + seconds + machine.Overhead));
                _waiting.RemoveAt(0);
            }
        }
    }
}

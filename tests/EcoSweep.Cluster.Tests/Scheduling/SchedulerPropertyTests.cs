using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Scheduling;

public sealed class SchedulerPropertyTests
{
    [Fact]
    public void Under_random_joins_losses_faults_delays_and_duplicates_every_run_is_recorded_exactly_once()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var chaos = new Chaos(new Random(seed));
            for (var step = 0; step < 600; step++)
            {
                chaos.Step();
            }

            chaos.Settle();
            Assert.True(chaos.Ledger.IsComplete, $"seed {seed} left runs undone");
            Assert.True(chaos.Recorded.Order().SequenceEqual(chaos.Expected), $"seed {seed} recorded a run twice or never");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Runs_that_differ_a_thousandfold_end_within_a_few_long_runs_of_a_perfect_split(int seed)
    {
        const int Nodes = 8, Longest = 2000;
        var random = new Random(seed);

        // The costly runs come last, when leases have grown to fit the cheap ones.
        int[] milliseconds = [.. Enumerable.Repeat(2, 40_000),
            .. Enumerable.Range(0, 300).Select(_ => random.Next(1000, Longest))];
        var ledger = new RunLedger(TestWorkload.Of(milliseconds.Length, 1), new Dictionary<RunId, StatusCode>());
        var scheduler = new Scheduler(ledger, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(2));
        var nodes = new PriorityQueue<(LeaseHolder Holder, List<int> Queue, int? Running), int>(
            Enumerable.Range(0, Nodes).Select(_ => ((scheduler.Join(1), new List<int>(), (int?)null), 0)));
        var now = 0;
        while (!ledger.IsComplete && nodes.TryDequeue(out var node, out now))
        {
            if (node.Running is { } run && scheduler.Complete(node.Holder, run, milliseconds[run] / 1000.0) is not null)
            {
                ledger.CountStored(run, TestExecutor.Success);
            }

            Follow(node.Queue, scheduler.Assign(node.Holder, node.Queue.Count == 0, TimeSpan.FromMilliseconds(now)));
            int? next = node.Queue.Count > 0 ? node.Queue[0] : null;
            node.Queue.RemoveRange(0, Math.Min(1, node.Queue.Count));
            nodes.Enqueue(node with { Running = next }, now + (next is null ? 500 : milliseconds[next.Value]));
        }

        Assert.InRange(now, milliseconds.Sum() / Nodes, (milliseconds.Sum() / Nodes) + (2 * Longest));
    }

    private static void Follow(List<int> queue, Lease lease)
    {
        queue.RemoveAll(lease.Withdrawn.Contains);
        queue.AddRange(lease.Runs);
        queue.Sort();
    }

    /// <summary>Nodes that come and go, and a network that holds results back, reorders them and repeats them.</summary>
    private sealed class Chaos
    {
        private readonly Random _random;
        private readonly Scheduler _scheduler;
        private readonly List<(LeaseHolder Holder, List<int> Queue)> _nodes = [];
        private readonly List<(LeaseHolder From, int Run, bool IsFault)> _inFlight = [];
        private TimeSpan _now;

        public Chaos(Random random)
        {
            _random = random;
            var workload = new TestWorkload(
                [.. Enumerable.Range(0, random.Next(1, 30)).Select(_ =>
                    new WorkSeries((ulong)random.Next(20), random.Next(1, 4), random.Next(8)))]);
            Ledger = new RunLedger(workload, new Dictionary<RunId, StatusCode>());
            _scheduler = new Scheduler(Ledger, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(2));
            Expected = [.. workload.Runs.Select(run => run.Value).Distinct().Order()];
        }

        public RunLedger Ledger { get; }

        public List<ulong> Expected { get; }

        public List<ulong> Recorded { get; } = [];

        public void Step()
        {
            _now += TimeSpan.FromSeconds(_random.NextDouble());
            var choice = _nodes.Count == 0 ? 0 : _random.Next(100);
            var node = _nodes.ElementAtOrDefault(_random.Next(_nodes.Count));
            switch (choice)
            {
                case < 7:
                    _nodes.Add((_scheduler.Join(_random.Next(5)), []));
                    break;
                case < 12:
                    _nodes.Remove(node);
                    Record(_scheduler.Lose(node.Holder));
                    break;
                case < 13:
                    _nodes.Remove(node);
                    _scheduler.Leave(node.Holder);
                    break;
                case < 40:
                    Ask(node);
                    break;
                case < 70 when node.Queue.Count > 0:
                    _inFlight.Add((node.Holder, node.Queue[0], IsFault: _random.Next(5) == 0));
                    node.Queue.RemoveAt(0);
                    break;
                case >= 70 when _inFlight.Count > 0:
                    var index = _random.Next(_inFlight.Count);
                    Deliver(_inFlight[index]);
                    _inFlight.RemoveRange(index, _random.Next(4) == 0 ? 0 : 1);
                    break;
            }
        }

        /// <summary>The trouble ends. Time stands still, so no backup copy can hide a run that was forgotten.</summary>
        public void Settle()
        {
            _nodes.Add((_scheduler.Join(1), []));
            _inFlight.ForEach(Deliver);
            for (var round = 0; round < 1000 && !Ledger.IsComplete; round++)
            {
                foreach (var node in _nodes)
                {
                    Ask(node);
                    node.Queue.ForEach(run => Deliver((node.Holder, run, false)));
                    node.Queue.Clear();
                }
            }
        }

        private void Ask((LeaseHolder Holder, List<int> Queue) node)
        {
            var lease = _scheduler.Assign(node.Holder, isIdle: node.Queue.Count == 0, _now);
            Assert.All(lease.Runs, run => Assert.True(Ledger.IsOpen(run)));
            Follow(node.Queue, lease);
            Assert.True(!lease.IsIsolated || node.Queue.Count == 1);
        }

        private void Deliver((LeaseHolder From, int Run, bool IsFault) report)
        {
            var isNew = report.IsFault
                ? _scheduler.Fault(report.From, report.Run) == FaultVerdict.GiveUp
                : _scheduler.Complete(report.From, report.Run, Math.Pow(10, -3 * _random.NextDouble())) is not null;
            Record(isNew ? report.Run : null);
        }

        private void Record(int? run)
        {
            if (run is { } position)
            {
                Recorded.Add(Ledger.Run(position).Value);
                Ledger.CountStored(position, TestExecutor.Success);
            }
        }
    }
}

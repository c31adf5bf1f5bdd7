using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Scheduling;

public sealed class SchedulerTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Theory]
    [InlineData(1e-6, LeaseHolder.MostRuns)]
    [InlineData(0.01, 202)]
    [InlineData(60, 4)]
    public void Leases_grow_to_a_seconds_work(double seconds, int expected)
    {
        var scheduler = For(100_000);
        var node = scheduler.Join(threads: 2);
        IReadOnlyList<int> runs = [];
        for (var round = 0; round < 6; round++)
        {
            runs.ToList().ForEach(run => scheduler.Complete(node, run, seconds));
            runs = Assign(scheduler, node).Runs;
        }

        Assert.InRange(runs.Count, expected - 1, expected);
    }

    [Fact]
    public void An_idle_node_takes_the_far_end_of_anothers_backlog()
    {
        var scheduler = For(8);
        var (early, late) = (scheduler.Join(4), scheduler.Join(2));
        Assign(scheduler, early);

        Assert.Equal([6, 7], Assign(scheduler, late).Runs);
        Assert.Equal([6, 7], Assign(scheduler, early).Withdrawn);
    }

    [Fact]
    public void A_frozen_nodes_runs_are_repeated_elsewhere_and_its_late_results_are_dropped()
    {
        var scheduler = For(1);
        var (frozen, healthy) = (scheduler.Join(1), scheduler.Join(1));
        Assign(scheduler, frozen);

        Assert.Empty(scheduler.Assign(healthy, isIdle: true, Second).Runs);
        Assert.Equal([0], scheduler.Assign(healthy, isIdle: true, 2 * Second).Runs);
        Assert.Equal(1, scheduler.Complete(healthy, 0, 1));
        Assert.Null(scheduler.Complete(frozen, 0, 1));
    }

    [Fact]
    public void A_run_that_kills_every_node_is_given_up_and_its_neighbours_keep_all_their_attempts()
    {
        const int Killer = 5;
        var scheduler = For(40);
        Dictionary<int, int> attempts = [];
        List<int> givenUp = [];
        var deaths = 0;
        for (var node = scheduler.Join(4); Assign(scheduler, node).Runs is [_, ..] runs;)
        {
            if (runs.Contains(Killer))
            {
                givenUp.AddRange(scheduler.Lose(node) is { } run ? [run] : []);
                (node, deaths) = (scheduler.Join(4), deaths + 1);
                continue;
            }

            runs.ToList().ForEach(run => attempts.Add(run, scheduler.Complete(node, run, 1).Value));
        }

        Assert.Equal([Killer], givenUp);
        Assert.Equal(3 + Scheduler.MostAttempts, deaths);
        Assert.Equal(Enumerable.Repeat(1, 39), attempts.Values);
    }

    [Fact]
    public void Nodes_that_hand_their_work_back_never_make_a_run_a_suspect()
    {
        var scheduler = For(2);
        for (var i = 0; i < 10; i++)
        {
            var node = scheduler.Join(1);
            Assert.Equal([0, 1], Assign(scheduler, node).Runs);
            scheduler.Leave(node);
        }
    }

    [Fact]
    public void A_node_without_workers_gets_nothing()
    {
        var scheduler = For(5);

        Assert.Empty(Assign(scheduler, scheduler.Join(0)).Runs);
    }

    private static Lease Assign(Scheduler scheduler, LeaseHolder node) => scheduler.Assign(node, isIdle: true, TimeSpan.Zero);

    private static Scheduler For(int runs) =>
        new(new RunLedger(TestWorkload.Of(1, runs), new Dictionary<RunId, StatusCode>()), Second, 2 * Second);
}

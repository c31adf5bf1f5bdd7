using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Working;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Working;

public sealed class RunQueueTests : IDisposable
{
    private readonly WorkerSlot _first = new(), _second = new();

    public void Dispose()
    {
        _first.Dispose();
        _second.Dispose();
    }

    [Fact]
    public void A_worker_with_runs_in_hand_leaves_one_for_each_of_the_others()
    {
        var queue = QueueOf(runs: 7, threads: 3);

        Assert.Equal([0, 1, 2, 3, 4], TakeAll(queue, _first).Select(job => job.Position));
        Assert.Equal([5], TakeAll(queue, _second).Select(job => job.Position));
        Assert.Equal((7, 0), queue.Load);
    }

    [Fact]
    public void Runs_that_hung_together_are_not_blamed_and_come_again_one_at_a_time()
    {
        var queue = QueueOf(runs: 3, threads: 1);
        var hung = TakeAll(queue, _first);

        queue.GiveUp(_first, "too long");
        queue.Finish(_first, hung[0], new RunResult(TestExecutor.Success, 1, "", []), seconds: 0);

        Assert.Equal((3, 0), queue.Load);
        Assert.True(Assert.Single(TakeAll(queue, _second)) is { IsAlone: true, Position: 0 });

        queue.GiveUp(_second, "too long");

        Assert.True(Assert.Single(queue.Collect()) is { IsFault: true, Position: 0, Result.Message: "too long" });
        Assert.Equal((2, 0), queue.Load);
    }

    private static RunQueue QueueOf(int runs, int threads)
    {
        var queue = new RunQueue(threads);
        queue.Enqueue(new Orders(1, [], [new Slice(0, new WorkSeries(1, 1, runs), [], [])]), [new Recipe([], [])]);
        return queue;
    }

    private static List<Job> TakeAll(RunQueue queue, WorkerSlot slot)
    {
        List<Job> jobs = [];
        while (queue.Take(slot) is { } job)
        {
            jobs.Add(job);
        }

        return jobs;
    }
}

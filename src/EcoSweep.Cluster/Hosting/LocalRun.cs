using Akka.Actor;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Working;

namespace EcoSweep.Cluster.Hosting;

/// <summary>A campaign in one process. It opens no socket, unless to its store.</summary>
internal sealed class LocalRun(CoordinatorSetup setup) : CampaignRun(setup)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    private bool _hasHeldLock;

    protected override async Task<HostOutcome> HostAsync(Task<WorkerHost> startingWorkers, CancellationToken stop)
    {
        using var writerLock = Setup.Store.Guard(Setup.Store.TryLock);
        if (writerLock is null && !_hasHeldLock)
        {
            throw InUse();
        }

        if (writerLock is null)
        {
            // After an outage, the server may take a while to notice that this process's old session is dead.
            await Waits.PauseAsync(RetryInterval, stop);
            return HostOutcome.MustRestart;
        }

        _hasHeldLock = true;
        await using var host = await ActorHost.StartAsync(
            Setup.Node.Settings.Hocon(), builder => JournalPlugin.Add(builder, Setup.Store));
        var completion = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var coordinator = host.System.ActorOf(Coordinator.Props(Setup, completion), "coordinator");
        Contact = coordinator;
        var workers = await startingWorkers;
        workers.Connect(coordinator);

        await Waits.AnyAsync(stop, completion.Task, workers.Outcome, writerLock.Lost);
        if (completion.Task.IsCompleted)
        {
            await completion.Task;
            return HostOutcome.Completed;
        }

        if (workers.Outcome.IsCompleted)
        {
            return await OutcomeOfAsync(workers);
        }

        if (writerLock.Lost.Exception is { } lost)
        {
            throw Setup.Store.Explain(lost);
        }

        return await StopAsync(workers, coordinator, completion.Task);
    }

    /// <summary>The results that the workers still deliver may be the last that the campaign lacks.</summary>
    private static async Task<HostOutcome> StopAsync(WorkerHost workers, IActorRef coordinator, Task completion)
    {
        await Task.WhenAny(workers.LeaveAsync(), completion);
        await Task.WhenAny(StopCoordinatorAsync(coordinator), completion);
        if (!completion.IsCompleted)
        {
            return HostOutcome.Stopped;
        }

        await completion;
        return HostOutcome.Completed;
    }
}

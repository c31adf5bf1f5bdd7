using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Nodes;

namespace EcoSweep.Cluster.Hosting;

/// <summary>A campaign in one process. It opens no socket, unless to its store.</summary>
internal sealed class LocalRun(CoordinatorSetup setup) : CampaignRun(setup)
{
    private bool _hasWritten;

    protected override async Task<bool?> ServeAsync(Task<Crew> crew, CancellationToken stop)
    {
        using var writerLock = Setup.Store.Guard(Setup.Store.TryLock);
        if (writerLock is null)
        {
            // After an outage, the server may take a while to notice that this process's old session is dead.
            return !_hasWritten ? throw InUse() : await Waits.PauseAsync(TimeSpan.FromSeconds(1), stop) ? null : false;
        }

        _hasWritten = true;
        await using var host = await ActorHost.StartAsync(
            Setup.Node.Settings.Hocon(), builder => JournalPlugin.Add(builder, Setup.Store));
        var outcome = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var coordinator = Contact = host.System.ActorOf(Coordinator.Props(Setup, outcome), "coordinator");
        var workers = await crew;
        workers.Connect(coordinator);

        await Waits.AnyAsync(stop, outcome.Task, workers.Outcome, writerLock.Lost);
        if (outcome.Task.IsCompleted)
        {
            await outcome.Task;
            return true;
        }

        if (workers.Outcome.IsCompleted)
        {
            return await workers.Outcome;
        }

        if (writerLock.Lost.Exception is { } lost)
        {
            throw Setup.Store.Explain(lost);
        }

        await Task.WhenAny(workers.LeaveAsync(), outcome.Task);
        await Task.WhenAny(StopCoordinatorAsync(coordinator), outcome.Task);
        if (outcome.Task.IsCompleted)
        {
            await outcome.Task;
        }

        return outcome.Task.IsCompleted;
    }
}

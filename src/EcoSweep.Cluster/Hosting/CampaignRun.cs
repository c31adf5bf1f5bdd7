using System.Diagnostics;
using Akka.Actor;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Working;
using EcoSweep.Contracts;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Hosting;

/// <summary>A campaign as one coordinator's process runs it, alone or in a cluster.</summary>
internal abstract class CampaignRun(CoordinatorSetup setup)
{
    protected static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private StatusAnswer? _lastStatus;

    protected CoordinatorSetup Setup => setup;

    /// <summary>The active coordinator, or the way to it, when there is one.</summary>
    protected IActorRef? Contact { get; set; }

    /// <summary>What this process tells the active coordinator of its own campaign. Empty if there is no other.</summary>
    protected virtual string Design => "";

    /// <summary>The current progress, or the last known when the coordinator does not answer. Null until it first has.</summary>
    public async Task<Progress?> ProgressAsync(bool bySeries = false)
    {
        if (Contact is { } contact
            && await contact.TryAskAsync<StatusAnswer>(new StatusQuery(bySeries), AnswerTimeout) is { } answer)
        {
            _lastStatus = answer;
            return answer.Progress;
        }

        return _lastStatus?.Progress;
    }

    /// <summary>
    /// Returns true when every run has a result, and false when it was stopped before that. The store must be prepared.
    /// </summary>
    public async Task<bool> RunAsync(CancellationToken stop)
    {
        var startingWorkers = Task.Run(() => WorkerHost.StartAsync(setup.Node, Design), CancellationToken.None);
        try
        {
            HostOutcome outcome;
            do
            {
                outcome = await HostUntilOutageAsync(startingWorkers, stop);
            }
            while (outcome == HostOutcome.MustRestart && !stop.IsCancellationRequested);

            return outcome == HostOutcome.Completed;
        }
        finally
        {
            var workers = await startingWorkers;
            await workers.DisposeAsync();
        }
    }

    /// <summary>Starts an actor system for the coordinator, connects the workers to it, and waits for its end.</summary>
    protected abstract Task<HostOutcome> HostAsync(Task<WorkerHost> startingWorkers, CancellationToken stop);

    /// <summary>The workers have ended, by themselves or because they were told to.</summary>
    protected static async Task<HostOutcome> OutcomeOfAsync(WorkerHost workers) =>
        await workers.Outcome == WorkerOutcome.CampaignEnded ? HostOutcome.Completed : HostOutcome.Stopped;

    protected static Task StopCoordinatorAsync(IActorRef coordinator) =>
        coordinator.TryAskAsync<Coordinator.Stop>(new Coordinator.Stop(), StopTimeout);

    protected BadInputException InUse() => new(
        $"The journal {setup.Store.Name} is in use by another ecosweep run. Wait for that one, or rename this campaign.");

    private async Task<HostOutcome> HostUntilOutageAsync(Task<WorkerHost> startingWorkers, CancellationToken stop)
    {
        var attempt = Stopwatch.StartNew();
        try
        {
            return await HostAsync(startingWorkers, stop);
        }
        catch (StoreException error) when (setup.Store.IsOutage(error))
        {
            setup.Outage.NoteFailure(error.Message, attempt.Elapsed);
            await WaitForStoreAsync(error, stop);
            return HostOutcome.MustRestart;
        }
        finally
        {
            Contact = null;
        }
    }

    private async Task WaitForStoreAsync(StoreException failure, CancellationToken stop)
    {
        while (!setup.Outage.IsPastPatience)
        {
            var waiting = Stopwatch.StartNew();
            try
            {
                if (await Waits.PauseAsync(setup.Outage.Pause, stop))
                {
                    setup.Store.Prepare();
                }

                return;
            }
            catch (StoreException error) when (setup.Store.IsOutage(error))
            {
                failure = error;
                setup.Node.Log.Debug("The store is still away. {Reason:l}", error.Message);
            }
            finally
            {
                setup.Outage.NoteWait(waiting.Elapsed);
            }
        }

        throw new StoreException(
            $"Giving up: nothing could be stored within ecosweep.store-patience. {failure.Message}", failure);
    }
}

using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Membership;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Security;
using EcoSweep.Cluster.Working;

namespace EcoSweep.Cluster.Hosting;

/// <summary>A coordinator's process in a cluster. The singleton runs on the oldest one, and the others stand by.</summary>
/// <param name="setup">What to coordinate.</param>
/// <param name="listening">The addresses and the access file by which nodes reach it.</param>
/// <param name="writeFinalTables">
/// Called in the active coordinator's process while it still answers, so that watchers hear of the end only once it returns.
/// It returns false if there was no time for them.
/// </param>
internal sealed class ClusterRun(CoordinatorSetup setup, Listening listening, Func<bool> writeFinalTables)
    : CampaignRun(setup)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(250);

    private readonly CoordinatorJoiner _joiner = new(setup, listening);
    private bool _hasJoinedBefore;
    private bool _wasCutOffWhileActive;

    /// <summary>Where this process stands, in order of precedence.</summary>
    private enum State
    {
        /// <summary>The coordinator in this process has every result, or has failed.</summary>
        CoordinatorFinished,

        /// <summary>A signal came, or the time limit is near.</summary>
        StopRequested,

        /// <summary>The singleton runs here. Silence then means only that it replays a long journal, or says goodbye.</summary>
        Coordinating,

        /// <summary>The active coordinator has told this process that the campaign has ended, or has refused it.</summary>
        WorkersFinished,

        /// <summary>The cluster has removed this member or its singleton, or the active coordinator is silent.</summary>
        CutOff,

        StandingBy,
    }

    protected override string Design => HasStandbys ? Setup.Design : "";

    private bool HasStandbys => listening.Access.HasStandbys;

    protected override async Task<HostOutcome> HostAsync(Task<WorkerHost> startingWorkers, CancellationToken stop)
    {
        if (!_hasJoinedBefore && !HasStandbys && Setup.Store.HasWriter())
        {
            throw InUse();
        }

        if (_wasCutOffWhileActive)
        {
            _wasCutOffWhileActive = false;
            await _joiner.GiveWayAsync(stop);
        }

        _hasJoinedBefore = true;
        var singleton = new SingletonState();
        await using var member = await _joiner.JoinAsync(singleton, stop);
        if (member is null)
        {
            return HostOutcome.Stopped;
        }

        try
        {
            var workers = await startingWorkers;
            Contact = member.Link;
            workers.Connect(member.Link);
            var outcome = await WaitForOutcomeAsync(member, workers, singleton, stop);
            if (outcome == HostOutcome.Completed)
            {
                new EndMarker(listening.AccessPath).Write();
                await AnnounceFinalTablesAsync(singleton);
            }

            return outcome;
        }
        finally
        {
            singleton.End();
        }
    }

    private async Task AnnounceFinalTablesAsync(SingletonState singleton)
    {
        if (singleton.Coordinator is { } coordinator && writeFinalTables())
        {
            await coordinator.TryAskAsync<Coordinator.TablesWritten>(new Coordinator.TablesWritten(), AnswerTimeout);
        }
    }

    private static State StateOf(ClusterMember member, WorkerHost workers, SingletonState singleton, CancellationToken stop)
    {
        if (singleton.Completion.Task.IsCompleted)
        {
            return State.CoordinatorFinished;
        }

        if (stop.IsCancellationRequested)
        {
            return State.StopRequested;
        }

        if (singleton.IsRunningHere && !member.Cluster.IsTerminated && !workers.Outcome.IsFaulted)
        {
            return State.Coordinating;
        }

        if (workers.Outcome.IsCompleted)
        {
            return State.WorkersFinished;
        }

        return singleton.Ended.IsCompleted || member.CutOff.IsCompleted ? State.CutOff : State.StandingBy;
    }

    private async Task<HostOutcome> WaitForOutcomeAsync(
        ClusterMember member, WorkerHost workers, SingletonState singleton, CancellationToken stop)
    {
        while (true)
        {
            switch (StateOf(member, workers, singleton, stop))
            {
                case State.StandingBy:
                    await Waits.AnyAsync(stop, singleton.Completion.Task, singleton.Ended, workers.Outcome, member.CutOff);
                    break;
                case State.Coordinating:
                    await Waits.AnyAsync(stop, singleton.Completion.Task, Task.Delay(CheckInterval, CancellationToken.None));
                    break;
                case State.CoordinatorFinished:
                    await singleton.Completion.Task;
                    return HostOutcome.Completed;
                case State.WorkersFinished:
                    return await OutcomeOfAsync(workers);
                case State.StopRequested:
                    return await StopAsync(member, workers, singleton);
                case State.CutOff:
                    Setup.Node.Log.Warning("Cut off from the other coordinators; joining the cluster afresh");
                    _wasCutOffWhileActive = singleton.Coordinator is not null;
                    return HostOutcome.MustRestart;
            }
        }
    }

    /// <summary>The results that the workers still deliver may be the last that the campaign lacks.</summary>
    private async Task<HostOutcome> StopAsync(ClusterMember member, WorkerHost workers, SingletonState singleton)
    {
        await workers.LeaveAsync();
        if (singleton.Coordinator is { } coordinator)
        {
            await StopCoordinatorAsync(coordinator);
        }

        if (HasStandbys)
        {
            await member.LeaveAsync();
        }

        if (singleton.Completion.Task.IsCompleted)
        {
            await singleton.Completion.Task;
            return HostOutcome.Completed;
        }

        return workers.Outcome.IsCompleted ? await OutcomeOfAsync(workers) : HostOutcome.Stopped;
    }
}

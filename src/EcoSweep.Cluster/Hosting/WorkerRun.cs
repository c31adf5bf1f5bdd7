using System.Diagnostics;
using EcoSweep.Cluster.Membership;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Security;
using EcoSweep.Cluster.Working;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Hosting;

/// <summary>A worker process: it waits for a coordinator, works for it, and joins again whenever it is cut off.</summary>
internal sealed class WorkerRun(Node node, AccessFile access, string accessPath, Endpoint? listen = null)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Longer than standby coordinators take to found a cluster.</summary>
    private static readonly TimeSpan LongestJoin = TimeSpan.FromMinutes(1);

    private AccessFile _access = access;

    /// <summary>
    /// The time of the latest attempts, in which a coordinator passed the handshake and did not let this node in.
    /// </summary>
    private TimeSpan _unanswered;

    /// <summary>Returns true when the campaign has ended, and false when this node stopped before that.</summary>
    public async Task<bool> RunAsync(CancellationToken stop)
    {
        using var watching = new CancellationTokenSource();
        var ended = new EndMarker(accessPath).WaitAsync(watching.Token);
        await using var workers = await WorkerHost.StartAsync(node);
        try
        {
            for (var patience = TimeSpan.MaxValue; await FindCoordinatorAsync(patience, ended, stop) is { } route;)
            {
                var attempt = Stopwatch.StartNew();
                await using var member = await JoinAsync(route);
                workers.Connect(member.Link);
                await Waits.AnyAsync(stop, workers.Outcome, member.CutOff, ended);
                if (stop.IsCancellationRequested)
                {
                    await workers.LeaveAsync();
                    await member.LeaveAsync();
                }

                if (workers.Outcome.IsCompleted)
                {
                    return await workers.Outcome == WorkerOutcome.CampaignEnded;
                }

                if (member.CutOff.IsCompleted && !stop.IsCancellationRequested && !ended.IsCompleted)
                {
                    await NoteCutOffAsync(member.HasJoined, attempt.Elapsed, stop);
                }

                patience = node.Settings.WorkerPatience;
            }

            return ended.IsCompleted;
        }
        finally
        {
            await watching.CancelAsync();
        }
    }

    /// <exception cref="ClusterException">Joining has failed for so long that it will go on failing.</exception>
    private async Task NoteCutOffAsync(bool hadJoined, TimeSpan attempt, CancellationToken stop)
    {
        if (hadJoined || await Handshake.FindRouteAsync(_access, _access.Coordinators, stop) is null)
        {
            _unanswered = TimeSpan.Zero;
            node.Log.Warning("Lost touch with the coordinator; finished runs are kept until it is back");
            return;
        }

        if (_unanswered == TimeSpan.Zero)
        {
            node.Log.Warning("{Reason:l}", Handshake.WhyUnanswered(_access));
        }

        _unanswered += attempt;
        if (_unanswered > LongestJoin || _unanswered > node.Settings.WorkerPatience)
        {
            throw new ClusterException($"Giving up. {Handshake.WhyUnanswered(_access)}.");
        }
    }

    private async Task<string?> FindCoordinatorAsync(TimeSpan patience, Task ended, CancellationToken stop)
    {
        var waiting = Stopwatch.StartNew();
        for (var isFirstTry = true; !ended.IsCompleted && !stop.IsCancellationRequested; isFirstTry = false)
        {
            Reload();
            if (await Handshake.FindRouteAsync(_access, _access.Coordinators, stop) is { } route)
            {
                return route.ToString();
            }

            if (waiting.Elapsed > patience)
            {
                node.Log.Warning("Giving up: no coordinator has answered within ecosweep.worker-patience");
                break;
            }

            if (isFirstTry)
            {
                node.Log.Information("Waiting for a coordinator at {Addresses:l}", string.Join(" or ", _access.Coordinators));
            }

            await Waits.PauseAsync(RetryInterval, stop);
        }

        return null;
    }

    private async Task<ClusterMember> JoinAsync(string route)
    {
        var bound = listen is null ? new Endpoint(route, 0) : (listen with { Port = 0 }).Reserve() with { Port = listen.Port };
        var publicHost = listen is { IsWildcard: false } ? listen.Host : route;
        var host = await Network.StartAsync(
            node.Settings.Hocon("worker.conf", "cluster.conf"), _access, bound, publicHost, node.Log);
        var member = new ClusterMember(host, node, _access);
        member.Cluster.JoinSeedNodes(_access.Coordinators.Select(Network.AddressOf));
        return member;
    }

    /// <summary>A coordinator that restarts on another machine rewrites the file.</summary>
    private void Reload()
    {
        try
        {
            _access = AccessFile.Load(accessPath);
        }
        catch (BadInputException error)
        {
            node.Log.Debug("Keeping the access file as it was last read: {Reason:l}", error.Message);
        }
    }
}

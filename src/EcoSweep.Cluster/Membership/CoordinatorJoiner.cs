using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Security;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Membership;

/// <summary>Makes a coordinator's process a member: of the cluster that is there, or else of a new one.</summary>
internal sealed class CoordinatorJoiner(CoordinatorSetup setup, Listening listening)
{
    private static readonly TimeSpan JoinTimeout = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(250);

    private readonly List<Endpoint> _others = [.. listening.Access.Coordinators.Where(other => other != listening.Public)];

    /// <summary>
    /// Standby coordinators come up one at a time, under a lock in the store. Each founds a cluster only if nobody writes the
    /// journal. So they may start in any order, and the last one alive carries on alone. Null if it is stopped while it waits.
    /// </summary>
    public async Task<ClusterMember?> JoinAsync(SingletonState singleton, CancellationToken stop)
    {
        if (!listening.Access.HasStandbys)
        {
            return await FoundClusterAsync(singleton);
        }

        using var foundingLock = await WaitForFoundingLockAsync(stop);
        if (foundingLock is null)
        {
            return null;
        }

        var isAlone = await IsAloneAsync(stop);
        if (setup.Store.HasWriter())
        {
            var member = await StartMemberAsync(singleton);
            member.Cluster.JoinSeedNodes(_others.Select(Network.AddressOf));
            return member;
        }

        return isAlone ? await FoundClusterAsync(singleton) : await JoinOrFoundClusterAsync(singleton, stop);
    }

    /// <summary>
    /// For the active coordinator, once it has been cut off. Two others may be together beyond a split, with the workers. They
    /// get the time that they need to miss it, or it would take the journal back and keep it from them until the split heals.
    /// </summary>
    public async Task GiveWayAsync(CancellationToken stop)
    {
        if (_others.Count < 2)
        {
            return;
        }

        var waiting = Stopwatch.StartNew();
        while (waiting.Elapsed < setup.Node.Settings.TakeoverTimeout && !stop.IsCancellationRequested && await IsAloneAsync(stop))
        {
            await Waits.PauseAsync(RetryInterval, stop);
        }
    }

    private async Task<bool> IsAloneAsync(CancellationToken stop) =>
        await Handshake.FindRouteAsync(listening.Access, _others, stop) is null;

    private async Task<WriterLock?> WaitForFoundingLockAsync(CancellationToken stop)
    {
        var store = (PostgresStore)setup.Store;
        do
        {
            if (store.Guard(store.TryLockFounding) is { } foundingLock)
            {
                return foundingLock;
            }
        }
        while (await Waits.PauseAsync(RetryInterval, stop));

        return null;
    }

    private async Task<ClusterMember> FoundClusterAsync(SingletonState singleton)
    {
        var member = await StartMemberAsync(singleton);
        member.Cluster.Join(member.Cluster.SelfAddress);
        return member;
    }

    /// <summary>A node that is first among its own seeds founds a cluster if none of the others is in one.</summary>
    private async Task<ClusterMember> JoinOrFoundClusterAsync(SingletonState singleton, CancellationToken stop)
    {
        var member = await StartMemberAsync(singleton);
        member.Cluster.JoinSeedNodes(_others.Prepend(listening.Public).Select(Network.AddressOf));
        var isUp = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        member.Cluster.RegisterOnMemberUp(() => isUp.TrySetResult());
        await Waits.AnyAsync(stop, isUp.Task, Task.Delay(JoinTimeout, stop));
        return member;
    }

    private async Task<ClusterMember> StartMemberAsync(SingletonState singleton)
    {
        var host = await Network.StartAsync(
            setup.Node.Settings.Hocon("coordinator.conf", "cluster.conf"),
            listening.Access,
            listening.Bound,
            listening.Public.Host,
            setup.Node.Log,
            builder => JournalPlugin.Add(builder, setup.Store));
        var settings = ClusterSingletonManagerSettings.Create(host.System).WithRole(Network.CoordinatorRole);
        host.System.ActorOf(
            ClusterSingletonManager.Props(Props.Create<CoordinatorSingleton>(setup, singleton), PoisonPill.Instance, settings),
            Network.ManagerName);
        return new ClusterMember(host, setup.Node, listening.Access);
    }
}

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

        var others = listening.Access.Coordinators.Where(other => other != listening.Public).ToList();
        var isAlone = await Handshake.FindRouteAsync(listening.Access, others, stop) is null;
        if (setup.Store.HasWriter())
        {
            var member = await StartMemberAsync(singleton);
            member.Cluster.JoinSeedNodes(others.Select(Network.AddressOf));
            return member;
        }

        return isAlone ? await FoundClusterAsync(singleton) : await JoinOrFoundClusterAsync(singleton, others, stop);
    }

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
    private async Task<ClusterMember> JoinOrFoundClusterAsync(
        SingletonState singleton, List<Endpoint> others, CancellationToken stop)
    {
        var member = await StartMemberAsync(singleton);
        member.Cluster.JoinSeedNodes(others.Prepend(listening.Public).Select(Network.AddressOf));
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

using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Security;

namespace EcoSweep.Cluster.Membership;

/// <summary>
/// One life of a node in the cluster. Akka never readmits a removed member, so the next life is a new actor system.
/// </summary>
internal sealed class ClusterMember : IAsyncDisposable
{
    private static readonly TimeSpan LeaveTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Time for a last message to get from an actor to the socket.</summary>
    private static readonly TimeSpan FlushTime = TimeSpan.FromMilliseconds(150);

    private readonly TaskCompletionSource _cutOff = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ActorHost _host;
    private bool _hasJoined;

    public ClusterMember(ActorHost host, Node node, AccessFile access)
    {
        _host = host;
        Cluster = Akka.Cluster.Cluster.Get(host.System);
        Cluster.RegisterOnMemberUp(() => _hasJoined = true);
        Cluster.RegisterOnMemberRemoved(() => _cutOff.TrySetResult());
        var singleton = host.System.ActorOf(ClusterSingletonProxy.Props(
            "/user/" + Network.ManagerName, ClusterSingletonProxySettings.Create(host.System).WithRole(Network.CoordinatorRole)));
        var patience = access.HasStandbys ? node.Settings.TakeoverTimeout : node.Settings.CoordinatorTimeout;
        Link = host.System.ActorOf(
            Props.Create<CoordinatorLink>(new ICanTell[] { singleton }, patience, _cutOff, node.Log), "link");
    }

    public Akka.Cluster.Cluster Cluster { get; }

    /// <summary>Whether a cluster has ever let it in.</summary>
    public bool HasJoined => _hasJoined || !Cluster.State.Members.IsEmpty;

    public IActorRef Link { get; }

    /// <summary>The cluster has removed this member, or the coordinator has long been silent.</summary>
    public Task CutOff => _cutOff.Task;

    /// <summary>
    /// Tells the others at once. Akka's graceful leaving would wait for every unreachable member to be dealt with.
    /// </summary>
    public Task LeaveAsync()
    {
        Cluster.Down(Cluster.SelfAddress);
        return Task.WhenAny(CutOff, Task.Delay(LeaveTimeout));
    }

    public async ValueTask DisposeAsync()
    {
        await Task.Delay(FlushTime);
        await _host.DisposeAsync();
    }
}

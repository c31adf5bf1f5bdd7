using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Membership;

/// <summary>
/// The cluster singleton. It takes the journal's lock, starts the same coordinator as a local run does, and tells it when the
/// cluster removes a member. The lock is what keeps two coordinators from writing when a partition leaves each a cluster.
/// </summary>
internal sealed class CoordinatorSingleton(CoordinatorSetup setup, SingletonState singleton) : UntypedActor
{
    /// <summary>Longer than the server takes to drop a silent holder.</summary>
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(15);

    private readonly Dictionary<IActorRef, IActorRef> _proxies = [];
    private IActorRef _coordinator = ActorRefs.Nobody;

    protected override void PreStart() => Self.Tell(new StartCoordinator());

    protected override void PostStop()
    {
        Akka.Cluster.Cluster.Get(Context.System).Unsubscribe(Self);
        singleton.End();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case StartCoordinator:
                RunTask(StartCoordinatorAsync);
                break;
            case Packet when !_coordinator.IsNobody():
                ProxyFor(Sender).Tell(message);
                break;
            case ClusterEvent.MemberRemoved removed:
                foreach (var proxy in _proxies.Where(proxy => proxy.Key.Path.Address == removed.Member.Address))
                {
                    _coordinator.Tell(new Coordinator.ContactLost(proxy.Value));
                }

                break;
            case ProxyStopped stopped:
                _proxies.Remove(stopped.Remote);
                break;
        }
    }

    private async Task StartCoordinatorAsync()
    {
        try
        {
            var waiting = Stopwatch.StartNew();
            while (!await Task.Run(() => singleton.TryLock(setup.Store)))
            {
                if (waiting.Elapsed > LockPatience || singleton.Ended.IsCompleted)
                {
                    setup.Node.Log.Warning("Another coordinator, out of this one's reach, is writing the journal");
                    Context.Stop(Self);
                    return;
                }

                await Task.Delay(TimeSpan.FromMilliseconds(500));
            }
        }
        catch (StoreException error)
        {
            singleton.Completion.TrySetException(error);
            return;
        }

        _coordinator = Context.ActorOf(Coordinator.Props(setup, singleton.Completion), "coordinator");
        singleton.Coordinator = _coordinator;
        Akka.Cluster.Cluster.Get(Context.System).Subscribe(Self, typeof(ClusterEvent.MemberRemoved));
    }

    private IActorRef ProxyFor(IActorRef remote)
    {
        if (!_proxies.TryGetValue(remote, out var proxy))
        {
            _proxies[remote] = proxy = Context.ActorOf(Props.Create<RemoteNodeProxy>(remote, _coordinator));
            Context.WatchWith(proxy, new ProxyStopped(remote));
        }

        return proxy;
    }

    private sealed record StartCoordinator;

    private sealed record ProxyStopped(IActorRef Remote);
}

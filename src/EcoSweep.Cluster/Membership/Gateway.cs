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
internal sealed class Gateway(CoordinatorSetup setup, Term term) : UntypedActor
{
    /// <summary>Longer than the server takes to drop a silent holder.</summary>
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(15);

    private readonly Dictionary<IActorRef, IActorRef> _peers = [];
    private IActorRef _coordinator = ActorRefs.Nobody;

    protected override void PreStart() => Self.Tell(new TakeOffice());

    protected override void PostStop()
    {
        Akka.Cluster.Cluster.Get(Context.System).Unsubscribe(Self);
        term.End();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case TakeOffice:
                RunTask(TakeOfficeAsync);
                break;
            case Packet when !_coordinator.IsNobody():
                PeerFor(Sender).Tell(message);
                break;
            case ClusterEvent.MemberRemoved removed:
                foreach (var peer in _peers.Where(peer => peer.Key.Path.Address == removed.Member.Address))
                {
                    _coordinator.Tell(new Coordinator.ContactLost(peer.Value));
                }

                break;
            case PeerStopped stopped:
                _peers.Remove(stopped.Remote);
                break;
        }
    }

    private async Task TakeOfficeAsync()
    {
        try
        {
            var waiting = Stopwatch.StartNew();
            while (!await Task.Run(() => term.TryLock(setup.Store)))
            {
                if (waiting.Elapsed > LockPatience || term.Ended.IsCompleted)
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
            term.Outcome.TrySetException(error);
            return;
        }

        _coordinator = Context.ActorOf(Coordinator.Props(setup, term.Outcome), "coordinator");
        term.Coordinator = _coordinator;
        Akka.Cluster.Cluster.Get(Context.System).Subscribe(Self, typeof(ClusterEvent.MemberRemoved));
    }

    private IActorRef PeerFor(IActorRef remote)
    {
        if (!_peers.TryGetValue(remote, out var peer))
        {
            _peers[remote] = peer = Context.ActorOf(Props.Create<Peer>(remote, _coordinator));
            Context.WatchWith(peer, new PeerStopped(remote));
        }

        return peer;
    }

    private sealed record TakeOffice;

    private sealed record PeerStopped(IActorRef Remote);
}

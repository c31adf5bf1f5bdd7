using Akka.Actor;
using Akka.Remote;
using EcoSweep.Cluster.Protocol;
using Serilog;

namespace EcoSweep.Cluster.Membership;

/// <summary>
/// Carries messages between local actors and the coordinator, wherever that runs. It completes <c>silenced</c> when the
/// coordinator has said nothing for too long.
/// </summary>
internal sealed class CoordinatorLink(
    IReadOnlyList<ICanTell> routes, TimeSpan patience, TaskCompletionSource silenced, ILogger log) : UntypedActor, IWithTimers
{
    private const int MostAskers = 32;
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(500);

    private readonly Packetizer _packetizer = Packetizer.For(Context.System);
    private readonly List<(IActorRef Asker, bool BySeries)> _askers = [];
    private IActorRef _pool = ActorRefs.Nobody;
    private Address? _coordinator;
    private StatusAnswer? _finalStatus;

    /// <summary>
    /// Counted in ticks, so that time for which this process was paused or starved is not held against the other.
    /// </summary>
    private TimeSpan _silence;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);
        Context.System.EventStream.Subscribe(Self, typeof(ThisActorSystemQuarantinedEvent));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case StatusQuery { BySeries: false } when _finalStatus is not null:
                Sender.Tell(_finalStatus);
                break;
            case StatusQuery query:
                _askers.RemoveRange(0, Math.Max(0, _askers.Count - MostAskers));
                _askers.Add((Sender, query.BySeries));
                Send(query);
                break;
            case IWireMessage question:
                _pool = Sender;
                Send(question);
                break;
            case Packet packet:
                _silence = TimeSpan.Zero;
                NoteCoordinator(Sender.Path.Address);
                Deliver(packet);
                break;
            case Tick when (_silence += TickInterval) > patience:
            case ThisActorSystemQuarantinedEvent quarantine when quarantine.RemoteAddress == _coordinator:
                silenced.TrySetResult();
                break;
        }
    }

    private void Send(IWireMessage question)
    {
        foreach (var packet in _packetizer.Pack(question))
        {
            foreach (var route in routes)
            {
                route.Tell(packet, Self);
            }
        }
    }

    private void Deliver(Packet packet)
    {
        IWireMessage? answer;
        try
        {
            answer = _packetizer.Unpack(packet);
        }
        catch (InvalidDataException error)
        {
            answer = Refused.Incompatible(error.Message);
        }

        if (answer is StatusAnswer { Progress.HasFinalTables: true } status)
        {
            _finalStatus = status;
        }

        if (answer is StatusAnswer or Refused)
        {
            var hasSeries = answer is not StatusAnswer { Progress.DoneBySeries.Count: 0 };
            _askers.FindAll(asker => hasSeries || !asker.BySeries).ForEach(asker => asker.Asker.Tell(answer));
            _askers.RemoveAll(asker => hasSeries || !asker.BySeries);
        }

        if (answer is not (null or StatusAnswer))
        {
            _pool.Tell(answer);
        }
    }

    private void NoteCoordinator(Address address)
    {
        if (address == _coordinator)
        {
            return;
        }

        if (address.HasGlobalScope)
        {
            log.Information(
                _coordinator is null
                    ? "Attached to the coordinator at {Address:l}"
                    : "The coordinator at {Address:l} has taken over",
                $"{address.Host}:{address.Port}");
        }
        else if (_coordinator is not null)
        {
            log.Information(
                "This node has taken over from the coordinator at {Address:l}", $"{_coordinator.Host}:{_coordinator.Port}");
        }

        _coordinator = address;
    }

    private sealed record Tick;
}

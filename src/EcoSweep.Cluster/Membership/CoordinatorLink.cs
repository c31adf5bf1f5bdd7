using System.Diagnostics;
using Akka.Actor;
using Akka.Remote;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Transfers;
using EcoSweep.Cluster.Working;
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
    private readonly TransferHeartbeat _heartbeat = new(Context.System);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<(IActorRef Asker, bool BySeries)> _askers = [];
    private IActorRef _pool = ActorRefs.Nobody;
    private Address? _coordinator;
    private StatusAnswer? _finalStatus;

    /// <summary>That of the pool's latest session.</summary>
    private Channel? _channel;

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
                Transmit(query);
                break;
            case Hello hello:
                _pool = Sender;
                _channel = ChannelOf(hello.Session) ?? new(hello.Session, _packetizer.PieceBytes, Transmit, () => _clock.Elapsed);
                Transmit(hello);
                break;
            case ISessionMessage question:
                ChannelOf(question.Session)?.Send(question);
                break;
            case Reminder reminder:
                _channel?.Probe();
                Transmit(reminder);
                break;
            case IWireMessage question:
                Transmit(question);
                break;
            case Packet packet:
                _silence = TimeSpan.Zero;
                NoteCoordinator(Sender.Path.Address);
                Unpack(packet);
                break;
            case Tick when (_silence += TickInterval) > patience:
            case ThisActorSystemQuarantinedEvent quarantine when quarantine.RemoteAddress == _coordinator:
                silenced.TrySetResult();
                break;
        }
    }

    private Channel? ChannelOf(int session) => _channel?.Session == session ? _channel : null;

    private void Transmit(IWireMessage message)
    {
        foreach (var packet in _packetizer.Pack(message))
        {
            foreach (var route in routes)
            {
                route.Tell(packet, Self);
            }
        }
    }

    private void Unpack(Packet packet)
    {
        try
        {
            Deliver(_packetizer.Unpack(packet));
        }
        catch (InvalidDataException error)
        {
            Deliver(Refused.Incompatible(error.Message));
        }
    }

    private void Deliver(IWireMessage? answer)
    {
        switch (answer)
        {
            case IChannelMessage arrival when ChannelOf(arrival.Session) is { } channel:
                Deliver(channel.Receive(arrival));
                NoteProgress(channel);
                break;
            case StatusAnswer status:
                _finalStatus = status.Progress.HasFinalTables ? status : _finalStatus;
                AnswerAskers(status, hasSeries: status.Progress.DoneBySeries.Count > 0);
                break;
            case Refused:
                AnswerAskers(answer, hasSeries: true);
                _pool.Tell(answer);
                break;
            case not (null or IChannelMessage):
                _pool.Tell(answer);
                break;
        }
    }

    private void AnswerAskers(IWireMessage answer, bool hasSeries)
    {
        _askers.FindAll(asker => hasSeries || !asker.BySeries).ForEach(asker => asker.Asker.Tell(answer));
        _askers.RemoveAll(asker => hasSeries || !asker.BySeries);
    }

    private void NoteProgress(Channel channel)
    {
        if (_heartbeat.NoteProgress(Sender.Path.Address) && channel.IsWaiting)
        {
            _pool.Tell(new WorkerPool.Transferring());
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

        if (_coordinator is not null && _channel is not null)
        {
            // A channel's offsets mean nothing to another coordinator.
            _pool.Tell(new SessionUnknown(_channel.Session));
            _channel = null;
        }

        _coordinator = address;
    }

    private sealed record Tick;
}

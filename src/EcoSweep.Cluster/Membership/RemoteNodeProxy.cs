using System.Diagnostics;
using Akka.Actor;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Transfers;

namespace EcoSweep.Cluster.Membership;

/// <summary>Stands in for one remote party, so that the coordinator sees whole messages and spends no time on encoding.</summary>
internal sealed class RemoteNodeProxy(IActorRef remote, IActorRef coordinator) : UntypedActor
{
    private readonly Packetizer _packetizer = Packetizer.For(Context.System);
    private readonly TransferHeartbeat _heartbeat = new(Context.System);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private long _process;

    /// <summary>That of the node's latest session. A party that only asks for the status has none.</summary>
    private Channel? _channel;

    protected override void PreStart() => SetReceiveTimeout(TimeSpan.FromMinutes(2));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Packet packet:
                Unpack(packet);
                break;
            case ISessionMessage answer:
                ChannelOf(answer.Session)?.Send(answer);
                break;
            case StatusAnswer { Progress.DoneBySeries.Count: > 0 } answer when _channel is not null:
                // It can be megabytes long, and is asked for again if it does not come.
                if (!_channel.IsWaiting)
                {
                    _channel.Send(answer);
                }

                break;
            case IWireMessage answer:
                Transmit(answer);
                break;
            case ReceiveTimeout:
                Context.Stop(Self);
                break;
        }
    }

    private Channel? ChannelOf(int session) => _channel?.Session == session ? _channel : null;

    private void Unpack(Packet packet)
    {
        try
        {
            Pass(_packetizer.Unpack(packet));
        }
        catch (InvalidDataException error)
        {
            Transmit(Refused.Incompatible(error.Message));
        }
    }

    private void Pass(IWireMessage? message)
    {
        switch (message)
        {
            case Hello hello:
                _process = hello.Process;
                _channel = ChannelOf(hello.Session) ?? new(hello.Session, _packetizer.PieceBytes, Transmit, () => _clock.Elapsed);
                coordinator.Tell(hello);
                break;
            case IChannelMessage arrival when ChannelOf(arrival.Session) is { } channel:
                Pass(channel.Receive(arrival));
                NoteProgress(channel);
                break;
            case Reminder reminder when ChannelOf(reminder.Session) is { } channel:
                channel.Probe();
                coordinator.Tell(reminder);
                break;
            case Piece piece:
                Transmit(new SessionUnknown(piece.Session));
                break;
            case Reminder reminder:
                Transmit(new SessionUnknown(reminder.Session));
                break;
            case not (null or Receipt):
                coordinator.Tell(message);
                break;
        }
    }

    private void NoteProgress(Channel channel)
    {
        var address = remote.Path.Address;
        if (address.HasGlobalScope && _heartbeat.NoteProgress(address))
        {
            coordinator.Tell(new Coordinator.Traffic(_process, channel.Session, channel.BytesCarried, channel.TimeWaited));
        }
    }

    private void Transmit(IWireMessage message) =>
        _packetizer.Pack(message).ForEach(packet => remote.Tell(packet, Context.Parent));
}

using Akka.Actor;

namespace EcoSweep.Cluster.Protocol;

/// <summary>
/// Cuts messages into packets, and joins those from one sender. A message that lacks a packet is lost as a whole.
/// </summary>
internal sealed class Packetizer(int packetBytes)
{
    /// <summary>Room for Akka's envelope, with its two actor paths.</summary>
    private const int Envelope = 4096;

    /// <summary>Room for a piece's own fields.</summary>
    private const int PieceHead = 128;

    private readonly List<Packet> _received = [];

    /// <summary>The most bytes that a piece can have and still be one packet.</summary>
    public int PieceBytes => packetBytes - PieceHead;

    public static Packetizer For(ActorSystem system) =>
        new((int)system.Settings.Config.GetByteSize("akka.remote.dot-netty.tcp.maximum-frame-size")!.Value - Envelope);

    public List<Packet> Pack(IWireMessage message)
    {
        var bytes = WireFormat.Encode(message);
        var (id, count) = (Random.Shared.NextInt64(), (bytes.Length + packetBytes - 1) / packetBytes);
        return [.. bytes.Chunk(packetBytes).Select((part, index) => new Packet(id, index, count, part))];
    }

    /// <summary>Returns the message that this packet completes, if any.</summary>
    /// <exception cref="InvalidDataException">The message is not one of ours.</exception>
    public IWireMessage? Unpack(Packet packet)
    {
        if (packet.Index == 0)
        {
            _received.Clear();
        }
        else if (packet.Index != _received.Count || packet.Message != _received[0].Message)
        {
            return null;
        }

        _received.Add(packet);
        if (_received.Count < packet.Count)
        {
            return null;
        }

        var bytes = _received is [var only] ? only.Bytes : [.. _received.SelectMany(part => part.Bytes)];
        _received.Clear();
        return WireFormat.Decode(bytes);
    }
}

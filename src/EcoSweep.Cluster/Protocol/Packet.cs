using Akka.Actor;
using Akka.Serialization;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Protocol;

/// <summary>A message, or as much of it as fits in a frame. Akka drops anything larger without telling the sender.</summary>
internal sealed record Packet(long Message, int Index, int Count, byte[] Bytes);

/// <summary>Every release keeps this layout, so that it can carry a refusal to any other.</summary>
internal sealed class PacketSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private const string Name = "packet/1";

    public override int Identifier => 7302;

    public override string Manifest(object o) => Name;

    public override byte[] ToBinary(object obj) => BinaryFields.Encode(to =>
    {
        var packet = (Packet)obj;
        to.Write(packet.Message);
        to.Write(packet.Index);
        to.Write(packet.Count);
        to.WriteBlob(packet.Bytes);
    });

    public override object FromBinary(byte[] bytes, string manifest)
    {
        using var from = BinaryFields.Reader(bytes);
        return manifest == Name
            ? new Packet(from.ReadInt64(), from.ReadInt32(), from.ReadInt32(), from.ReadBlob())
            : throw new System.Runtime.Serialization.SerializationException($"Unknown manifest '{manifest}'.");
    }
}

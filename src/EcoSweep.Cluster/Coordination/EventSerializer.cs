using Akka.Actor;
using Akka.Serialization;
using EcoSweep.Journal.Events;

namespace EcoSweep.Cluster.Coordination;

/// <summary>Gives <see cref="EventFormat"/> to Akka.Persistence, which reads only to resume.</summary>
internal sealed class EventSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Stored with every event, so it never changes.</summary>
    public override int Identifier => 7301;

    public override string Manifest(object o) => EventFormat.Name((IJournalEvent)o);

    public override byte[] ToBinary(object obj) => EventFormat.Encode((IJournalEvent)obj);

    public override object FromBinary(byte[] bytes, string manifest) => EventFormat.Decode(manifest, bytes, withPayloads: false);
}

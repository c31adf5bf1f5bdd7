using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Protocol;

/// <summary>
/// The schema of every message. Only these names travel, never a type's. Hello and Refused must stay as they are in every
/// release, since they are how two releases find out that they do not fit.
/// </summary>
internal static class WireFormat
{
    private static readonly Schema[] Schemas =
    [
        Schema.Of<Hello>(
            "hello/1",
            (to, hello) =>
            {
                to.Write(hello.Process);
                to.Write(hello.Session);
                to.Write(hello.Compatibility);
                to.Write(hello.Design);
                to.WriteMachine(hello.Machine);
            },
            from => new(from.ReadInt64(), from.ReadInt32(), from.ReadString(), from.ReadString(), from.ReadMachine())),
        Schema.Of<Refused>("refused/1", (to, refused) => to.Write(refused.Reason), from => new(from.ReadString())),
        Schema.Of<Welcome>(
            "welcome/1",
            (to, welcome) =>
            {
                to.Write(welcome.Session);
                to.Write(welcome.Campaign);
            },
            from => new(from.ReadInt32(), from.ReadString())),
        Schema.Of<Report>(
            "report/1",
            (to, report) =>
            {
                to.Write(report.Process);
                to.Write(report.Session);
                to.Write(report.Sequence);
                to.Write((byte)report.Activity);
                to.WriteList(report.Runs, run => WriteRun(to, run));
            },
            from => new(from.ReadInt64(), from.ReadInt32(), from.ReadInt64(), (NodeActivity)from.ReadByte(),
                from.ReadList(() => ReadRun(from)))),
        Schema.Of<Orders>(
            "orders/1",
            (to, orders) =>
            {
                to.Write(orders.Session);
                to.Write(orders.Sequence);
                to.WriteList(orders.Withdrawn, to.Write);
                to.WriteList(orders.Slices, slice => WriteSlice(to, slice));
            },
            from => new(from.ReadInt32(), from.ReadInt64(), from.ReadList(from.ReadInt32), from.ReadList(() => ReadSlice(from)))),
        Schema.Of<StillWriting>("still-writing/1", (_, _) => { }, _ => new()),
        Schema.Of<SessionUnknown>("session-unknown/1", (to, unknown) => to.Write(unknown.Session), from => new(from.ReadInt32())),
        Schema.Of<CampaignEnded>("campaign-ended/1", (_, _) => { }, _ => new()),
        Schema.Of<Goodbye>("goodbye/1", (to, goodbye) => to.Write(goodbye.Process), from => new(from.ReadInt64())),
        Schema.Of<StatusQuery>("status-query/1", (to, query) => to.Write(query.BySeries), from => new(from.ReadBoolean())),
        Schema.Of<StatusAnswer>(
            "status-answer/1", (to, answer) => to.WriteProgress(answer.Progress), from => new(from.ReadProgress())),
    ];

    public static byte[] Encode(IWireMessage message)
    {
        var schema = Array.Find(Schemas, schema => schema.Type == message.GetType())!;
        return BinaryFields.Encode(writer =>
        {
            writer.Write(schema.Name);
            schema.Write(writer, message);
        });
    }

    /// <exception cref="InvalidDataException">It is of an unknown kind, or does not follow its schema.</exception>
    public static IWireMessage Decode(byte[] bytes)
    {
        try
        {
            using var reader = BinaryFields.Reader(bytes);
            var name = reader.ReadString();
            var schema = Array.Find(Schemas, schema => schema.Name == name)
                ?? throw new InvalidDataException($"a message is of the unknown kind '{name[..Math.Min(name.Length, 40)]}'");
            return schema.Read(reader);
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("a message does not follow its schema", error);
        }
    }

    private static void WriteRun(BinaryWriter to, RunReport run)
    {
        to.Write(run.Position);
        to.Write(run.Run.Value);
        to.Write(run.Result.Status.Number);
        to.Write7BitEncodedInt64(run.Result.Steps);
        to.Write(run.Result.Message);
        to.WriteBlob(run.Result.Payload);
        to.Write(run.Seconds);
        to.Write(run.IsFault);
    }

    private static RunReport ReadRun(BinaryReader from) => new(
        from.ReadInt32(),
        new RunId(from.ReadUInt64()),
        new RunResult(new StatusCode(from.ReadByte()), from.Read7BitEncodedInt64(), from.ReadString(), from.ReadBlob()),
        from.ReadDouble(),
        from.ReadBoolean());

    private static void WriteSlice(BinaryWriter to, Slice slice)
    {
        to.Write(slice.Position);
        to.Write(slice.Series.Key);
        to.Write(slice.Series.FirstReplicate);
        to.Write(slice.Series.Replicates);
        to.WriteBlob(slice.Recipe);
    }

    private static Slice ReadSlice(BinaryReader from) =>
        new(from.ReadInt32(), new WorkSeries(from.ReadUInt64(), from.ReadInt32(), from.ReadInt32()), from.ReadBlob());

    private sealed record Schema(
        string Name, Type Type, Action<BinaryWriter, IWireMessage> Write, Func<BinaryReader, IWireMessage> Read)
    {
        public static Schema Of<T>(string name, Action<BinaryWriter, T> write, Func<BinaryReader, T> read)
            where T : class, IWireMessage => new(name, typeof(T), (writer, message) => write(writer, (T)message), read);
    }
}

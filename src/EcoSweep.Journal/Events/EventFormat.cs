using System.Buffers.Binary;
using System.Numerics;
using EcoSweep.Contracts;

namespace EcoSweep.Journal.Events;

/// <summary>
/// The journal's format, as docs/reference/running.md describes it. Every release must read every layout here: to change one, add
/// a new name and keep reading the old.
/// </summary>
internal static class EventFormat
{
    public const string Started = "started/1";
    public const string StartedInParts = "started/2";
    public const string DesignPart = "design-part/1";
    public const string Stopped = "stopped/1";
    public const string Joined = "joined/1";
    public const string Isolated = "isolated/1";
    public const string Results = "results/1";

    public static string Name(IJournalEvent fact) => fact switch
    {
        ExecutionStarted { InParts: null } => Started,
        ExecutionStarted => StartedInParts,
        DesignPartStored => DesignPart,
        ExecutionStopped => Stopped,
        NodeJoined => Joined,
        RunIsolated => Isolated,
        ResultsRecorded => Results,
        _ => throw new ArgumentException($"{fact.GetType().Name} is never stored.", nameof(fact)),
    };

    public static byte[] Encode(IJournalEvent fact)
    {
        var bytes = BinaryFields.Encode(writer =>
        {
            writer.Write(0u);
            switch (fact)
            {
                case ExecutionStarted { InParts: { } design } started:
                    writer.Write(started.Version);
                    writer.Write(design.Hash);
                    writer.WriteList(design.Entries, writer.Write7BitEncodedInt64);
                    break;
                case ExecutionStarted started:
                    writer.Write(started.Version);
                    writer.WriteBlob(started.Manifest);
                    break;
                case DesignPartStored part:
                    writer.WriteBlob(part.Bytes);
                    break;
                case NodeJoined joined:
                    writer.WriteMachine(joined.Machine);
                    break;
                case RunIsolated isolated:
                    writer.Write(isolated.Run.Value);
                    break;
                case ResultsRecorded results:
                    WriteResults(writer, results.Records);
                    break;
            }
        });
        BinaryPrimitives.WriteUInt32LittleEndian(bytes, Checksum(bytes.AsSpan(sizeof(uint))));
        return bytes;
    }

    /// <summary>Without <paramref name="withPayloads"/>, a batch of results comes back as <see cref="RunsDone"/>.</summary>
    public static IJournalEvent Decode(string name, byte[] bytes, bool withPayloads)
    {
        using var reader = BinaryFields.Reader(bytes);
        if (bytes.Length < sizeof(uint) || reader.ReadUInt32() != Checksum(bytes.AsSpan(sizeof(uint))))
        {
            throw new InvalidDataException("an entry does not match its checksum");
        }

        return name switch
        {
            Started => new ExecutionStarted(reader.ReadString(), reader.ReadBlob()),
            StartedInParts => new ExecutionStarted(
                reader.ReadString(), [], new DesignInParts(reader.ReadString(), reader.ReadList(reader.Read7BitEncodedInt64))),
            DesignPart => new DesignPartStored(reader.ReadBlob()),
            Stopped => new ExecutionStopped(),
            Joined => new NodeJoined(reader.ReadMachine()),
            Isolated => new RunIsolated(new RunId(reader.ReadUInt64())),
            Results => withPayloads ? ReadResults(reader) : ReadHead(reader),
            _ => throw new UnknownEventException(name),
        };
    }

    private static void WriteResults(BinaryWriter writer, IReadOnlyList<RunRecord> records)
    {
        writer.WriteList(records, record =>
        {
            writer.Write(record.Run.Value);
            writer.Write(record.Result.Status.Number);
        });
        var node = "";
        foreach (var record in records)
        {
            writer.Write(record.Node == node ? "" : record.Node);
            node = record.Node;
            writer.Write7BitEncodedInt(record.Attempts);
            writer.Write(record.Seconds);
            writer.Write7BitEncodedInt64(record.Result.Steps);
            writer.Write(record.Result.Message);
            writer.WriteBlob(record.Result.Payload);
        }
    }

    private static RunsDone ReadHead(BinaryReader reader) =>
        new(reader.ReadList(() => (new RunId(reader.ReadUInt64()), new StatusCode(reader.ReadByte()))));

    private static ResultsRecorded ReadResults(BinaryReader reader)
    {
        var head = ReadHead(reader).Runs;
        var records = new RunRecord[head.Count];
        var node = "";
        for (var i = 0; i < records.Length; i++)
        {
            node = reader.ReadString() is { Length: > 0 } other ? other : node;
            var (attempts, seconds) = (reader.Read7BitEncodedInt(), reader.ReadDouble());
            var result = new RunResult(head[i].Status, reader.Read7BitEncodedInt64(), reader.ReadString(), reader.ReadBlob());
            records[i] = new RunRecord(head[i].Run, result, node, attempts, seconds);
        }

        return new ResultsRecorded(records);
    }

    /// <summary>CRC-32C. SQLite does not notice a changed byte inside a value.</summary>
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}

internal sealed class UnknownEventException(string name) : Exception($"it holds an entry of the unknown kind '{name}'");

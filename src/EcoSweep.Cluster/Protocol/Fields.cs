using System.Text;
using EcoSweep.Campaigns.Work;
using EcoSweep.Ecology;

namespace EcoSweep.Cluster.Protocol;

/// <summary>
/// The fields that messages and journal events are made of: little-endian numbers, and text, bytes and lists after a
/// variable-length count. Journals hold these layouts, so they never change.
/// </summary>
internal static class Fields
{
    public static byte[] Encode(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        write(writer);
        return stream.ToArray();
    }

    public static BinaryReader Reader(byte[] bytes) => new(new MemoryStream(bytes, writable: false), Encoding.UTF8);

    public static void WriteBlob(this BinaryWriter writer, byte[] bytes)
    {
        writer.Write7BitEncodedInt(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[] ReadBlob(this BinaryReader reader) => reader.ReadBytes(reader.ReadCount());

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new T[reader.ReadCount()];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    public static void WriteTime(this BinaryWriter writer, DateTimeOffset time) => writer.Write(time.UtcTicks);

    public static DateTimeOffset ReadTime(this BinaryReader reader) => new(reader.ReadInt64(), TimeSpan.Zero);

    public static void WriteMachine(this BinaryWriter writer, MachineInfo machine)
    {
        writer.Write(machine.Node);
        writer.Write(machine.System);
        writer.Write(machine.Architecture);
        writer.Write(machine.Runtime);
        writer.Write(machine.Workers);
    }

    public static MachineInfo ReadMachine(this BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadInt32());

    public static RunStatus ReadStatus(this BinaryReader reader) =>
        reader.ReadByte() is var status and <= (byte)RunStatus.Failed
            ? (RunStatus)status
            : throw new InvalidDataException("a run has an unknown status");

    /// <summary>Every item takes a byte at least, so a wrong count is caught before memory is set aside for it.</summary>
    private static int ReadCount(this BinaryReader reader) =>
        reader.Read7BitEncodedInt() is var count and >= 0 && count <= reader.BaseStream.Length - reader.BaseStream.Position
            ? count
            : throw new InvalidDataException("a count runs past the end of the data");
}

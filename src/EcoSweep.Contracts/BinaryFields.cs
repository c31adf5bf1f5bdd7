using System.Runtime.InteropServices;
using System.Text;

namespace EcoSweep.Contracts;

/// <summary>
/// The fields of everything that is stored or hashed: little-endian numbers, and text, bytes and lists after a variable-length
/// count. Journals and run identities depend on every byte, so these layouts never change.
/// </summary>
internal static class BinaryFields
{
    /// <summary>Half of a surrogate pair, which cutting a message can leave, is written as U+FFFD.</summary>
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

    public static byte[] ReadBlob(this BinaryReader reader) => reader.ReadBytes(ReadCount(reader));

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    /// <summary>A list of doubles, in which every NaN has the same bits.</summary>
    public static void WriteAmounts(this BinaryWriter writer, IReadOnlyList<double> amounts)
    {
        writer.Write7BitEncodedInt(amounts.Count);
        foreach (var amount in amounts as double[] ?? [.. amounts])
        {
            writer.Write(double.IsNaN(amount) ? double.NaN : amount);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new T[ReadCount(reader)];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    /// <summary>A list of doubles, all at once. Every processor that ecosweep runs on is little-endian.</summary>
    public static double[] ReadAmounts(this BinaryReader reader)
    {
        var amounts = new double[ReadCount(reader)];
        reader.ReadExactly(MemoryMarshal.AsBytes(amounts.AsSpan()));
        return amounts;
    }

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

    /// <summary>Every item takes a byte at least, so a wrong count is caught before memory is set aside for it.</summary>
    private static int ReadCount(BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt();
        var bytesLeft = reader.BaseStream.Length - reader.BaseStream.Position;
        return count >= 0 && count <= bytesLeft ? count : throw new InvalidDataException("a count runs past the end of the data");
    }
}

using System.IO.Hashing;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>Values and communities in recipes and manifests. Journals and identities depend on every byte.</summary>
internal static class ValueEncoding
{
    private enum Tag : byte
    {
        Number = 0,
        Choice = 1,
        Flag = 2,
        Formula = 3,
        Uniform = 4,
        LogUniform = 5,
        Normal = 6,
        Spaced = 7,
        List = 8,
        Members = 9,
        Array = 10,
        SparseArray = 11,
        Attached = 12,
        NameList = 13,
        Distribution = 14,
    }

    /// <summary>Without <paramref name="attachments"/> it is spelled out in full, as identities have it.</summary>
    public static void WriteValue(this BinaryWriter writer, Value value, AttachmentWriter? attachments)
    {
        if (attachments?.Attach(value) is not { } place)
        {
            writer.WriteValue(value);
            return;
        }

        writer.Write((byte)Tag.Attached);
        writer.Write7BitEncodedInt(place);
    }

    /// <summary>Writes an array sparsely if that is shorter.</summary>
    public static void WriteCompactValue(this BinaryWriter writer, Value value)
    {
        if (value is not Value.Array array || SparseEncoding.Background(array.Amounts) is not { } background)
        {
            writer.WriteValue(value);
            return;
        }

        writer.Write((byte)Tag.SparseArray);
        writer.WriteList(array.Sizes, writer.Write);
        writer.WriteSparse(array.Amounts, background);
        writer.WriteAxisNames(array);
    }

    public static void WriteValue(this BinaryWriter writer, Value value)
    {
        switch (value)
        {
            case Value.Number number:
                Start(Tag.Number).Write(number.Amount);
                break;
            case Value.Choice choice:
                Start(Tag.Choice).Write(choice.Name);
                break;
            case Value.Flag flag:
                Start(Tag.Flag).Write(flag.IsSet);
                break;
            case Value.Formula formula:
                Start(Tag.Formula).Write(formula.Text);
                break;
            case Value.Uniform range:
                Pair(Tag.Uniform, range.From, range.To);
                break;
            case Value.LogUniform range:
                Pair(Tag.LogUniform, range.From, range.To);
                break;
            case Value.Normal normal:
                Pair(Tag.Normal, normal.Mean, normal.StandardDeviation);
                break;
            case Value.Distribution named:
                Start(Tag.Distribution).Write(named.Name);
                writer.WriteList(named.Arguments, writer.Write);
                break;
            case Value.Spaced range:
                Pair(Tag.Spaced, range.From, range.To);
                break;
            case Value.List list:
                Start(Tag.List).WriteList(list.Amounts, writer.Write);
                break;
            case Value.NameList names:
                Start(Tag.NameList).WriteList(names.Items, writer.Write);
                break;
            case Value.Members members:
                Start(Tag.Members).WriteCommunity(members.Table);
                break;
            case Value.Array array:
                Start(Tag.Array).WriteList(array.Sizes, writer.Write);
                writer.WriteAmounts(array.Amounts);
                writer.WriteAxisNames(array);
                break;
            default:
                throw new ArgumentException($"{value} has no encoding.", nameof(value));
        }

        BinaryWriter Start(Tag tag)
        {
            writer.Write((byte)tag);
            return writer;
        }

        void Pair(Tag tag, double first, double second)
        {
            Start(tag).Write(first);
            writer.Write(second);
        }
    }

    public static Value ReadValue(this BinaryReader reader, AttachmentReader attachments) => (Tag)reader.ReadByte() switch
    {
        Tag.Number => new Value.Number(reader.ReadDouble()),
        Tag.Choice => new Value.Choice(reader.ReadString()),
        Tag.Flag => new Value.Flag(reader.ReadBoolean()),
        Tag.Formula => new Value.Formula(reader.ReadString()),
        Tag.Uniform => new Value.Uniform(reader.ReadDouble(), reader.ReadDouble()),
        Tag.LogUniform => new Value.LogUniform(reader.ReadDouble(), reader.ReadDouble()),
        Tag.Normal => new Value.Normal(reader.ReadDouble(), reader.ReadDouble()),
        Tag.Distribution => new Value.Distribution(reader.ReadString(), [.. reader.ReadAmounts()]),
        Tag.Spaced => new Value.Spaced(reader.ReadDouble(), reader.ReadDouble()),
        Tag.List => new Value.List([.. reader.ReadAmounts()]),
        Tag.NameList => new Value.NameList([.. reader.ReadList(reader.ReadString)]),
        Tag.Members => new Value.Members(reader.ReadCommunity()),
        Tag.Array => reader.ReadArray(reader.ReadAmounts),
        Tag.SparseArray => reader.ReadArray(reader.ReadSparse),
        Tag.Attached => attachments.At(reader.Read7BitEncodedInt()),
        var tag => throw new InvalidDataException($"Unknown kind of value {tag}."),
    };

    public static void WriteCommunity(this BinaryWriter writer, SpeciesTable table)
    {
        writer.WriteList(table.Names, writer.Write);
        writer.WriteList([.. table.Columns.Keys.Order(StringComparer.Ordinal)], name =>
        {
            writer.Write(name);
            writer.WriteList(table.Columns[name], writer.Write);
        });
    }

    public static ulong Hash(SpeciesTable table)
    {
        var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.WriteCommunity(table);
        return XxHash3.HashToUInt64(stream.ToArray());
    }

    public static SpeciesTable ReadCommunity(this BinaryReader reader) => new(
        reader.ReadList(reader.ReadString),
        reader.ReadList(() => (reader.ReadString(), (IReadOnlyList<double>)reader.ReadAmounts())).ToDictionary());

    /// <summary>Any labels that only count follow the names of all axes.</summary>
    private static void WriteAxisNames(this BinaryWriter writer, Value.Array array) =>
        writer.WriteList([.. array.Names, .. array.Counting], names => writer.WriteList(names ?? [], writer.Write));

    private static Value.Array ReadArray(this BinaryReader reader, Func<IReadOnlyList<double>> readAmounts)
    {
        var (sizes, amounts) = (reader.ReadList(reader.ReadInt32), readAmounts());
        var names = reader.ReadList(() => reader.ReadList(reader.ReadString) is { Length: > 0 } given ? given : null);
        return new(sizes, amounts) { Names = [.. names.Take(sizes.Length)], Counting = [.. names.Skip(sizes.Length)] };
    }
}

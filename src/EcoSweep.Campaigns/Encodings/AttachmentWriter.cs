using System.IO.Hashing;
using System.Runtime.CompilerServices;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>Sets aside the large values of a recipe or a manifest, each distinct one once.</summary>
/// <param name="smallestBytes">A value that is smaller than about this stays in its place.</param>
internal sealed class AttachmentWriter(int smallestBytes)
{
    /// <summary>Smaller numbers are encoded again for each recipe, since a design may have millions of them.</summary>
    private const int WorthKeepingBytes = 4096;

    private static readonly ConditionalWeakTable<object, Attachment> Kept = [];

    private OrderedDictionary<UInt128, Attachment>? _attachments;

    public IReadOnlyList<Attachment> All => _attachments is null ? [] : _attachments.Values;

    /// <summary>The value's place among the attachments, or null if it is too small to be one.</summary>
    public int? Attach(Value value) => RoughBytes(value) < smallestBytes ? null : AttachAnySize(value);

    public int AttachAnySize(Value value)
    {
        var isWorthKeeping = value is Value.Formula || RoughBytes(value) >= WorthKeepingBytes;
        var attachment = isWorthKeeping ? Kept.GetOrAdd(ContentOf(value), static (_, own) => Encode(own), value) : Encode(value);
        _attachments ??= [];
        _attachments.TryAdd(attachment.Hash, attachment, out var place);
        return place;
    }

    private static long RoughBytes(Value value) => value switch
    {
        Value.Array array => (long)array.Amounts.Count * sizeof(double),
        Value.List list => (long)list.Amounts.Length * sizeof(double),
        Value.Members { Table: var table } => table.Names.Count * (1L + table.Columns.Count) * sizeof(double),
        Value.Formula formula => formula.Text.Length,
        _ => 0,
    };

    /// <summary>The object that the scenarios of different cells have in common.</summary>
    private static object ContentOf(Value value) => value switch
    {
        Value.Members members => members.Table,
        Value.Formula formula => formula.Text,
        _ => value,
    };

    private static Attachment Encode(Value value)
    {
        var bytes = BinaryFields.Encode(writer => writer.WriteCompactValue(value));
        return new Attachment(XxHash128.HashToUInt128(bytes), bytes);
    }
}

using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>The values that an <see cref="AttachmentWriter"/> set aside. Each is decoded once, and shared by its uses.</summary>
internal sealed class AttachmentReader(IReadOnlyList<byte[]> attachments)
{
    private readonly Value?[] _values = new Value?[attachments.Count];

    public static AttachmentReader None { get; } = new([]);

    public Value At(int place) => place >= 0 && place < _values.Length
        ? _values[place] ??= Decode(attachments[place])
        : throw new InvalidDataException($"Attachment {place} is missing.");

    private static Value Decode(byte[] bytes)
    {
        using var reader = BinaryFields.Reader(bytes);
        return reader.ReadValue(None);
    }
}

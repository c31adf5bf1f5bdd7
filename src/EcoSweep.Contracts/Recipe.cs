namespace EcoSweep.Contracts;

/// <summary>All that a worker needs to run any replicate of a series. The body names its attachments by their places.</summary>
internal sealed record Recipe(byte[] Body, IReadOnlyList<Attachment> Attachments);

/// <summary>A large part of a recipe, such as a matrix, which many recipes may share. It is known by its bytes' hash.</summary>
internal sealed record Attachment(UInt128 Hash, byte[] Bytes);

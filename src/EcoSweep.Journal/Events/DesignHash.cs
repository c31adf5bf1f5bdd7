using System.Security.Cryptography;

namespace EcoSweep.Journal.Events;

/// <summary>A short name for a manifest, or for a part of one.</summary>
internal static class DesignHash
{
    public static string Of(ReadOnlySpan<byte> manifest) => Convert.ToHexStringLower(SHA256.HashData(manifest), 0, 16);
}

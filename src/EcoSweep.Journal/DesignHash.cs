using System.Security.Cryptography;

namespace EcoSweep.Journal;

/// <summary>A short name for a manifest.</summary>
internal static class DesignHash
{
    public static string Of(byte[] manifest) => Convert.ToHexStringLower(SHA256.HashData(manifest), 0, 16);
}

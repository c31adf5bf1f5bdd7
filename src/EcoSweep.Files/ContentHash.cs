using System.IO.Hashing;

namespace EcoSweep.Files;

/// <summary>Tells whether bytes have changed. It guards against accidents, so it is fast rather than cryptographic.</summary>
internal static class ContentHash
{
    public static string Of(byte[] bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes));

    /// <summary>Of what would be written. It passes through the temporary folder, since a table may not fit in memory.</summary>
    public static string Of(Action<Stream> write)
    {
        using var file = File.Create(Path.GetTempFileName(), bufferSize: 1 << 16, FileOptions.DeleteOnClose);
        write(file);
        file.Position = 0;
        return Of(file);
    }

    /// <summary>Null unless it is an <see cref="OrdinaryFile"/>.</summary>
    public static string? OfFile(string path)
    {
        using var file = OrdinaryFile.Open(path);
        return file is null ? null : Of(file);
    }

    private static string Of(Stream stream)
    {
        var hash = new XxHash128();
        hash.Append(stream);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}

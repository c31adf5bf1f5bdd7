using System.Text;

namespace EcoSweep.Files;

/// <summary>Reads a file that ecosweep may have written. It makes no links, so none is followed.</summary>
internal static class OrdinaryFile
{
    private const int StartLength = 1 << 16;

    /// <summary>Null for a link, a folder, or a file that is missing or may not be read.</summary>
    public static Stream? Open(string path)
    {
        var info = new FileInfo(path);
        if (!info.Exists || info.LinkTarget is not null)
        {
            return null;
        }

        try
        {
            // A named pipe has no length either, and opening it would wait for a writer.
            return info.Length == 0
                ? Stream.Null
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, StartLength);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Its first bytes as text, by which its maker can be known. A byte-order mark is left out.</summary>
    public static string? ReadStart(string path)
    {
        using var file = Open(path);
        if (file is null)
        {
            return null;
        }

        var bytes = new byte[StartLength];
        var count = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return Encoding.UTF8.GetString(bytes, 0, count).TrimStart('\ufeff');
    }
}

using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Input;

/// <summary>Reads users' files, and says why it cannot.</summary>
internal static class InputFile
{
    /// <summary>The file's bytes, or null after a mistake at the place that names it.</summary>
    public static byte[]? ReadBytes(string path, int limit, Place named, Mistakes mistakes)
    {
        try
        {
            // Read in pieces, since a pipe has no length to check.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var length = file.CanSeek ? file.Length : 0;
            var bytes = new MemoryStream(length <= limit ? (int)length : 0);
            var piece = new byte[1 << 16];
            while (Math.Max(length, bytes.Length) <= limit && file.Read(piece) is > 0 and var count)
            {
                bytes.Write(piece, 0, count);
            }

            if (Math.Max(length, bytes.Length) <= limit)
            {
                return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
            }

            mistakes.Add(named, $"'{path}' is larger than the limit of {limit >> 20} MiB.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            mistakes.Add(named, $"There is no file '{path}'. "
                + (NearestBeside(path) is { } meant ? $"Did you mean '{meant}'?" : "Paths are relative to the campaign file."));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            mistakes.Add(
                named, Directory.Exists(path) ? $"'{path}' is a folder, not a file." : $"Cannot read '{path}': {error.Message}");
        }

        return null;
    }

    /// <summary>A file in the same folder with nearly this name.</summary>
    public static string? NearestBeside(string path)
    {
        try
        {
            var folder = Path.GetDirectoryName(path) ?? "";
            var names = Directory.EnumerateFiles(folder == "" ? "." : folder).Take(1000).Select(file => Path.GetFileName(file));
            return Spelling.NearMiss(Path.GetFileName(path), names) is { } name ? Path.Combine(folder, name) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}

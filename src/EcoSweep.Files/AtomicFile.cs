using System.Text;

namespace EcoSweep.Files;

/// <summary>Writes a file under a temporary name beside its place, so that other processes see all of it or none.</summary>
internal static class AtomicFile
{
    private const string Prefix = ".ecosweep-";
    private const string Suffix = ".tmp";

    /// <summary>A younger temporary file may belong to a command that is still at work.</summary>
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromHours(1);

    public static string TemporaryPathIn(string directory) => Path.Combine(directory, $"{Prefix}{Guid.NewGuid():N}{Suffix}");

    /// <summary>For a small file. The caller must know that whatever is there may be replaced.</summary>
    public static void Replace(string path, string text, bool ownerOnly = false)
    {
        var temporary = TemporaryPathIn(Path.GetDirectoryName(path)!);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (ownerOnly && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using (var stream = new FileStream(temporary, options))
            {
                stream.Write(Encoding.UTF8.GetBytes(text));
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }

    /// <summary>Removes the temporary files that killed commands left.</summary>
    public static void RemoveAbandoned(string directory)
    {
        foreach (var file in new DirectoryInfo(directory).GetFiles($"{Prefix}*{Suffix}"))
        {
            var isOurs = Guid.TryParseExact(file.Name[Prefix.Length..^Suffix.Length], "N", out _);
            if (isOurs && DateTime.UtcNow - file.LastWriteTimeUtc > AbandonedAfter)
            {
                file.Delete();
            }
        }
    }
}

using EcoSweep.Contracts;

namespace EcoSweep.Files;

/// <summary>Marks a results folder as in use. The operating system holds the lock, so it ends with the process.</summary>
internal static class FolderLock
{
    private const string FileName = ".lock";

    /// <summary>Creates the folder and locks it. Standby coordinators take it <paramref name="shared"/>.</summary>
    public static IDisposable Acquire(ResultsFolder folder, bool shared = false)
    {
        try
        {
            Directory.CreateDirectory(folder.Path);
            if (!File.Exists(folder.File(FileName)))
            {
                File.WriteAllBytes(folder.File(FileName), []);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !File.Exists(folder.File(FileName)))
        {
            throw new BadInputException(
                $"The results folder {folder.Path} cannot be made: {error.Message} Choose another with --out.");
        }
        catch (IOException)
        {
            // Another process made the file at the same moment, and the lock decides between the two.
        }

        var (access, share) = shared ? (FileAccess.Read, FileShare.Read) : (FileAccess.ReadWrite, FileShare.None);
        return Open(folder, access, share, attempts: 25) ?? throw new BadInputException(
            $"{folder.Path} is in use by another ecosweep run. Wait for that one, or choose another --out.");
    }

    public static bool IsHeld(ResultsFolder folder)
    {
        if (!File.Exists(folder.File(FileName)))
        {
            return false;
        }

        using var probe = Open(folder, FileAccess.Read, FileShare.None, attempts: 3);
        return probe is null;
    }

    /// <summary>It takes several attempts to be sure, since <see cref="IsHeld"/> itself holds the lock for an instant.</summary>
    private static FileStream? Open(ResultsFolder folder, FileAccess access, FileShare share, int attempts)
    {
        for (var attempt = 0; attempt < attempts; attempt++)
        {
            try
            {
                return new FileStream(folder.File(FileName), FileMode.Open, access, share);
            }
            catch (IOException error) when (IsSharingViolation(error))
            {
                Thread.Sleep(20);
            }
        }

        return null;
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.</summary>
    private static bool IsSharingViolation(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}

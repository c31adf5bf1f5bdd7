using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Cluster.Journal;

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
            throw new BadInputException($"The results folder {folder.Path} cannot be made: {error.Message} Choose another with --out.");
        }
        catch (IOException)
        {
            // Another process made the file at the same moment, and the lock decides between the two.
        }

        // `status` holds the lock for an instant to see whether it is free.
        for (var attempt = 0; attempt < 10; attempt++)
        {
            if (TryOpen(folder, shared ? FileAccess.Read : FileAccess.ReadWrite, shared ? FileShare.Read : FileShare.None) is { } held)
            {
                return held;
            }

            Thread.Sleep(50);
        }

        throw new BadInputException($"{folder.Path} is in use by another ecosweep run. Wait for that one, or choose another --out.");
    }

    public static bool IsHeld(ResultsFolder folder)
    {
        if (!File.Exists(folder.File(FileName)))
        {
            return false;
        }

        using var probe = TryOpen(folder, FileAccess.Read, FileShare.None);
        return probe is null;
    }

    private static FileStream? TryOpen(ResultsFolder folder, FileAccess access, FileShare share)
    {
        try
        {
            return new FileStream(folder.File(FileName), FileMode.Open, access, share);
        }
        catch (IOException error) when (IsSharingViolation(error))
        {
            return null;
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.</summary>
    private static bool IsSharingViolation(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}

using System.Diagnostics;

namespace EcoSweep.Files;

/// <summary>Opens a file under the operating system's lock, which ends with the process.</summary>
internal static class LockedFile
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>Null if another process has kept it locked for all that time.</summary>
    public static FileStream? TryOpen(string path, FileMode mode, FileAccess access, FileShare share, TimeSpan patience)
    {
        var waiting = Stopwatch.StartNew();
        while (true)
        {
            var isLastTry = waiting.Elapsed >= patience;
            try
            {
                return new FileStream(path, mode, access, share);
            }
            catch (IOException error) when (IsSharingViolation(error))
            {
                if (isLastTry)
                {
                    return null;
                }

                Thread.Sleep(RetryInterval);
            }
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.</summary>
    private static bool IsSharingViolation(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}

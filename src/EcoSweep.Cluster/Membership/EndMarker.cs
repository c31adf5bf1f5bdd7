using EcoSweep.Files;

namespace EcoSweep.Cluster.Membership;

/// <summary>
/// A file that a coordinator leaves beside the access file when the campaign ends. On a shared disk it releases workers that
/// were out of touch at that moment, and would otherwise wait for a coordinator that never returns.
/// </summary>
internal sealed class EndMarker(string accessPath)
{
    private const string Start = "The campaign ended at ";

    private readonly string _path = accessPath + ".done";

    /// <summary>A file of this name that is not a marker stays as it is.</summary>
    public void Write()
    {
        try
        {
            var isOurs = OrdinaryFile.ReadStart(_path)?.StartsWith(Start, StringComparison.Ordinal) ?? false;
            if (isOurs || !Path.Exists(_path))
            {
                AtomicFile.Replace(_path, $"{Start}{DateTimeOffset.UtcNow:O}.\n");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // An access file may well be in a read-only place, and workers that are in touch have been told.
        }
    }

    /// <summary>Completes when a campaign ends from now on. An older marker is an earlier campaign's.</summary>
    public async Task WaitAsync(CancellationToken cancellation)
    {
        var earlier = Read();
        while (Read() is not { } text || text == earlier)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
        }
    }

    private string? Read()
    {
        try
        {
            return File.Exists(_path) ? File.ReadAllText(_path) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

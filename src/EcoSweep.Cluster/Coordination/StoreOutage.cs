using Serilog;

namespace EcoSweep.Cluster.Coordination;

/// <summary>
/// How long the store has been failing. Only a stored result ends that, since a server that is full can still be read.
/// </summary>
internal sealed class StoreOutage(TimeSpan patience, ILogger log)
{
    /// <summary>An attempt that lasted longer was mostly waiting for results, which is no fault of the store's.</summary>
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private TimeSpan _length;
    private int _failures;

    /// <summary>It grows while the store answers and yet takes no results, as each attempt is an entry in the journal.</summary>
    public TimeSpan Pause => ShortestPause * Math.Clamp(_failures, 1, 20);

    public bool IsPastPatience => _length > patience;

    /// <summary>For a coordinator that has failed after it worked for some time.</summary>
    public void NoteFailure(string reason, TimeSpan attempt)
    {
        lock (_lock)
        {
            if (_failures++ == 0)
            {
                log.Warning("Waiting for the store, while workers keep their results. {Reason:l}", reason);
                return;
            }

            log.Debug("The store has failed again. {Reason:l}", reason);
            _length += attempt < LongestAttempt ? attempt : LongestAttempt;
        }
    }

    public void NoteWait(TimeSpan time)
    {
        lock (_lock)
        {
            _length += time;
        }
    }

    public void NoteWrite()
    {
        lock (_lock)
        {
            if (_failures > 0)
            {
                log.Information("The store is back");
            }

            _failures = 0;
            _length = TimeSpan.Zero;
        }
    }
}

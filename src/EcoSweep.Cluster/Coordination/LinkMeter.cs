namespace EcoSweep.Cluster.Coordination;

/// <summary>How much a node's link has carried of late, and whether it holds the node back.</summary>
internal sealed class LinkMeter(TimeSpan began)
{
    /// <summary>The share of the time in which messages wait for the link, above which it is the limit.</summary>
    private const double LimitingShare = 0.7;

    private const double MemorySeconds = 5;

    private TimeSpan _updated = began;
    private long _totalBytes;
    private TimeSpan _totalWaited;
    private double _bytes;
    private double _secondsWaited;
    private double _seconds;
    private long _results;
    private long _bytesAtLastResult;

    public double BytesPerSecond => _seconds > 0 ? _bytes / _seconds : 0;

    public bool IsLimit => _secondsWaited > LimitingShare * _seconds;

    /// <summary>At the bytes that each result has cost so far, its arrays included. 0 until there is one.</summary>
    public double ResultsPerSecond => _bytesAtLastResult > 0 ? BytesPerSecond * _results / _bytesAtLastResult : 0;

    public void NoteResults(int count)
    {
        _results += count;
        _bytesAtLastResult = count > 0 ? _totalBytes : _bytesAtLastResult;
    }

    /// <summary>Takes the totals of the session's channel.</summary>
    public void Note(long bytes, TimeSpan waited, TimeSpan now)
    {
        var passed = (now - _updated).TotalSeconds;
        var kept = 1 / (1 + (passed / MemorySeconds));
        _bytes = (_bytes * kept) + (bytes - _totalBytes);
        _secondsWaited = (_secondsWaited * kept) + (waited - _totalWaited).TotalSeconds;
        _seconds = (_seconds * kept) + passed;
        (_totalBytes, _totalWaited, _updated) = (bytes, waited, now);
    }
}

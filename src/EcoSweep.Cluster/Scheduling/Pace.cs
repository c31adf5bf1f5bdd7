namespace EcoSweep.Cluster.Scheduling;

/// <summary>
/// How many seconds of computing a node gets done in a second, of late. That shows its overheads. Only the time in which it
/// holds runs counts.
/// </summary>
internal sealed class Pace(int threads)
{
    private const double ShortestMemorySeconds = 10;
    private const double RunsRemembered = 20;

    /// <summary>Until it has been watched for some runs' length, most of its work is still under way.</summary>
    private const double RunsToTrust = 4;

    /// <summary>At first a node compiles its code, and its leases are small.</summary>
    private const double WarmUpSeconds = 1;

    private double _warmUp;
    private double _work;
    private double _seconds;
    private double _runs;
    private TimeSpan? _busySince;
    private TimeSpan _delivered;
    private bool _hasNews;

    /// <summary>Null until it has finished a run when warm.</summary>
    public double? WorkPerSecond => _work > 0
        ? (_work + (threads * RunsToTrust * RunLength)) / (_seconds + (RunsToTrust * RunLength))
        : null;

    private bool IsWarm => _warmUp >= WarmUpSeconds;

    private double RunLength => _runs > 0 ? _work / _runs : 0;

    /// <summary>How long it has probably worked on the runs that it has yet to deliver.</summary>
    public double SecondsUnreported(TimeSpan now) => _busySince is { } reported
        ? (now - reported).TotalSeconds + Math.Min((reported - _delivered).TotalSeconds, RunLength)
        : 0;

    public void Add(double work)
    {
        _hasNews = true;
        if (IsWarm)
        {
            _work += work;
            _runs++;
        }
    }

    /// <summary>For when its results are in, and it still waits for an answer.</summary>
    public void Advance(TimeSpan now) => Advance(now, isBusy: _busySince is not null);

    /// <summary>For when it has been given what there is.</summary>
    public void Advance(TimeSpan now, bool isBusy)
    {
        var passed = (now - _busySince)?.TotalSeconds ?? 0;
        _delivered = _hasNews || _busySince is null ? now : _delivered;
        _hasNews = false;
        _busySince = isBusy ? now : null;
        if (!IsWarm)
        {
            _warmUp += passed;
            return;
        }

        var kept = 1 / (1 + (passed / Math.Max(ShortestMemorySeconds, RunsRemembered * RunLength)));
        _seconds = (_seconds + passed) * kept;
        _work *= kept;
        _runs *= kept;
    }
}

using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Scheduling;

/// <summary>
/// Which runs of a design have a result, at one byte a run. A run is known by its position in design order. One that
/// appears in several series is computed at its first position and counted in all of them.
/// </summary>
internal sealed class RunLedger
{
    private readonly WorkSeries[] _series;
    private readonly int[] _starts;
    private readonly bool[] _open;
    private readonly int[] _doneBySeries;
    private readonly long[] _byStatus = new long[StatusCode.Count];
    private readonly Dictionary<int, List<int>> _twinSeries = [];

    public RunLedger(IWorkload workload, IReadOnlyDictionary<RunId, StatusCode> recorded, bool retryFailed = false)
    {
        _series = new WorkSeries[workload.SeriesCount];
        FirstCheckSeries = _series.Length - workload.CheckSeriesCount;
        _starts = new int[_series.Length + 1];
        _doneBySeries = new int[FirstCheckSeries];
        for (var series = 0; series < _series.Length; series++)
        {
            _series[series] = workload.Series(series);
            _starts[series + 1] = checked(_starts[series] + _series[series].Replicates);
        }

        _open = new bool[Total];
        var sharedKeys = SharedKeys(_series);
        var firstPositions = new Dictionary<RunId, int>();
        for (var series = 0; series < _series.Length; series++)
        {
            var mayHaveTwins = sharedKeys.Contains(_series[series].Key);
            for (var position = _starts[series]; position < _starts[series + 1]; position++)
            {
                var run = _series[series].Run(ReplicateAt(series, position));
                if (recorded.TryGetValue(run, out var status) && !(retryFailed && status == StatusCode.Failed))
                {
                    Count(series, status);
                }
                else if (!mayHaveTwins || firstPositions.TryAdd(run, position))
                {
                    _open[position] = true;
                }
                else
                {
                    _twinSeries.TryAdd(firstPositions[run], []);
                    _twinSeries[firstPositions[run]].Add(series);
                }
            }
        }
    }

    public int SeriesCount => _series.Length;

    public int FirstCheckSeries { get; }

    public int Total => _starts[^1];

    /// <summary>Runs whose results are safe in the journal.</summary>
    public int Done { get; private set; }

    public bool IsComplete => Done == Total;

    /// <summary>The part of <see cref="Total"/> and <see cref="Done"/> that the counts by status and series leave out.</summary>
    public CheckCount Checks => new(Total - _starts[FirstCheckSeries], Done - _byStatus.Sum());

    public long[] CountsByStatus() => [.. _byStatus];

    public int[] DoneBySeries() => [.. _doneBySeries];

    /// <summary>Whether the run still needs computing.</summary>
    public bool IsOpen(int position) => _open[position];

    public (int First, int Count) Positions(int series) => (_starts[series], _series[series].Replicates);

    public int CountOpen(int series) => _open.AsSpan(_starts[series], _series[series].Replicates).Count(true);

    /// <summary>Takes the first result for a run, which is now on its way to the journal.</summary>
    public void Close(int position) => _open[position] = false;

    public void CountStored(int position, StatusCode status)
    {
        Count(Locate(position).Series, status);
        if (_twinSeries.Remove(position, out var twins))
        {
            twins.ForEach(series => Count(series, status));
        }
    }

    /// <summary>False for a result that was computed for another design, before the coordinator restarted.</summary>
    public bool Holds(int position, RunId run) => position >= 0 && position < Total && Run(position) == run;

    public RunId Run(int position)
    {
        var (series, replicate) = Locate(position);
        return _series[series].Run(replicate);
    }

    public ulong Key(int series) => _series[series].Key;

    public (int Series, int Replicate) Locate(int position)
    {
        // In most designs all series are equally long, which spares a search through memory.
        var guess = Math.Min(position / Math.Max(_starts[1], 1), SeriesCount - 1);
        var series = _starts[guess] <= position && position < _starts[guess + 1] ? guess : FindSeries(position);
        return (series, ReplicateAt(series, position));
    }

    private int FindSeries(int position)
    {
        var found = Array.BinarySearch(_starts, position);
        var series = found >= 0 ? found : ~found - 1;
        while (_series[series].Replicates == 0)
        {
            series++;
        }

        return series;
    }

    private int ReplicateAt(int series, int position) => _series[series].FirstReplicate + (position - _starts[series]);

    private void Count(int series, StatusCode status)
    {
        Done++;
        if (series < FirstCheckSeries)
        {
            _doneBySeries[series]++;
            _byStatus[status.Number]++;
        }
    }

    private static HashSet<ulong> SharedKeys(WorkSeries[] allSeries)
    {
        var keys = Array.ConvertAll(allSeries, series => series.Key);
        Array.Sort(keys);
        HashSet<ulong> shared = [];
        for (var i = 1; i < keys.Length; i++)
        {
            if (keys[i] == keys[i - 1])
            {
                shared.Add(keys[i]);
            }
        }

        return shared;
    }
}

namespace EcoSweep.Cluster.Scheduling;

/// <summary>
/// How many seconds of computing the open runs will take. A run costs what the others of its series did, and until one of
/// those is measured, what the average run or check did.
/// </summary>
internal sealed class WorkLeft
{
    /// <summary>What a check costs beside its run, until any is measured.</summary>
    private const double UsualCheckCost = 2.5;

    private readonly RunLedger _ledger;
    private readonly Costs _runs = new();
    private readonly Costs _checks = new();

    /// <summary>The series that have both measured and open runs.</summary>
    private readonly Dictionary<int, Costs> _begun = [];

    private double _secondsOfBegun;

    public WorkLeft(RunLedger ledger)
    {
        _ledger = ledger;
        for (var series = 0; series < ledger.SeriesCount; series++)
        {
            PartOf(series).Open += ledger.CountOpen(series);
        }

        OpenRuns = _runs.Open + _checks.Open;
    }

    public int OpenRuns { get; private set; }

    /// <summary>Null until anything is measured.</summary>
    public double? Seconds => _runs.Measured + _checks.Measured == 0
        ? null
        : Math.Max(0, _secondsOfBegun) + (_runs.Open * RunCost) + (_checks.Open * CheckCost);

    private double RunCost => _runs.Measured > 0 ? _runs.Mean : _checks.Mean / UsualCheckCost;

    private double CheckCost => _checks.Measured > 0 ? _checks.Mean : _runs.Mean * UsualCheckCost;

    /// <summary>
    /// For a run that the ledger has just closed, with its time and how much that counts. Returns what such a run costs.
    /// </summary>
    public double Close(int position, double seconds, double weight)
    {
        var series = _ledger.Locate(position).Series;
        var part = PartOf(series);
        OpenRuns--;
        if (_begun.Remove(series, out var costs))
        {
            _secondsOfBegun -= costs.Open * costs.Mean;
            costs.Open--;
        }
        else if (weight == 0)
        {
            part.Open--;
            return 0;
        }
        else
        {
            costs = new Costs { Open = _ledger.CountOpen(series) };
            part.Open -= costs.Open + 1;
        }

        part.Add(seconds, weight);
        costs.Add(seconds, weight);
        if (costs.Open > 0)
        {
            _begun[series] = costs;
            _secondsOfBegun += costs.Open * costs.Mean;
        }

        return costs.Mean;
    }

    private Costs PartOf(int series) => series < _ledger.FirstCheckSeries ? _runs : _checks;

    /// <summary>Of one series; or of all runs or all checks, where those of begun series are not counted as open.</summary>
    private sealed class Costs
    {
        private double _seconds;

        public int Open { get; set; }

        public double Measured { get; private set; }

        public double Mean => _seconds / Measured;

        public void Add(double seconds, double weight)
        {
            _seconds += seconds * weight;
            Measured += weight;
        }
    }
}

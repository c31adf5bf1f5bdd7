namespace EcoSweep.Cluster.Scheduling;

/// <summary>Estimates the time left, from what the runs have cost and from the nodes that are there now.</summary>
internal sealed class Forecast(RunLedger ledger)
{
    /// <summary>A node's first runs include compiling, so they count only until there is better.</summary>
    private const double ColdWeight = 0.001;

    private const double SecondsToFullWeight = 1;

    private readonly WorkLeft _work = new(ledger);
    private readonly Speed _ofAllNodes = new();

    /// <summary>For a run that the ledger has just closed.</summary>
    public void Finished(LeaseHolder node, int position, double seconds)
    {
        var warmth = node.Speed.Seconds / (Math.Max(1, node.Threads) * SecondsToFullWeight);
        var usual = _work.Close(position, seconds, weight: Math.Clamp(warmth * warmth, ColdWeight, 1));
        node.Pace.Add(seconds);
        node.Speed.Add(usual, seconds);
        _ofAllNodes.Add(usual, seconds);
    }

    public void GivenUp(int position) => _work.Close(position, seconds: 0, weight: 0);

    /// <summary>Null while nothing is measured, or none of the nodes has workers.</summary>
    public TimeSpan? TimeLeft(IReadOnlyList<LeaseHolder> working, TimeSpan now)
    {
        var threads = working.Sum(node => node.Threads);
        if (threads == 0 || _work.Seconds is not { } seconds)
        {
            return null;
        }

        // A node that has yet to finish a run is taken to be like the others.
        var measured = working.Where(node => node.Pace.WorkPerSecond is not null).ToList();
        var perThread = measured.Count == 0 ? 1 : measured.Sum(WorkPerSecond) / measured.Sum(node => node.Threads);
        var unreported = working.Sum(node => node.Threads * node.Pace.SecondsUnreported(now)) / threads;
        var left = (seconds / (perThread * Math.Clamp(_work.OpenRuns, 1, threads))) - unreported;
        return TimeSpan.FromSeconds(Math.Clamp(left, 0, int.MaxValue));
    }

    private double WorkPerSecond(LeaseHolder node) => node.Pace.WorkPerSecond!.Value * node.Speed.Ratio / _ofAllNodes.Ratio;
}

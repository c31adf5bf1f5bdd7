namespace EcoSweep.Cluster.Scheduling;

/// <summary>Positions of runs for a node to add to its queue, after dropping the withdrawn ones from it.</summary>
internal sealed record Lease(IReadOnlyList<int> Runs, IReadOnlyList<int> Withdrawn, bool IsIsolated);

internal enum FaultVerdict
{
    /// <summary>The run is no longer this node's.</summary>
    Ignored,
    TryAgain,

    /// <summary>The run is closed, and must be recorded as failed.</summary>
    GiveUp,
}

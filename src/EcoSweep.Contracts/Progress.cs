namespace EcoSweep.Contracts;

/// <summary>How far a campaign has come. Counts by status are indexed by <see cref="StatusCode.Number"/>.</summary>
internal sealed record Progress(string Campaign, long Total, IReadOnlyList<long> ByStatus)
{
    public long Done => ByStatus.Sum();

    /// <summary>The runs that repeat others at a tighter tolerance. No other count includes them.</summary>
    public CheckCount Checks { get; init; }

    public long TotalWithChecks => Total + Checks.Total;

    public long DoneWithChecks => Done + Checks.Done;

    public bool IsAllComputed => DoneWithChecks == TotalWithChecks;

    /// <summary>Every run is done, and the tables that hold them all are in place.</summary>
    public bool HasFinalTables { get; init; }

    public double RunsPerSecond { get; init; }

    public TimeSpan Elapsed { get; init; }

    public TimeSpan? TimeLeft { get; init; }

    public IReadOnlyList<NodeProgress> Nodes { get; init; } = [];

    /// <summary>What the nodes that wait for the network send and receive in a second, or null if none waits.</summary>
    public double? LinkLimit => Nodes.Where(node => node.IsLimitedByLink).ToList() is [_, ..] limited
        ? limited.Sum(node => node.BytesPerSecond)
        : null;

    /// <summary>Finished runs in each series of the design; empty unless asked for.</summary>
    public IReadOnlyList<int> DoneBySeries { get; init; } = [];

    public IReadOnlyList<RunFailure> RecentFailures { get; init; } = [];
}

internal readonly record struct CheckCount(long Total, long Done);

internal sealed record NodeProgress(string Name, string State, int Workers, long Done, double RunsPerSecond)
{
    /// <summary>Results and recipes that have crossed the network of late, in both directions.</summary>
    public double BytesPerSecond { get; init; }

    /// <summary>Those have waited for the network most of the time.</summary>
    public bool IsLimitedByLink { get; init; }

    /// <summary>As people see it. Scripts get the state and the link apart.</summary>
    public string ShownState => IsLimitedByLink ? $"{State}, slow link" : State;
}

internal sealed record RunFailure(DateTimeOffset When, string Run, string Node, string Message);

namespace EcoSweep.Reports.Data;

/// <summary>
/// For each row of a frame, the run that it comes from, and that run's computation. Several rows may share a run.
/// </summary>
internal sealed record RunOrigins(Func<int, int> RunOf, Func<int, ulong> ComputationOf)
{
    public RunOrigins Take(IReadOnlyList<int> rows) => new(row => RunOf(rows[row]), row => ComputationOf(rows[row]));
}

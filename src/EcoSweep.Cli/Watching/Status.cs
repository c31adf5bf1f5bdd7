using EcoSweep.Contracts;

namespace EcoSweep.Cli.Watching;

internal enum CampaignState
{
    /// <summary>A run has the campaign. It may have every result, and be writing the tables.</summary>
    Running,

    /// <summary>No run has it, and results or the final tables are missing.</summary>
    Stopped,

    /// <summary>Every run has a result, and the tables hold them all.</summary>
    Complete,
}

internal sealed record Status(Progress Progress, CampaignState State)
{
    /// <summary>As scripts read it.</summary>
    public string StateName => State.ToString().ToLowerInvariant();

    public static Status OfCoordinator(Progress progress) =>
        new(progress, progress.HasFinalTables ? CampaignState.Complete : CampaignState.Running);
}

internal interface IStatusSource : IAsyncDisposable
{
    /// <summary>Null when the coordinator that was being watched has gone.</summary>
    Task<Status?> ReadAsync(CancellationToken stop);
}

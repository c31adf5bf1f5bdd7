using EcoSweep.Campaigns;
using EcoSweep.Cluster;
using EcoSweep.Cluster.Hosting;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Cluster.Security;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;

namespace EcoSweep.Cli.Running;

/// <summary>A campaign's progress, and whether a coordinator is at work on it.</summary>
internal sealed record Status(Progress Progress, bool IsRunning)
{
    public bool IsComplete => Progress.Done == Progress.Total;

    public string State => IsComplete ? "complete" : IsRunning ? "running" : "stopped";
}

internal interface IStatusSource : IAsyncDisposable
{
    /// <summary>Null when the coordinator that was being watched has gone.</summary>
    Task<Status?> ReadAsync(CancellationToken stop);
}

/// <summary>A results folder: the running coordinator's snapshot if there is one, and otherwise the journal.</summary>
internal sealed class FolderStatus(ResultsFolder folder) : IStatusSource
{
    public Task<Status?> ReadAsync(CancellationToken stop) =>
        Task.FromResult<Status?>(new LiveProgress(folder).Read() is { } live ? new Status(live, IsRunning: true) : FromJournal());

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private Status FromJournal()
    {
        // Asked first, so that a run that ends meanwhile is not taken for one that stopped short.
        var isRunning = FolderLock.IsHeld(folder);
        using var journal = folder.OpenJournal();
        var campaign = Campaign.FromManifest(journal.Manifest);
        var ledger = new RunLedger(campaign, journal.Statuses());
        var elapsed = journal.Executions.Aggregate(TimeSpan.Zero, (sum, one) => sum + (one.LastWrite - one.Started));
        return new Status(new Progress(campaign.Name, ledger.Total, ledger.CountsByStatus()) { Elapsed = elapsed }, isRunning);
    }
}

/// <summary>A cluster, through its access file. A watch sits out a takeover.</summary>
internal sealed class ClusterStatus(string accessPath, NodeSettings settings) : IStatusSource
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly AccessFile _access = AccessFile.Load(accessPath);
    private StatusClient? _client;
    private bool _hasAnswered;

    public async Task<Status?> ReadAsync(CancellationToken stop)
    {
        var giveUpAt = DateTime.UtcNow + (!_hasAnswered ? TimeSpan.Zero : _access.HasStandbys ? settings.TakeoverTimeout : Grace);
        do
        {
            _client ??= await StatusClient.ConnectAsync(_access, settings, stop);
            if (_client is not null && await _client.ProgressAsync(stop) is { } progress)
            {
                _hasAnswered = true;
                return new Status(progress, IsRunning: true);
            }

            await DisposeAsync();
        }
        while (DateTime.UtcNow < giveUpAt && await Waits.PauseAsync(Grace / 2, stop));

        return _hasAnswered || stop.IsCancellationRequested ? null : throw new ClusterException(
            $"No coordinator answers at {string.Join(" or ", _access.Coordinators)}. The campaign has ended or stopped, or has "
            + "yet to start; `ecosweep status DIR` on its results folder tells which.");
    }

    public async ValueTask DisposeAsync()
    {
        await (_client?.DisposeAsync() ?? ValueTask.CompletedTask);
        _client = null;
    }
}

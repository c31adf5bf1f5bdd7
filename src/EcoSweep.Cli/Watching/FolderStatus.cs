using System.Diagnostics;
using EcoSweep.Campaigns;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Cli.Watching;

/// <summary>A results folder: the snapshot of the run that has it, and otherwise the journal.</summary>
/// <param name="folder">The folder.</param>
/// <param name="waitsForRun">Whether a run that was started at the same moment is given time to take the folder.</param>
internal sealed class FolderStatus(ResultsFolder folder, bool waitsForRun) : IStatusSource
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan StartUpTime = TimeSpan.FromSeconds(2);

    /// <summary>Until a run's first snapshot, the journal may still hold the design that was run before.</summary>
    private static readonly TimeSpan SnapshotPatience = TimeSpan.FromSeconds(5);

    private bool _isFirstReading = true;

    public async Task<Status?> ReadAsync(CancellationToken stop)
    {
        if (_isFirstReading && waitsForRun)
        {
            await WaitUntilAsync(folder.IsInUse, StartUpTime, stop);
        }

        _isFirstReading = false;
        if (!folder.IsInUse())
        {
            var status = FromJournal();

            // A run that began meanwhile may have changed the journal, and not yet the tables.
            if (!folder.IsInUse())
            {
                return status;
            }
        }

        await WaitUntilAsync(() => folder.Progress.Exists || !folder.IsInUse(), SnapshotPatience, stop);
        if (folder.Progress.Read() is { } snapshot && StatusJson.TryParse(snapshot) is { } progress)
        {
            return new Status(progress, CampaignState.Running);
        }

        // Asked first, so that a run that ends meanwhile is not taken for one that stopped short.
        return folder.IsInUse() ? FromJournal() with { State = CampaignState.Running } : FromJournal();
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static async Task WaitUntilAsync(Func<bool> condition, TimeSpan patience, CancellationToken stop)
    {
        var waiting = Stopwatch.StartNew();
        while (!condition() && waiting.Elapsed < patience && !stop.IsCancellationRequested)
        {
            await Task.Delay(CheckInterval, CancellationToken.None);
        }
    }

    private Status FromJournal()
    {
        using var journal = folder.OpenJournal();
        var campaign = Campaign.FromManifest(journal.Manifest);
        var statuses = journal.Statuses();
        var progress = new Progress(campaign.Name, campaign.Design.RunCount, campaign.CountByStatus(statuses))
        {
            Checks = campaign.CountChecks(statuses.ContainsKey),
            Elapsed = journal.Executions.Aggregate(TimeSpan.Zero, (sum, one) => sum + (one.LastWrite - one.Started)),
        };
        var isComplete = progress.IsAllComputed && !LacksFinalTables(campaign, progress);
        return new Status(progress, isComplete ? CampaignState.Complete : CampaignState.Stopped);
    }

    private bool LacksFinalTables(Campaign campaign, Progress progress)
    {
        if (ProvenanceFile.Read(folder) is not { } provenance)
        {
            // A journal that is kept on its own has no tables to wait for.
            return folder.HasBeenRunIn || File.Exists(folder.PathOf(FileNames.PartialMarker));
        }

        var runsTables = Enum.GetValues<TableFormat>().Select(format => folder.PathOf(FileNames.Table(FileNames.Runs, format)));
        return !runsTables.Any(File.Exists) || !provenance.Describes(campaign, progress.ByStatus, isPartial: false);
    }
}

using System.Diagnostics;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Cli.Folders;
using EcoSweep.Cli.Terminal;
using EcoSweep.Cli.Watching;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Cli.Running;

/// <summary>The end of a run: the tables, a short summary, and the exit code.</summary>
internal sealed class RunClosing(Campaign campaign, JournalStore store, FolderWriter writer, Stopwatch clock)
{
    private (Progress Progress, FolderChanges Changes)? _written;

    private ResultsFolder Folder => writer.Folder;

    /// <summary>Only the first call that succeeds writes them.</summary>
    public void WriteTables()
    {
        if (_written is not null)
        {
            return;
        }

        using var results = ReadResults();
        var progress = new Progress(campaign.Name, campaign.Design.RunCount, results.ByStatus) { Elapsed = clock.Elapsed };
        Folder.Progress.Write(StatusJson.Line(new Status(progress, CampaignState.Running)));
        _written = (progress, Export(results));
    }

    /// <returns>The exit code.</returns>
    public int Finish()
    {
        WriteTables();
        var (progress, changes) = _written!.Value;
        foreach (var line in Summary(progress, changes))
        {
            Console.WriteLine(Printable.Text(line));
        }

        if (progress.Done < progress.Total)
        {
            return ExitCode.Resumable;
        }

        return HasFailures(progress) ? ExitCode.Failure : ExitCode.Success;
    }

    private static bool HasFailures(Progress progress) => progress.ByStatus[StatusCode.Failed.Number] > 0;

    private List<string> Summary(Progress progress, FolderChanges changes)
    {
        var isPartial = progress.Done < progress.Total;
        var elapsed = Durations.Spell(clock.Elapsed);
        List<string> lines =
        [
            isPartial
                ? $"{campaign.Name}: stopped after {elapsed} with {progress.Done:N0} of {progress.Total:N0} runs done"
                : $"{campaign.Name}: {(progress.Total == 1 ? "1 run" : $"all {progress.Total:N0} runs")} done in {elapsed}",
            "",
            .. ProgressText.StatusTable(progress.ByStatus, progress.Total),
            "",
            $"{(isPartial ? "Partial results" : "Results")} are in {Folder.Path}: {string.Join(", ", changes.Written)}",
            .. RemovalNotice.Of(changes),
            ReportHint(),
        ];
        if (HasFailures(progress))
        {
            lines.Add("The message column of runs.csv says why runs failed. --retry-failed tries them again.");
        }

        if (isPartial)
        {
            lines.Add("Run the same command again to go on.");
        }

        return lines;
    }

    /// <summary>Drawing is left to those who want it, as it can take longer than a small campaign.</summary>
    private string ReportHint()
    {
        var isPlain = Folder.Path.All(letter => char.IsLetterOrDigit(letter) || "/\\:._-".Contains(letter));
        var command = $"ecosweep report {(isPlain ? Folder.Path : $"'{Folder.Path.Replace("'", @"'\''")}'")}";
        return File.Exists(Folder.PathOf(FileNames.Report))
            ? $"{FileNames.Report} is from before this run. To renew it: {command}"
            : $"For figures and a report: {command}";
    }

    private CampaignResults ReadResults()
    {
        try
        {
            using var journal = new JournalReader(store);
            return new CampaignResults(campaign, journal.Records(), journal.Executions);
        }
        catch (StoreException error) when (error.IsEmpty)
        {
            // Stopped before the coordinator had begun.
            return new CampaignResults(campaign, [], []);
        }
    }

    private FolderChanges Export(CampaignResults results)
    {
        var advice = "The results are safe in the journal. "
            + $"Once that is mended, `ecosweep export {Folder.Path}` writes the tables.";
        try
        {
            return TableExport.Write(results, writer);
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"{error.Message}\n{advice}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The tables cannot be written: {error.Message}\n{advice}", error);
        }
    }
}

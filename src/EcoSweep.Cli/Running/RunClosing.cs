using System.Diagnostics;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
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
internal sealed class RunClosing(
    Campaign campaign, JournalStore store, FolderWriter writer, Stopwatch clock, TableAllowance? allowance)
{
    private const int MostCellsNamed = 10;

    private Written? _written;
    private bool _isOutOfTime;

    private ResultsFolder Folder => writer.Folder;

    /// <summary>Only the first call that succeeds writes them. Returns false if the time limit came first.</summary>
    public bool WriteTables()
    {
        if (_written is null && !_isOutOfTime)
        {
            _written = allowance is { AreTablesLarge: true } ? WriteBefore(allowance.Limit.Reached) : Write();
            _isOutOfTime = _written is null;
        }

        return !_isOutOfTime;
    }

    /// <returns>The exit code.</returns>
    public int Finish(bool hasEveryResult)
    {
        if (!WriteTables())
        {
            return FinishWithoutTables(hasEveryResult);
        }

        var progress = _written!.Progress;
        foreach (var line in Summary(_written))
        {
            Console.WriteLine(Printable.Text(line));
        }

        if (!progress.IsAllComputed)
        {
            return ExitCode.Resumable;
        }

        return HasFailures(progress) ? ExitCode.Failure : ExitCode.Success;
    }

    /// <summary>Null if the deadline comes first. The writing then ends with the process, and changes nothing.</summary>
    private Written? WriteBefore(Task deadline)
    {
        var writing = Task.Factory.StartNew(Write, TaskCreationOptions.LongRunning);
        Task.WaitAny(writing, deadline);
        return !writing.IsCompleted && writer.TryAbandon() ? null : writing.GetAwaiter().GetResult();
    }

    private Written Write()
    {
        using var results = ReadResults();
        var progress = new Progress(campaign.Name, campaign.Design.RunCount, results.ByStatus)
        {
            Checks = results.Checks,
            Elapsed = clock.Elapsed,
        };
        Folder.Progress.Write(StatusJson.Line(new Status(progress, CampaignState.Running)));
        return new(progress, results.Extent, [.. StageLines(results), .. CheckLines(results)], Export(results));
    }

    private int FinishWithoutTables(bool hasEveryResult)
    {
        var advice = $"`ecosweep export {Folder.Path}` writes them from the journal, however long that takes.";
        if (hasEveryResult && !allowance!.HasNewResults)
        {
            // The same command would fail in the same way.
            throw new IOException($"Every run is done, but the tables take longer than --time-limit allows. {advice}");
        }

        var extent = hasEveryResult ? "every run done" : "runs still to do";
        string[] lines =
        [
            $"{campaign.Name}: stopped after {Durations.Spell(clock.Elapsed)} with {extent}",
            $"The results are stored, but no time was left for the tables. Any in {Folder.Path} are from before this run.",
            advice,
            "Run the same command again to go on.",
        ];
        Array.ForEach(lines, line => Console.WriteLine(Printable.Text(line)));
        return ExitCode.Resumable;
    }

    private static bool HasFailures(Progress progress) => progress.ByStatus[StatusCode.Failed.Number] > 0;

    private static List<string> StageLines(CampaignResults results) =>
        results.Campaign.Stages.All.Count > 0 && results.Runs().LongCount(results.HidesStepLimit) is > 0 and var count
            ? [$"In {Numbers.Counted(count, "run")}, a stage had not settled after max_steps. stages.csv says which.", ""]
            : [];

    private static List<string> CheckLines(CampaignResults results)
    {
        if (!results.Design.HasChecks)
        {
            return [];
        }

        var doubts = new Doubts(results);
        List<string> lines = [doubts.Headline];
        lines.AddRange(doubts.Cells.Take(MostCellsNamed).Select(cell => $"  {cell.Name}: of {cell.Checked:N0}, {cell.Reasons}"));
        if (doubts.Cells.Count > MostCellsNamed)
        {
            lines.Add($"  and {Numbers.Counted(doubts.Cells.Count - MostCellsNamed, "more cell")}, which summary.csv counts");
        }

        return doubts.Cells.Count > 0 ? [.. lines, doubts.Advice, ""] : [.. lines, ""];
    }

    private List<string> Summary(Written written)
    {
        var (progress, extent, doubts, changes) = written;
        var isPartial = !progress.IsAllComputed;
        var elapsed = Durations.Spell(clock.Elapsed);
        List<string> lines =
        [
            isPartial
                ? $"{campaign.Name}: stopped after {elapsed} with {extent} done"
                : $"{campaign.Name}: {(progress.Total == 1 ? "1 run" : $"all {progress.Total:N0} runs")} done in {elapsed}",
            "",
            .. ProgressText.StatusTable(progress.ByStatus, progress.Total),
            "",
            .. doubts,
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

    /// <summary>What the summary needs of the results, which are closed by then.</summary>
    private sealed record Written(Progress Progress, string Extent, List<string> Doubts, FolderChanges Changes);
}

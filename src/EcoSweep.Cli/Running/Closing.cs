using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;
using EcoSweep.Reports.Exporting;
using EcoSweep.Reports.Reporting;

namespace EcoSweep.Cli.Running;

/// <summary>The end of a run: the tables, a short summary, and the exit code.</summary>
internal static class Closing
{
    public static int Finish(Campaign campaign, ResultsFolder folder, Func<TimeSpan> elapsed)
    {
        using var results = Read(campaign, folder);
        var files = Export(results, folder);
        var (total, failed) = (campaign.Design.RunCount, results.ByStatus[(int)RunStatus.Failed]);
        List<string> lines =
        [
            results.IsPartial
                ? $"{campaign.Name}: stopped after {Durations.Spell(elapsed())} with {results.Done:N0} of {total:N0} runs done"
                : $"{campaign.Name}: {(total == 1 ? "1 run" : $"all {total:N0} runs")} done in {Durations.Spell(elapsed())}",
            "",
            .. ProgressText.StatusTable(results.ByStatus, total),
            "",
            $"{(results.IsPartial ? "Partial results" : "Results")} are in {folder.Path}: {string.Join(", ", files)}",
            ReportHint(folder.Path),
        ];
        if (failed > 0)
        {
            lines.Add("The message column of runs.csv says why runs failed. --retry-failed tries them again.");
        }

        if (results.IsPartial)
        {
            lines.Add("Run the same command again to go on.");
        }

        lines.ForEach(line => Console.WriteLine(Printable.Text(line)));
        return results.IsPartial ? ExitCode.Resumable : failed > 0 ? ExitCode.Failure : ExitCode.Success;
    }

    /// <summary>
    /// What a run says at its end. Drawing is left to those who want it, as it can take longer than a small campaign.
    /// </summary>
    private static string ReportHint(string folder)
    {
        var isPlain = folder.All(letter => char.IsLetterOrDigit(letter) || "/\\:._-".Contains(letter));
        var command = $"ecosweep report {(isPlain ? folder : $"'{folder.Replace("'", @"'\''")}'")}";
        return File.Exists(Path.Combine(folder, Report.PageName))
            ? $"{Report.PageName} is from before this run. To renew it: {command}"
            : $"For figures and a report: {command}";
    }

    private static CampaignResults Read(Campaign campaign, ResultsFolder folder)
    {
        try
        {
            using var journal = folder.OpenJournal();
            return new CampaignResults(campaign, journal.Records(), journal.Executions);
        }
        catch (StoreException error) when (error.IsEmpty)
        {
            // Stopped before the coordinator had begun.
            return new CampaignResults(campaign, [], []);
        }
    }

    private static IReadOnlyList<string> Export(CampaignResults results, ResultsFolder folder)
    {
        try
        {
            return TableExport.Write(results, folder.Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The tables cannot be written: {error.Message}\nThe results are safe in the journal. "
                + $"Once that is mended, `ecosweep export {folder.Path}` writes the tables.",
                error);
        }
    }
}

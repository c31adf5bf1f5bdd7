using System.CommandLine;
using System.Text.Json;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Text;
using EcoSweep.Cli.Running;
using EcoSweep.Cli.Terminal;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;

namespace EcoSweep.Cli.Commands;

internal static class PlanCommand
{
    private const int MostLevelsShown = 8;

    /// <summary>Finding repeats takes each cell's identity, which a larger design is spared.</summary>
    private const int MostSeriesCompared = 20_000;

    public static Command Create()
    {
        var campaign = new Argument<string>("CAMPAIGN")
        {
            Description = "A campaign file, or the name of a bundled campaign (`ecosweep init` lists them).",
        };
        var folder = new Option<string?>("--out")
        {
            Description = "The results folder to count finished runs in. [default: results/<campaign name>]",
            HelpName = "DIR",
        };
        var json = new Option<bool>("--json") { Description = "Print name, cells, runs and done as JSON." };
        var command = new Command("plan", "Check a campaign, and count its cells and runs. Nothing is computed or written.")
        {
            campaign, folder, json,
        };
        command.SetAction(
            parsed => Plan(CampaignFile.Load(parsed.GetRequiredValue(campaign)), parsed.GetValue(folder), parsed.GetValue(json)));
        return command;
    }

    private static int Plan(Campaign campaign, string? path, bool asJson)
    {
        foreach (var note in campaign.Notes)
        {
            Console.Error.WriteLine(note);
        }

        var folder = new ResultsFolder(path ?? campaign.DefaultFolder);
        var statuses = folder.HasJournal ? ReadStatuses(campaign, folder) : [];
        var done = statuses.Count == 0 ? 0 : campaign.CountByStatus(statuses).Sum();
        CheckCount? checks = campaign.Design.HasChecks ? campaign.CountChecks(statuses.ContainsKey) : null;
        if (asJson)
        {
            PrintJson(campaign, done, checks);
            return ExitCode.Success;
        }

        var design = campaign.Design;
        TextColumns.Print(
            [
                ["name", campaign.Name],
                ["models", string.Join(", ", campaign.Models.Select(model => model.Name))],
                .. design.ChosenFactors.Select(
                    (factor, index) => new[] { index == 0 ? "factors" : "", $"{factor.Name}: {Levels(factor)}" }),
                .. (design.Sample?.Lines ?? []).Select((line, index) => new[] { index == 0 ? Sample.Key : "", line }),
                .. campaign.Readings.Select((reading, index) => new[] { index == 0 ? "files" : "", reading }),
                ["cells", Numbers.Grouped(design.CellCount)],
                ["runs", Numbers.Grouped(design.RunCount) + Repeats(campaign)],
                ["done", Numbers.Grouped(done) + (folder.HasJournal ? $" in {folder.Path}" : "")],
                .. checks is var (total, checksDone)
                    ? [["checks", $"{Numbers.Grouped(total)}, with {Numbers.Grouped(checksDone)} done"]]
                    : Array.Empty<string[]>(),
            ],
            indent: "");
        return ExitCode.Success;
    }

    private static Dictionary<RunId, StatusCode> ReadStatuses(Campaign campaign, ResultsFolder folder)
    {
        using var journal = folder.OpenJournal();
        var statuses = journal.Statuses();
        RevisionNotice.BeforeRunning(campaign, journal.Manifests(), statuses);
        return statuses;
    }

    private static string Levels(Factor factor)
    {
        var levels = factor.Levels;
        return levels.Count <= MostLevelsShown
            ? string.Join(", ", levels.Select(Shown))
            : $"{Shown(levels[0])}, {Shown(levels[1])}, ..., {Shown(levels[^1])} ({Numbers.Counted(levels.Count, "level")})";

        static string Shown(Level level) => level.Label == "" ? "(empty)" : level.ShortLabel;
    }

    private static string Repeats(Campaign campaign)
    {
        if (campaign.Design.SeriesCount is 1 or > MostSeriesCompared)
        {
            return "";
        }

        var distinct = Enumerable.Range(0, campaign.Design.SeriesCount).Select(campaign.Series).Distinct()
            .Sum(series => (long)series.Replicates);
        return distinct == campaign.Design.RunCount
            ? ""
            : $" ({Numbers.Grouped(distinct)} to compute; the others differ from these in nothing that their model uses)";
    }

    private static void PrintJson(Campaign campaign, long done, CheckCount? checks)
    {
        using var output = Console.OpenStandardOutput();
        using var json = new Utf8JsonWriter(output);
        json.WriteStartObject();
        json.WriteString("name", campaign.Name);
        json.WriteNumber("cells", campaign.Design.CellCount);
        json.WriteNumber("runs", campaign.Design.RunCount);
        json.WriteNumber("done", done);
        if (checks is var (total, checksDone))
        {
            json.WriteNumber("checks", total);
            json.WriteNumber("checks_done", checksDone);
        }

        json.WriteEndObject();
        json.Flush();
        output.WriteByte((byte)'\n');
    }
}

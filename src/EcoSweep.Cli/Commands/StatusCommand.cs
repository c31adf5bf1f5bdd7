using System.CommandLine;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Cli.Running;
using EcoSweep.Cli.Terminal;
using EcoSweep.Cli.Watching;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Contracts;
using EcoSweep.Files;
using Serilog.Core;

namespace EcoSweep.Cli.Commands;

internal static class StatusCommand
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    public static Command Create()
    {
        var place = new Argument<string>("DIR|ACCESS-FILE")
        {
            Description = "A results folder, or a running cluster's access file.",
        };
        var json = new Option<bool>("--json") { Description = "Print JSON: one object, or with --watch one a line." };
        var watch = new Option<bool>("--watch") { Description = "Update every second, until the campaign ends or stops." };
        var config = NodeOptions.NewConfig();
        var command = new Command("status", "Show a campaign's progress, and what each node is doing.")
        {
            place, json, watch, config,
        };
        command.SetAction(async (parsed, _) =>
        {
            await using var source = Open(parsed.GetRequiredValue(place), parsed.GetValue(config), parsed.GetValue(watch));
            await ShowAsync(source, parsed.GetValue(json), parsed.GetValue(watch));
            return ExitCode.Success;
        });
        return command;
    }

    private static IStatusSource Open(string place, string? config, bool watch)
    {
        if (Directory.Exists(place))
        {
            return new FolderStatus(new ResultsFolder(place), waitsForRun: watch);
        }

        return File.Exists(place)
            ? new ClusterStatus(place, NodeSettings.Load(config))
            : throw new BadInputException($"There is no results folder or access file {place}.");
    }

    private static async Task ShowAsync(IStatusSource source, bool asJson, bool watch)
    {
        using var stop = new StopRequest(limit: null, Logger.None);
        var screen = new Screen(Console.Out, Console.IsOutputRedirected);
        while (await source.ReadAsync(stop.Token) is { } status)
        {
            var isLast = !watch || status.State != CampaignState.Running;
            if (asJson)
            {
                Console.WriteLine(StatusJson.Line(status));
            }
            else if (watch && screen.IsTerminal)
            {
                screen.Show([.. Describe(status, withBar: true).Take(Screen.Height - 1)]);
            }
            else
            {
                Console.WriteLine(
                    string.Join('\n', Describe(status, withBar: false).Select(Printable.Text)) + (isLast ? "" : "\n"));
            }

            if (isLast || !await Waits.PauseAsync(Interval, stop.Token) || StandardStreams.IsOutputClosed())
            {
                return;
            }
        }

        if (!stop.Token.IsCancellationRequested)
        {
            Console.Error.WriteLine("The coordinator has gone: the campaign has ended or stopped.");
        }
    }

    private static IEnumerable<string> Describe(Status status, bool withBar)
    {
        var progress = status.Progress;
        IEnumerable<string>[] parts =
        [
            withBar
                ? [$"{progress.Campaign}: {status.StateName}", ProgressText.Bar(progress, Screen.Width)[0]]
                : [$"{progress.Campaign}: {status.StateName}, {ProgressText.Pace(progress)}"],
            ProgressText.StatusTable(progress.ByStatus, progress.Total),
            ProgressText.NodeTable(progress),
            ProgressText.Link(progress) is { Length: > 0 } link ? [$"The campaign is {link}."] : [],
            ProgressText.Failures(progress),
            TablesNote(status),
        ];
        return parts.Where(part => part.Any()).SelectMany(part => part.Prepend("")).Skip(1);
    }

    private static string[] TablesNote(Status status) => status.State switch
    {
        _ when !status.Progress.IsAllComputed => [],
        CampaignState.Running => ["Every run has a result, and the tables are on their way."],
        CampaignState.Stopped => ["Every run has a result, but the final tables are missing. `ecosweep export` writes them."],
        _ => [],
    };
}

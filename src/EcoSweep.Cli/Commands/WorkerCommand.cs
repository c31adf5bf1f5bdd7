using System.CommandLine;
using EcoSweep.Campaigns;
using EcoSweep.Cli.Running;
using EcoSweep.Cli.Terminal;
using EcoSweep.Cluster.Hosting;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Security;
using EcoSweep.Contracts;
using EcoSweep.Files;

namespace EcoSweep.Cli.Commands;

internal static class WorkerCommand
{
    private static readonly Argument<string> AccessPath = new("ACCESS-FILE")
    {
        Description = "The access.json from the coordinator's results folder, or a file from `ecosweep access`.",
    };

    private static readonly NodeOptions Shared = new("Runs to compute at once. [default: the cores that this process may use]");

    private static readonly Option<string> Listen = new("--listen")
    {
        HelpName = "HOST[:PORT]",
        Description = "This node's own address. [default: the one that leads to the coordinator, and any free port]",
    };

    /// <param name="executor">What computes the runs, if not the models themselves.</param>
    public static Command Create(IRunExecutor? executor = null)
    {
        var command = new Command("worker", "Wait for a coordinator, and compute runs for it until its campaign is done.")
        {
            AccessPath, Shared.Workers, Listen, Shared.TimeLimit, Shared.Quiet, Shared.Config,
        };
        command.SetAction((parsed, _) => RunAsync(parsed, executor ?? new ModelExecutor()));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, IRunExecutor executor)
    {
        StandardStreams.IgnoreFailures();
        var path = parsed.GetRequiredValue(AccessPath);
        var listen = parsed.GetValue(Listen) is { } address ? Endpoint.Parse(address, needsPort: false) : null;
        var workers = Shared.WorkerCount(parsed, fewest: 1);
        var limit = Shared.Limit(parsed);
        var settings = Shared.Settings(parsed);
        var access = AccessFile.Load(path);
        listen?.Reserve();

        // On a shared disk the access file lies in the results folder, and this node's log joins the coordinator's.
        var folder = new ResultsFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var logs = folder.HasJournal ? folder.LogFolder : null;
        await using var log = NodeLog.Open(logs, Screen.OnStandardError(), parsed.GetValue(Shared.Quiet));
        using var stop = new StopRequest(limit, log);
        var node = new Node(executor, workers, settings, log) { OutOfTime = limit?.Reached };
        var hasEnded = await new WorkerRun(node, access, path, listen).RunAsync(stop.Token);
        log.Information(hasEnded ? "The campaign is done" : "Left the campaign, which goes on without this node");
        return hasEnded ? ExitCode.Success : ExitCode.Resumable;
    }
}

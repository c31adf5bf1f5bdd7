using System.CommandLine;
using System.Diagnostics;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Cli.Folders;
using EcoSweep.Cli.Running;
using EcoSweep.Cli.Terminal;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Hosting;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Security;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;
using EcoSweep.Reports.Exporting;
using Serilog;

namespace EcoSweep.Cli.Commands;

internal static class RunCommand
{
    private static readonly Argument<string> CampaignName = new("CAMPAIGN")
    {
        Description = "A campaign file, or the name of a bundled campaign (`ecosweep init` lists them).",
    };

    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "DIR",
        Description = "The results folder. [default: results/<campaign name>]",
    };

    private static readonly NodeOptions Shared = new(
        "Runs to compute at once here; 0 only coordinates. [default: the cores that this process may use]");

    private static readonly Option<bool> RetryFailed = new("--retry-failed")
    {
        Description = "Try runs that failed earlier again.",
    };

    private static readonly Option<string> Listen = new("--listen")
    {
        HelpName = "HOST:PORT",
        Description = "Let other machines join at this address, with the access.json that this writes into the results folder.",
    };

    private static readonly Option<string> Access = new("--access")
    {
        HelpName = "FILE",
        Description = "Use this access file, such as one from `ecosweep access`, in place of the folder's own.",
    };

    private static readonly Option<string> Store = new("--store")
    {
        HelpName = "URL",
        Description = "Keep the journal at postgresql://USER@HOST:PORT/DATABASE, with the password in PGPASSWORD. "
            + "[default: campaign.db in the results folder]",
    };

    /// <param name="executor">What computes the runs, if not the models themselves.</param>
    public static Command Create(IRunExecutor? executor = null)
    {
        var command = new Command("run", "Run a campaign and write its tables. The same command again resumes it.")
        {
            CampaignName, Out, Shared.Workers, Shared.Quiet, Shared.TimeLimit, RetryFailed, Listen, Access, Store, Shared.Config,
            DashboardOption.Option,
        };
        command.SetAction((parsed, _) => RunAsync(parsed, executor ?? new ModelExecutor()));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, IRunExecutor executor)
    {
        var clock = Stopwatch.StartNew();
        StandardStreams.IgnoreFailures();
        var listen = parsed.GetValue(Listen) is { } address ? Endpoint.Parse(address) : null;
        var isCluster = listen is not null || parsed.GetValue(Access) is not null;
        var workers = Shared.WorkerCount(parsed, fewest: isCluster ? 0 : 1);
        var limit = Shared.Limit(parsed);
        var quiet = parsed.GetValue(Shared.Quiet);
        var settings = Shared.Settings(parsed);
        var server = parsed.GetValue(Store) is { } url ? new PostgresUrl(url) : null;
        var campaign = CampaignFile.Load(parsed.GetRequiredValue(CampaignName));
        var folder = new ResultsFolder(parsed.GetValue(Out) ?? campaign.DefaultFolder);
        var store = folder.ChooseStore(server, campaign.Name);
        var listening = isCluster ? Listening.Plan(listen, parsed.GetValue(Access), folder.AccessFile) : null;
        var hasStandbys = listening is { Access.HasStandbys: true };
        if (hasStandbys && store is not PostgresStore)
        {
            throw new BadInputException(
                $"{listening!.AccessPath} names several coordinators, and they need a journal that all can reach. "
                + "Add --store postgresql://USER@HOST:PORT/DATABASE.");
        }

        var writer = WriterFor(campaign, folder, store, parsed);
        writer.RequireRoomForRun(TableExport.NamesAfterRun(campaign));
        using var dashboard = DashboardOption.Open(parsed, campaign, store);
        using var folderLock = folder.Lock(shared: hasStandbys);
        folder.Progress.Remove();
        var screen = Screen.OnStandardError();
        await using var log = NodeLog.Open(folder.LogFolder, screen, quiet);
        using var stop = new StopRequest(limit, log);
        campaign.Notes.ToList().ForEach(Console.Error.WriteLine);
        if (!folder.HasWorkingLocks())
        {
            log.Warning("File locks do not work in {Folder:l}, so nothing keeps a second run out of it", folder.Path);
        }

        try
        {
            store.Prepare();
            RevisionNotice.WhenRunning(campaign, store);
            writer.RecordStartOfRun();
            folder.PointTo(store, campaign);
            var node = new Node(executor, workers, settings, log) { OutOfTime = limit?.Reached };
            var setup = new CoordinatorSetup(node, campaign, store, parsed.GetValue(RetryFailed));
            var allowance = limit is null ? null : new TableAllowance(campaign, store, limit, log);
            var closing = new RunClosing(campaign, store, writer, clock, allowance);
            CampaignRun run = listening is null
                ? new LocalRun(setup)
                : new ClusterRun(setup, Publish(listening, log), closing.WriteTables);
            dashboard?.Source = run.ProgressAsync;
            var running = run.RunAsync(stop.Token);
            _ = allowance?.WatchAsync(stop, running);
            await new ProgressDisplay(screen, folder.Progress, quiet).FollowAsync(run, running);
            var exitCode = closing.Finish(hasEveryResult: await running);
            log.Debug("Exiting with code {ExitCode}", exitCode);
            return exitCode;
        }
        catch (Exception error)
        {
            // The caller tells the user; this keeps the cause in the log file.
            log.ForContext(typeof(RunCommand)).Error(error, "Exiting after a failure");
            throw;
        }
        finally
        {
            folder.Progress.Remove();
        }
    }

    private static FolderWriter WriterFor(Campaign campaign, ResultsFolder folder, JournalStore store, ParseResult parsed)
    {
        string?[] namedFiles = [parsed.GetValue(CampaignName), parsed.GetValue(Shared.Config)];
        return new FolderWriter(folder, new DesignFiles(campaign))
        {
            Inputs = [.. namedFiles.OfType<string>().Where(File.Exists), .. campaign.InputPaths],
            History = folder.HasJournal ? new JournalHistory(folder, store, design: null) : null,
        };
    }

    private static Listening Publish(Listening listening, ILogger log)
    {
        if (listening.IsUnsaved)
        {
            listening.Access.Save(listening.AccessPath);
        }

        log.Information(
            "Listening on {Address:l}. On other machines: ecosweep worker {AccessFile:l}",
            listening.Public.ToString(), listening.AccessPath);
        if (listening.IsLoopbackByAccident)
        {
            log.Warning(
                "{Host:l} is a loopback address here, so other machines cannot connect. Use its network address, or 0.0.0.0",
                listening.Public.Host);
        }

        return listening;
    }
}

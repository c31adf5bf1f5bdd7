using EcoSweep.Journal.Stores;

namespace EcoSweep.EndToEnd.Tests.Faults;

/// <summary>
/// The processes of a cluster whose runs are held up by <see cref="HeldTool"/>, so that its campaign ends only once the test lets
/// it. Its coordinators have no workers.
/// </summary>
internal sealed class TestCluster : IDisposable
{
    /// <summary>Held up, its runs take a thread a quarter of an hour, and otherwise about a second.</summary>
    private const string Campaign = """
        replicates = 600
        parameters = { species = 3, end_time = 100 }
        factors = { model = ["evo", "hier"], omega = [0.1, 0.2, 0.5] }
        """;

    /// <summary>About half of the real ones. Much shorter, and a machine that runs several tests would trip them.</summary>
    private const string ShortTimeouts = """
        ecosweep { report-interval = 250ms, node-timeout = 7s, coordinator-timeout = 5s, takeover-timeout = 12s }
        akka.cluster.split-brain-resolver.stable-after = 2s
        """;

    private const string ShortPause = "\nakka.cluster.failure-detector.acceptable-heartbeat-pause = 3s";

    private static readonly Lazy<Task<string[]>> LocalTables = new(() => Workspace.TablesOfLocalRunAsync(Campaign));

    private readonly Dictionary<Tool, string> _folders = [];
    private string[] _localTables;
    private PostgresServer _server;

    public Workspace Here { get; } = new();

    /// <param name="coordinators">Their addresses, for the access file. With none, there is no such file.</param>
    /// <param name="server">Where the journal is, if not in the coordinator's folder.</param>
    /// <param name="hasRealTimeouts">Whether the nodes keep the settings that are built in.</param>
    public async Task PrepareAsync(string[] coordinators, PostgresServer server = null, bool hasRealTimeouts = false)
    {
        _server = server;
        _localTables = await LocalTables.Value;
        Here.Files.Write("worker.conf", hasRealTimeouts ? "" : ShortTimeouts);
        Here.Files.Write("run.conf", hasRealTimeouts ? "" : ShortTimeouts + ShortPause);
        Here.Environment["PGPASSWORD"] = PostgresServer.Password;
        Here.Files.Write("c.toml", Campaign);
        if (coordinators.Length > 0)
        {
            await Here.SucceedAsync(["access", "access", .. coordinators]);
        }
    }

    /// <param name="options">More of <c>run</c>'s.</param>
    /// <param name="folder">Its results folder.</param>
    /// <param name="under">A program to run it under, with its arguments.</param>
    /// <param name="workers">Its own.</param>
    public Tool StartCoordinator(string[] options, string folder = "out", string[] under = null, int workers = 0)
    {
        var coordinator = Start(under, ["run", "c.toml", "--out", folder, "--workers", $"{workers}", .. options]);
        _folders[coordinator] = folder;
        return coordinator;
    }

    public Tool StartWorker(int threads = 1, string[] under = null, string access = "access") =>
        Start(under, ["worker", access, "--workers", $"{threads}"]);

    /// <summary>From now on, runs take no longer than they need.</summary>
    public void LetFinish() => Here.Files.Write(HeldTool.FinishFile, "");

    /// <summary>Lets the campaign finish, and waits for these nodes to exit with 0.</summary>
    public Task FinishAsync(params IEnumerable<Tool> nodes)
    {
        LetFinish();
        return AllSucceedAsync(nodes);
    }

    public static Task AttachedAsync(params IEnumerable<Tool> nodes) =>
        Task.WhenAll(nodes.Select(node => node.SaysAsync("Attached")));

    public static async Task AllSucceedAsync(params IEnumerable<Tool> nodes)
    {
        foreach (var node in nodes)
        {
            (await node.EndAsync()).Expect(0);
        }
    }

    /// <summary>The one that says this first.</summary>
    public static async Task<Tool> FirstToSayAsync(string text, Tool[] nodes)
    {
        await nodes[0].UntilAsync(() => nodes.Any(node => node.TimesSaid(text) > 0));
        return nodes.First(node => node.TimesSaid(text) > 0);
    }

    public static void AssertStayedUp(Tool coordinator) =>
        Assert.Equal(1, coordinator.TimesSaid("Starting") + coordinator.TimesSaid("Resuming"));

    /// <summary>Waits for more results. A fault that comes after the end would prove nothing.</summary>
    public async Task MidwayAsync(Tool coordinator)
    {
        var before = Recorded();
        await coordinator.UntilAsync(async () =>
        {
            // Reading a long journal takes time from the workers.
            await Task.Delay(200, TestContext.Current.CancellationToken);
            return Recorded() > before;
        });
        Assert.False(File.Exists(Here.Files[$"{_folders[coordinator]}/runs.csv"]), "The campaign ended before the fault.");
    }

    public void AssertTablesOfLocalRun(params IEnumerable<Tool> coordinators) =>
        Assert.All(coordinators, coordinator => Assert.Equal(_localTables, Here.Tables(_folders[coordinator])));

    public void Dispose() => Here.Dispose();

    private int Recorded() => _server is null
        ? Here.Recorded()
        : Workspace.RecordedIn(new PostgresStore(new PostgresUrl(_server.UrlWithPassword), "c"));

    private Tool Start(string[] under, string[] arguments) =>
        Here.StartWith([], [.. under ?? [], .. HeldTool.Command, .. arguments, "--config", $"{arguments[0]}.conf"]);
}

/// <summary>These tests keep every core busy, or need them free, so they have the machine to themselves.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class OneAtATime;

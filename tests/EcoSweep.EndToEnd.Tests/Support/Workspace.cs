using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;

namespace EcoSweep.EndToEnd.Tests;

/// <summary>A working folder with three campaigns in it, and the processes that a test starts there.</summary>
internal sealed class Workspace : IDisposable
{
    private const string Design = """
        [parameters]
        species = 20
        [factors]
        model = ["evo", "hier"]
        omega = [0.1, 0.25]

        """;

    /// <summary>A run of medium.toml with one worker and no trouble, made once for all tests.</summary>
    private static readonly Lazy<Task<string[]>> Reference = new(async () =>
    {
        using var workspace = new Workspace();
        await workspace.SucceedAsync("run", "medium.toml", "--out", "out", "--workers", "1");
        return workspace.Tables("out");
    });

    private readonly List<Tool> _started = [];

    public Workspace()
    {
        Files.Write("small.toml", "replicates = 3\n" + Design);
        Files.Write("medium.toml", "replicates = 300\n" + Design);
        Files.Write("endless.toml", "replicates = 200_000\n" + Design);

        // Results reach the journal early and often, so a fault that follows them comes long before the end.
        Files.Write("eager.conf", "ecosweep.report-interval = 50ms");
    }

    public ScratchFolder Files { get; } = new();

    /// <summary>Added to the environment of processes started from now on.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    public static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener.LocalEndpoint.ToString();
    }

    public Tool Start(params string[] arguments) => StartProgram(Tool.Executable, arguments);

    public Tool StartProgram(string program, params string[] arguments)
    {
        _started.Add(new Tool(program, Files.Root, arguments, Environment));
        return _started[^1];
    }

    public Task<Ending> RunAsync(params string[] arguments) => Start(arguments).EndAsync();

    public async Task<Ending> SucceedAsync(params string[] arguments) => (await RunAsync(arguments)).Expect(0);

    public async Task<JsonElement> StatusAsync(string place = "out") =>
        JsonElement.Parse((await SucceedAsync("status", place, "--json")).Output);

    /// <summary>How many records the SQLite journal in out/ holds, repeats included.</summary>
    public int Recorded()
    {
        try
        {
            var folder = new ResultsFolder(Files["out"]);
            using var journal = folder.HasJournal ? folder.OpenJournal() : null;
            return journal?.Records().Count() ?? 0;
        }
        catch (StoreException error) when (error.IsEmpty)
        {
            return 0;
        }
    }

    public Task RecordsMoreAsync(Tool coordinator)
    {
        var before = Recorded();
        return coordinator.UntilAsync(() => Task.FromResult(Recorded() > before));
    }

    /// <summary>The bytes of the three tables that must not depend on how a campaign was run.</summary>
    public string[] Tables(string folder) =>
        [.. new[] { "runs", "species", "summary" }.Select(name =>
            Convert.ToBase64String(File.ReadAllBytes(Files[$"{folder}/{name}.csv"])))];

    public async Task AssertMediumTablesAsync(string folder = "out") => Assert.Equal(await Reference.Value, Tables(folder));

    public void Dispose()
    {
        _started.ForEach(tool => tool.Dispose());
        Files.Dispose();
    }
}

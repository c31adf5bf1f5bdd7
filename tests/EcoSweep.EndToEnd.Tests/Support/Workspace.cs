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

    private const string Medium = "replicates = 300\n" + Design;

    /// <summary>A run of medium.toml with one worker and no trouble, made once for all tests.</summary>
    private static readonly Lazy<Task<string[]>> Reference = new(() => TablesOfLocalRunAsync(Medium));

    /// <summary>The files that a run of small.toml leaves, made once, since starting actors is most of a test's time.</summary>
    private static readonly Lazy<Task<Dictionary<string, byte[]>>> SmallResults = new(async () =>
    {
        using var workspace = new Workspace();
        await workspace.SucceedAsync("run", "small.toml", "--out", "out");
        return Directory.GetFiles(workspace.Files["out"]).ToDictionary(Path.GetFileName, File.ReadAllBytes);
    });

    private readonly List<Tool> _started = [];

    public Workspace()
    {
        Files.Write("small.toml", "replicates = 3\n" + Design);
        Files.Write("medium.toml", Medium);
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

    public static async Task<string[]> TablesOfLocalRunAsync(string campaign)
    {
        using var workspace = new Workspace();
        workspace.Files.Write("c.toml", campaign);
        await workspace.SucceedAsync("run", "c.toml", "--out", "out", "--workers", "1");
        return workspace.Tables("out");
    }

    public Tool Start(params string[] arguments) => StartProgram(Tool.Executable, arguments);

    /// <summary>What a program prints, which must exit with 0.</summary>
    public async Task<string> OutputAsync(string program, params string[] arguments) =>
        (await StartProgram(program, arguments).EndAsync()).Expect(0).Output;

    public Tool StartProgram(string program, params string[] arguments)
    {
        _started.Add(new Tool(program, Files.Root, arguments, Environment));
        return _started[^1];
    }

    /// <summary>Starts the first word of a command, with these variables set from now on.</summary>
    public Tool StartWith(IEnumerable<KeyValuePair<string, string>> variables, string[] command)
    {
        foreach (var (name, value) in variables)
        {
            Environment[name] = value;
        }

        return StartProgram(command[0], command[1..]);
    }

    public Task<Ending> RunAsync(params string[] arguments) => Start(arguments).EndAsync();

    /// <summary>Root would ignore permissions, so it gives that right up first.</summary>
    public Task<Ending> RunUnprivilegedAsync(params string[] arguments) => System.Environment.IsPrivilegedProcess
        ? StartProgram("setpriv", ["--bounding-set=-dac_override", "--inh-caps=-all", Tool.Executable, .. arguments]).EndAsync()
        : RunAsync(arguments);

    public async Task<Ending> SucceedAsync(params string[] arguments) => (await RunAsync(arguments)).Expect(0);

    /// <summary>Runs a command that must exit with 2 and leave every file as it was. Returns its message.</summary>
    public async Task<string> RefuseAsync(params string[] arguments)
    {
        var before = Files.Snapshot();
        var ending = (await RunAsync(arguments)).Expect(2);
        Assert.Equal(before, Files.Snapshot());
        return ending.Errors;
    }

    public async Task<string> StateAsync(string place = "out") => (await StatusAsync(place)).GetProperty("state").GetString();

    public async Task<JsonElement> StatusAsync(string place = "out") =>
        JsonElement.Parse((await SucceedAsync("status", place, "--json")).Output);

    /// <summary>How many records the SQLite journal in out/ holds, repeats included.</summary>
    public int Recorded() => File.Exists(Files["out/campaign.db"]) ? RecordedIn(new SqliteStore(Files["out/campaign.db"])) : 0;

    public static int RecordedIn(JournalStore store)
    {
        try
        {
            using var journal = new JournalReader(store);
            return journal.Records().Count();
        }
        catch (StoreException error) when (error.IsEmpty)
        {
            return 0;
        }
    }

    public Task RecordsMoreAsync(Tool coordinator)
    {
        var before = Recorded();
        return coordinator.UntilAsync(() => Recorded() > before);
    }

    /// <summary>Hashes of the tables that must not depend on how a campaign was run.</summary>
    public string[] Tables(string folder) =>
    [
        .. new[] { "runs", "species", "summary", "states", "stages", "peaks" }
            .Select(name => Files[$"{folder}/{name}.csv"])
            .Where((path, index) => index < 3 || File.Exists(path))
            .Select(path => $"{Path.GetFileName(path)} {ContentHash.OfFile(path) ?? throw new FileNotFoundException(path)}"),
    ];

    public async Task AddSmallResultsAsync(string folder = "out")
    {
        Directory.CreateDirectory(Files[folder]);
        foreach (var (name, bytes) in await SmallResults.Value)
        {
            File.WriteAllBytes(Files[$"{folder}/{name}"], bytes);
        }
    }

    public async Task AssertMediumTablesAsync(string folder = "out") => Assert.Equal(await Reference.Value, Tables(folder));

    public void Dispose()
    {
        _started.ForEach(tool => tool.Dispose());
        Files.Dispose();
    }
}

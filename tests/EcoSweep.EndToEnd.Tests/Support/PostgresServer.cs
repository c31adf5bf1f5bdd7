using EcoSweep.Journal.Stores;

namespace EcoSweep.EndToEnd.Tests;

/// <summary>A throw-away server on loopback. The test is skipped if PostgreSQL is not installed, except in CI.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "open-sesame-4711";

    private readonly ScratchFolder _folder = new();

    public string Url { get; private set; }

    public string Folder => _folder.Root;

    /// <summary>The same server through its socket file, which other network namespaces can reach too.</summary>
    public string SocketUrl => $"postgresql:///postgres?user=ecosweep&host={_folder.Root}&port={new Uri(Url).Port}";

    public string UrlWithPassword => Url.Replace("@", $":{Password}@", StringComparison.Ordinal);

    public static async Task<PostgresServer> StartAsync()
    {
        if ((await ScriptAsync("find")).ExitCode != 0)
        {
            Programs.SkipUnlessInCi("the PostgreSQL server");
        }

        var server = new PostgresServer();
        var port = Workspace.FreeAddress().Split(':')[1];
        server.Url = (await ScriptAsync("create", server._folder.Root, port)).Expect(0).Output.Trim();
        return server;
    }

    /// <summary>Only its owner may read it, unless a mode says otherwise.</summary>
    public static void WritePasswordFile(string path, string text, string octalMode = "600")
    {
        File.WriteAllText(path, text);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, (UnixFileMode)Convert.ToInt32(octalMode, 8));
        }
    }

    /// <summary>Prepares a store in this process, with these variables alone.</summary>
    public void Connect(string query, params (string Name, string Value)[] variables)
    {
        var url = new PostgresUrl(UrlWithPassword + query, variables.ToDictionary().GetValueOrDefault);
        new PostgresStore(url, "c").Prepare();
    }

    public string Refusal(string query, params (string Name, string Value)[] variables) =>
        Assert.Throws<StoreException>(() => Connect(query, variables)).Message;

    public void Execute(string sql)
    {
        using var connection = new PostgresStore(new(UrlWithPassword), "").OpenForReading();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    public async Task UseTlsAsync(string certificatePem, string keyPem)
    {
        _folder.Write("data/server.crt", certificatePem);
        _folder.Write("data/server.key", keyPem);
        await CrashAsync();
        (await ScriptAsync("secure", _folder.Root)).Expect(0);
    }

    public async Task CrashAsync() => (await ScriptAsync("stop", _folder.Root)).Expect(0);

    public async Task RestartAsync() => (await ScriptAsync("start", _folder.Root)).Expect(0);

    public async ValueTask DisposeAsync()
    {
        await ScriptAsync("stop", _folder.Root);
        _folder.Dispose();
    }

    private static async Task<Ending> ScriptAsync(params string[] arguments)
    {
        Dictionary<string, string> environment = new() { ["PGPASSWORD"] = Password };
        using var script = new Tool(Repository.File("tests/Support/postgres.sh"), Repository.Root, arguments, environment);
        return await script.EndAsync();
    }
}

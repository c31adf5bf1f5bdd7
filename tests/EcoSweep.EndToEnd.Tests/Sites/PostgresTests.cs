namespace EcoSweep.EndToEnd.Tests.Sites;

/// <summary>A real server, set up as sites set theirs up.</summary>
[Trait(Group, Slow)]
public sealed class PostgresTests(SharedPostgres shared) : IClassFixture<SharedPostgres>, IAsyncLifetime
{
    private readonly Workspace _here = new();
    private PostgresServer _server;

    private string Port => $"{new Uri(_server.Url).Port}";

    private string UrlOfAnn => $"postgresql://ann:x@127.0.0.1:{Port}/postgres";

    public async ValueTask InitializeAsync() => _server = await shared.EmptyAsync();

    public ValueTask DisposeAsync()
    {
        _here.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public void A_server_without_TLS_is_refused_if_TLS_is_required() =>
        Assert.Contains("SSL", _server.Refusal("", ("PGSSLMODE", "require")));

    [Fact]
    public async Task A_password_in_the_URL_alone_serves_a_run_its_live_page_and_its_tables()
    {
        string[] options = ["--out", "out", "--workers", "1", "--store", _server.UrlWithPassword];
        await _here.SucceedAsync(["run", "small.toml", .. options]);
        Assert.Equal(13, File.ReadLines(_here.Files["out/runs.csv"]).Count());

        var run = _here.Start(["run", "endless.toml", .. options, "--dashboard", "0"]);
        await run.SaysAsync("runs/s");
        using var browser =
            new HttpClient { BaseAddress = new(run.Errors.Split(' ', '\n').First(word => word.Contains("http:"))) };
        Assert.Contains("<svg", await browser.GetStringAsync("parts/figures", TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_socket_needs_no_TLS_and_a_dead_first_host_is_passed_over()
    {
        var login = $"postgresql://ecosweep:{PostgresServer.Password}@";
        var socket = $"{Uri.EscapeDataString(_server.Folder)}:{Port}";
        var url = $"{login}{Workspace.FreeAddress()},{socket}/postgres?sslmode=require";

        await _here.SucceedAsync("run", "small.toml", "--out", "out", "--store", url);

        _here.Environment["PGPASSWORD"] = PostgresServer.Password;
        Assert.Equal("complete", await _here.StateAsync());
    }

    [Fact]
    public async Task The_documented_privileges_are_enough_and_their_lack_is_named()
    {
        _server.Execute("REVOKE CREATE ON SCHEMA public FROM PUBLIC; CREATE ROLE ann LOGIN PASSWORD 'x' CONNECTION LIMIT 4");
        string[] command = ["run", "small.toml", "--store", UrlOfAnn];
        Assert.Contains("CREATE on the schema", (await _here.RunAsync(command)).Expect(1).Errors);

        _server.Connect("");
        _server.Execute("GRANT SELECT, INSERT ON ecosweep_journal TO ann");

        await _here.SucceedAsync(command);
    }

    [Theory]
    [InlineData("true", 4, "no space")]
    [InlineData("NEW.manifest = 'results/1'", 4, "no space")]
    [InlineData("false", 1, "too many connections")]
    public async Task A_server_that_reads_and_cannot_write_uses_up_the_patience(string failing, int connections, string cause)
    {
        _server.Connect("");
        _server.Execute($"""
            CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full USING MESSAGE =
                'no space'; END $$;
            CREATE TRIGGER is_full BEFORE INSERT ON ecosweep_journal FOR EACH ROW WHEN ({failing}) EXECUTE FUNCTION fill();
            CREATE ROLE ann LOGIN PASSWORD 'x' CONNECTION LIMIT {connections};
            GRANT SELECT, INSERT ON ecosweep_journal TO ann
            """);
        _here.Files.Write("hasty.conf", "ecosweep.store-patience = 3s");

        var ending = await _here.RunAsync("run", "small.toml", "--store", UrlOfAnn, "--config", "hasty.conf");

        Assert.Matches($"Giving up: nothing could be stored .* {cause}", ending.Expect(1).Errors);
        Assert.Equal((1, 0), (ending.Errors.AsSpan().Count("Waiting for the store"), ending.Errors.AsSpan().Count("is back")));
    }
}

using EcoSweep.Journal.Stores;

namespace EcoSweep.EndToEnd.Tests.Sites;

/// <summary>A password file lets ecosweep in exactly when it lets psql in.</summary>
[Trait(Group, Slow)]
public sealed class PostgresPasswordTests(SharedPostgres shared) : IClassFixture<SharedPostgres>, IAsyncLifetime
{
    /// <summary>The password of ann, which is a:b\c, as a file spells it.</summary>
    private const string Right = @"a\:b\\c";

    private readonly ScratchFolder _home = new();
    private readonly Dictionary<string, string> _variables = new() { ["PGPASSWORD"] = "", ["PGPASSFILE"] = "" };
    private PostgresServer _server;

    private string Port => $"{new Uri(_server.Url).Port}";

    private string Url => $"postgresql://ann@:{Port}/postgres";

    public async ValueTask InitializeAsync()
    {
        _server = await shared.EmptyAsync();
        _server.Execute(@"CREATE ROLE ann LOGIN PASSWORD 'a:b\c'");
        _variables["HOME"] = _home.Root;
        _variables["PGHOST"] = "127.0.0.1";
    }

    public ValueTask DisposeAsync()
    {
        _home.Dispose();
        return ValueTask.CompletedTask;
    }

    [Theory]
    [InlineData(true, $"127.0.0.1:PORT:postgres:ann:{Right}")]
    [InlineData(true, $"other:1:db:bob:with:colons\nnonsense\n\n#*:*:*:*:wrong\n*:*:*:*:{Right}\r\n")]
    [InlineData(true, $"*:*:*:*:{Right}:the rest is ignored")]
    [InlineData(true, $@"127\.0.0.1:*:*:\ann:{Right}")]
    [InlineData(true, $"*:1:*:*:wrong\n*:*:post:*:wrong\n*:*:*:ANN:wrong\n127x0.0.1:*:*:*:wrong\n*:*:*:*:{Right}")]
    [InlineData(false, $"*:*:*:*:wrong\n*:*:*:*:{Right}")]
    [InlineData(false, $"*:*:*:*:\n*:*:*:*:{Right}")]
    [InlineData(false, @"*:*:*:*:a:b\\c")]
    [InlineData(false, $"*:*:*:*:{Right} ")]
    [InlineData(false, $"localhost:*:*:*:{Right}")]
    [InlineData(false, $"127.*:*:*:*:{Right}")]
    [InlineData(false, $@"\*:*:*:*:{Right}")]
    public async Task The_first_line_that_fits_gives_the_password(bool admits, string lines)
    {
        PostgresServer.WritePasswordFile(_home[".pgpass"], lines.Replace("PORT", Port));

        Assert.Equal(admits, await RefusalAsync() is null);
    }

    [Theory]
    [InlineData(true, "FOLDER")]
    [InlineData(false, "localhost")]
    public async Task A_socket_in_an_unusual_folder_goes_by_that_folder(bool admits, string host)
    {
        _variables["PGHOST"] = _server.Folder;
        PostgresServer.WritePasswordFile(_home[".pgpass"], $"{host.Replace("FOLDER", _server.Folder)}:{Port}:*:ann:{Right}");

        Assert.Equal(admits, await RefusalAsync() is null);
    }

    [Theory]
    [InlineData("640")]
    [InlineData("602")]
    public async Task A_file_that_is_open_to_others_is_not_used_and_the_message_says_so(string mode)
    {
        PostgresServer.WritePasswordFile(_home[".pgpass"], $"*:*:*:*:{Right}", mode);

        Assert.Contains($"{_home[".pgpass"]} was not used, since others have access", await RefusalAsync());
    }

    [Fact]
    public async Task PGPASSFILE_comes_before_the_home_folder_and_PGPASSWORD_before_both()
    {
        PostgresServer.WritePasswordFile(_home[".pgpass"], $"*:*:*:*:{Right}");
        _variables["PGPASSFILE"] = _home["named"];
        Assert.Contains("no such file. Correct PGPASSFILE", await RefusalAsync());

        PostgresServer.WritePasswordFile(_home["named"], $"*:*:*:*:{Right}", "400");
        Assert.Null(await RefusalAsync());

        _variables["PGPASSWORD"] = "wrong";
        Assert.Contains("refused the password", await RefusalAsync());
    }

    [Fact]
    public void A_writer_that_is_logged_in_outlasts_the_loss_of_the_file()
    {
        PostgresServer.WritePasswordFile(_home[".pgpass"], $"*:*:*:*:{Right}");
        var newConnection = new PostgresStore(new(Url, _variables.GetValueOrDefault), "c").WriterConnections();
        using var first = newConnection();
        first.Open();
        first.Close();

        File.Delete(_home[".pgpass"]);

        using var next = newConnection();
        Assert.Null(Record.Exception(next.Open));
    }

    /// <summary>Null if ecosweep is let in. It fails the test if psql fares otherwise.</summary>
    private async Task<string> RefusalAsync()
    {
        using var psql = new Tool(Programs.Require("psql"), _home.Root, ["--no-password", "--command", "", Url], _variables);
        var store = new PostgresStore(new(Url, _variables.GetValueOrDefault), "c");

        var refusal = Record.Exception(() => store.Guard(store.OpenForReading).Dispose())?.Message;

        (await psql.EndAsync()).Expect(refusal is null ? 0 : 2);
        return refusal;
    }
}

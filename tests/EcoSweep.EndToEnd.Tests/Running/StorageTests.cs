using System.Runtime.Versioning;
using Microsoft.Data.Sqlite;

namespace EcoSweep.EndToEnd.Tests.Running;

public sealed class StorageTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_disk_that_fills_gives_a_clear_error_and_the_campaign_resumes_once_there_is_room()
    {
        string[] command = ["run", "medium.toml", "--out", "out", "--config", "eager.conf"];

        // A limit on file size stands in for the disk. The runtime's write-xor-execute mapping is a large file itself.
        _here.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        var full = _here.StartProgram(
            "bash", ["-c", "trap '' XFSZ; ulimit -f 100; exec \"$@\"", "-", Tool.Executable, .. command]);

        Assert.Matches("campaign.db cannot be written: the disk is full", (await full.EndAsync()).Expect(1).Errors);
        Assert.InRange(_here.Recorded(), 1, 1199);
        await _here.SucceedAsync(command);
        Assert.Equal(1200, _here.Recorded());
        await _here.AssertMediumTablesAsync();
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Twelve_edge_lists_of_1000_species_make_a_small_journal_and_a_new_comment_adds_little()
    {
        for (var web = 1; web <= 12; web++)
        {
            var links = Enumerable.Range(0, 1000).Select(species => $"s{species},s{(species + web) % 1000},0.5\n");
            _here.Files.Write($"webs/web{web}.csv", "from,to,value\n" + string.Concat(links));
        }

        _here.Files.Write("m.model", """
            set species: i, j
            parameter A[i, j] = 0
            density N[i] = 0.1
            dN[i]/dt = N[i] * (1 - N[i] - sum(j, A[i, j] * N[j]))
            """);
        _here.Files.Write("c.toml", "model = 'm.model'\nparameters.end_time = 0.01\nfactors.A = { files = 'webs/*.csv' }\n");
        await _here.SucceedAsync("run", "c.toml", "--out", "out");
        var (bytes, tables) = (new FileInfo(_here.Files["out/campaign.db"]).Length, _here.Tables("out"));

        File.AppendAllText(_here.Files["c.toml"], "# A comment.\n");
        await _here.SucceedAsync("run", "c.toml", "--out", "out");

        Assert.InRange(bytes, 0, 2_000_000);
        Assert.InRange(new FileInfo(_here.Files["out/campaign.db"]).Length - bytes, 0, 20_000);
        Assert.Equal(12, _here.Recorded());
        Assert.Equal(tables, _here.Tables("out"));
    }

    [Fact]
    public async Task A_damaged_journal_gives_a_clear_error_and_neither_it_nor_the_tables_change()
    {
        await _here.AddSmallResultsAsync();
        var tables = _here.Tables("out");
        var damaged = File.ReadAllBytes(_here.Files["out/campaign.db"])[..6000];
        File.WriteAllBytes(_here.Files["out/campaign.db"], damaged);

        Assert.Matches("campaign.db is damaged", (await _here.RunAsync("run", "small.toml", "--out", "out")).Expect(1).Errors);
        Assert.Matches("campaign.db is damaged", (await _here.RunAsync("status", "out")).Expect(1).Errors);

        Assert.Equal(damaged, File.ReadAllBytes(_here.Files["out/campaign.db"]));
        Assert.Equal(tables, _here.Tables("out"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [SupportedOSPlatform("linux")]
    public async Task A_read_only_folder_can_be_read_even_if_its_writer_was_killed_in_a_commit(bool killed)
    {
        await _here.AddSmallResultsAsync();
        var archive = Directory.CreateDirectory(_here.Files["archive"]);
        using (var writer = new SqliteConnection($"Data Source={_here.Files["out/campaign.db"]};Pooling=false"))
        {
            // A change too large for the cache spills into the file before it is committed.
            writer.Open();
            using var change = new SqliteCommand(
                "PRAGMA cache_size = 1; BEGIN; UPDATE ecosweep_journal SET message = zeroblob(99999)", writer);
            _ = killed ? change.ExecuteNonQuery() : 0;
            (await _here.StartProgram("sh", "-c", "cp out/campaign.db* archive && chmod -R a-w archive").EndAsync()).Expect(0);
        }

        var ending = await _here.RunUnprivilegedAsync("status", "archive");

        archive.UnixFileMode |= UnixFileMode.UserWrite;
        Assert.StartsWith("small: complete, 12/12", ending.Expect(0).Output, StringComparison.Ordinal);
        Assert.Equal(killed ? 2 : 1, archive.GetFiles().Length);
    }

    [Fact]
    public async Task The_journal_never_uses_a_write_ahead_log_which_is_unsafe_on_network_file_systems()
    {
        await _here.AddSmallResultsAsync();

        // These two bytes of SQLite's header are 2 in WAL mode.
        Assert.Equal([1, 1], File.ReadAllBytes(_here.Files["out/campaign.db"])[18..20]);
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task One_PostgreSQL_database_holds_many_campaigns_and_its_password_is_kept_nowhere()
    {
        await using var server = await PostgresServer.StartAsync();

        _here.Environment["PGPASSWORD"] = "wrong";
        Assert.Matches(
            "refused the password", (await _here.RunAsync("run", "small.toml", "--store", server.Url)).Expect(1).Errors);
        _here.Environment.Remove("PGPASSWORD");
        var first = await _here.SucceedAsync("run", "medium.toml", "--out", "out", "--store", server.UrlWithPassword);
        _here.Environment["PGPASSWORD"] = PostgresServer.Password;
        var endless = _here.Start("run", "endless.toml", "--out", "other", "--store", server.Url, "--workers", "1");
        await endless.SaysAsync("Starting");
        Assert.Matches("in use", (await _here.RunAsync("run", "endless.toml", "--store", server.Url)).Expect(2).Errors);
        endless.Kill();

        File.Delete(_here.Files["out/runs.csv"]);
        await _here.SucceedAsync("export", "out");
        await _here.AssertMediumTablesAsync();
        Assert.Equal(1200, (await _here.StatusAsync()).GetProperty("done").GetInt32());
        Assert.Equal(800_000, (await _here.StatusAsync("other")).GetProperty("runs").GetInt32());
        Assert.False(File.Exists(_here.Files["out/campaign.db"]));
        var written = Directory.GetFiles(_here.Files.Root, "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.DoesNotContain(written.Append(first.Errors + first.Output), text =>
            text.Contains(PostgresServer.Password, StringComparison.Ordinal));
    }
}

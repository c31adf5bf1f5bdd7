using System.Text.Json;

namespace EcoSweep.EndToEnd.Tests.Running;

public sealed class RunTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task A_run_leaves_its_tables_and_a_JSON_log_and_says_where()
    {
        var ending = await _here.SucceedAsync("run", "small.toml");

        Assert.Matches(@"(?s)all 12 runs done.*equilibrium +\d+.*results/small: runs\.csv", ending.Output);
        Assert.DoesNotContain('\e', ending.Output + ending.Errors);
        Assert.Equal(13, File.ReadLines(_here.Files["results/small/runs.csv"]).Count());
        var log = File.ReadLines(Assert.Single(Directory.GetFiles(_here.Files["results/small/logs"])));
        Assert.Contains(
            "Starting small: 0 of 12 runs done", log.Select(line => JsonElement.Parse(line).GetProperty("@m").GetString()));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Four_workers_under_a_German_locale_give_the_same_bytes_as_one()
    {
        _here.Environment["LANG"] = _here.Environment["LC_ALL"] = "de_DE.UTF-8";

        var ending = await _here.SucceedAsync("run", "medium.toml", "--out", "out", "--workers", "4", "--quiet");

        Assert.Empty(ending.Errors);
        await _here.AssertMediumTablesAsync();
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Repeated_kills_lose_no_stored_run_repeat_none_and_change_no_byte()
    {
        string[] command = ["run", "medium.toml", "--out", "out", "--workers", "1", "--config", "eager.conf"];
        for (var kill = 0; kill < 4; kill++)
        {
            var run = _here.Start(command);
            await (kill == 0
                ? run.UntilAsync(() => File.Exists(_here.Files["out/campaign.db"]))
                : _here.RecordsMoreAsync(run));
            run.Kill();
        }

        Assert.InRange(_here.Recorded(), 3, 1199);
        await _here.SucceedAsync(command);

        Assert.Equal(1200, _here.Recorded());
        await _here.AssertMediumTablesAsync();
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_new_replicate_or_level_computes_only_the_new_runs()
    {
        var text = File.ReadAllText(_here.Files["small.toml"]);
        await _here.SucceedAsync("run", "small.toml", "--out", "out");

        _here.Files.Write("small.toml", text = text.Replace("replicates = 3", "replicates = 4", StringComparison.Ordinal));
        await _here.SucceedAsync("run", "small.toml", "--out", "out");
        Assert.Equal(16, _here.Recorded());

        _here.Files.Write("small.toml", text.Replace("[0.1, 0.25]", "[0.5, 0.25, 0.10]", StringComparison.Ordinal));
        await _here.SucceedAsync("run", "small.toml", "--out", "out");
        Assert.Equal(24, _here.Recorded());

        await _here.SucceedAsync("run", "small.toml", "--out", "afresh");
        Assert.Equal(_here.Tables("afresh"), _here.Tables("out"));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Failed_runs_give_exit_code_1_until_they_are_retried()
    {
        _here.Files.Write("slow.toml", "[parameters]\nmodel = \"hierHOI\"\nspecies = 100");
        _here.Files.Write("hasty.conf", "ecosweep { run-timeout = 1ms, report-interval = 10ms }");

        var failed = (await _here.RunAsync("run", "slow.toml", "--config", "hasty.conf")).Expect(1);
        Assert.Contains("--retry-failed", failed.Output, StringComparison.Ordinal);
        Assert.Contains("will be tried again", failed.Errors, StringComparison.Ordinal);
        (await _here.RunAsync("run", "slow.toml")).Expect(1);

        await _here.SucceedAsync("run", "slow.toml", "--retry-failed");
    }

    [Theory]
    [InlineData("--workers", "0", "--listen")]
    [InlineData("--workers", "-1", "from 1")]
    [InlineData("--time-limit", "soon", "90m")]
    [InlineData("--listen", "7400", "HOST:PORT")]
    [InlineData("--store", "results.db", "postgresql://")]
    [InlineData("--config", "absent.conf", "absent.conf")]
    [InlineData("--access", "absent.json", "ecosweep access")]
    [InlineData("--out", "small.toml/results", "cannot be made")]
    public async Task A_bad_option_exits_2_before_anything_is_written(string option, string value, string hint)
    {
        var ending = (await _here.RunAsync("run", "small.toml", option, value)).Expect(2);

        Assert.Contains(hint, ending.Errors, StringComparison.Ordinal);
        Assert.Empty(Directory.GetDirectories(_here.Files.Root));
    }
}

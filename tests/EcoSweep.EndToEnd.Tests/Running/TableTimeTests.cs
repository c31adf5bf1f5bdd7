namespace EcoSweep.EndToEnd.Tests.Running;

/// <summary>Tables that take longer than the runs, under a time limit. scripts/benchmarks/time-limit.sh has the times.</summary>
[Trait(Group, Slow)]
public sealed class TableTimeTests : IDisposable
{
    private readonly Workspace _here = new();

    public TableTimeTests() => _here.Files.CopyFrom(Repository.Case("tables-past-time-limit"));

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Computing_stops_early_to_leave_time_for_them()
    {
        const string Reason = "of the time limit are kept for the tables";
        SetReplicates(300_000);

        // A slow machine can use up a short limit before it has timed the tables.
        var news = "";
        for (var seconds = 45; seconds < 480 && !news.Contains(Reason); seconds *= 3)
        {
            var run = _here.Start("run", "c.toml", "--out", $"out{seconds}", "--workers", "1", "--time-limit", $"{seconds}s");
            await run.SaysAsync("Stopping");
            run.Kill();
            news = run.Errors;
        }

        Assert.Contains(Reason, news);
    }

    [Fact]
    public async Task Tables_that_cannot_be_written_in_time_leave_the_old_ones_and_the_way_to_get_them()
    {
        string[] command = ["run", "c.toml", "--out", "out"];
        SetReplicates(150);
        await _here.SucceedAsync(command);
        var tables = _here.Tables("out");
        SetReplicates(3000);
        var killed = _here.Start(command);
        await _here.RecordsMoreAsync(killed);
        killed.Kill();
        await killed.EndAsync();

        var ending = (await _here.RunAsync([.. command, "--time-limit", "10ms"])).Expect(75);

        Assert.Matches("(?s)no time was left for the tables.*`ecosweep export out`", ending.Output);
        Assert.Equal(tables, _here.Tables("out"));
        Assert.Empty(Directory.GetFiles(_here.Files["out"], "*.tmp"));
        Assert.Equal("stopped", await _here.StateAsync());

        // With nothing left to compute, a script that repeats the command on exit code 75 would never end.
        // A slow machine needs a longer limit to get as far as reading the journal.
        SetReplicates(150);
        for (var milliseconds = 10; ending.ExitCode == 75 && milliseconds < 60_000; milliseconds += 3000)
        {
            ending = await _here.RunAsync([.. command, "--time-limit", $"{milliseconds}ms"]);
        }

        Assert.Contains("the tables take longer than --time-limit allows", ending.Expect(1).Errors);
    }

    private void SetReplicates(int count) => _here.Files.Write(
        "c.toml", File.ReadAllText(Repository.Case("tables-past-time-limit/c.toml")).Replace("3000", $"{count}"));
}

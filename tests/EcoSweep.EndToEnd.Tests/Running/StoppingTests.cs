using System.Text.Json;

namespace EcoSweep.EndToEnd.Tests.Running;

public sealed class StoppingTests : IDisposable
{
    private static readonly string[] Endless = ["run", "endless.toml", "--out", "out", "--workers", "1"];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("INT", Traits = [Group, Slow])]
    [InlineData("TERM")]
    public async Task A_signal_leaves_partial_tables_with_true_counts(string signal)
    {
        // A shell's background jobs, as a test run may be, inherit an ignored SIGINT.
        var run = _here.StartProgram("perl", ["-e", "$SIG{INT} = 'DEFAULT'; exec @ARGV", Tool.Executable, .. Endless]);
        await _here.RecordsMoreAsync(run);

        run.Signal(signal);

        var ending = (await run.EndAsync()).Expect(75);
        var done = _here.Recorded();
        Assert.Contains(FormattableString.Invariant($"{done:N0} of 800,000 runs done"), ending.Output, StringComparison.Ordinal);
        Assert.Equal(done + 1, File.ReadLines(_here.Files["out/runs.csv"]).Count());
        Assert.True(File.Exists(_here.Files["out/PARTIAL.txt"]));
        var status = await _here.StatusAsync();
        Assert.Equal(("stopped", done), (status.GetProperty("state").GetString(), status.GetProperty("done").GetInt32()));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_time_limit_that_passes_during_start_up_still_stops_in_good_order_and_the_run_resumes()
    {
        (await _here.RunAsync("run", "medium.toml", "--out", "out", "--time-limit", "10ms")).Expect(75);

        await _here.SucceedAsync("run", "medium.toml", "--out", "out", "--time-limit", "1-00:00:00");

        Assert.False(File.Exists(_here.Files["out/PARTIAL.txt"]));
        await _here.AssertMediumTablesAsync();
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_running_campaign_can_be_watched_but_not_run_twice_and_it_opens_no_network_socket()
    {
        var run = _here.Start(Endless);
        await run.SaysAsync("runs/s");

        var second = (await _here.RunAsync(Endless)).Expect(2);
        Assert.Contains("out is in use", second.Errors, StringComparison.Ordinal);
        Assert.Empty(NetworkSockets(run.Id));

        var watch = _here.Start("status", "out", "--watch", "--json");
        await watch.UntilAsync(() => watch.Output.Contains("\"working\"", StringComparison.Ordinal));
        run.Kill();

        var states = (await watch.EndAsync()).Expect(0).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line).GetProperty("state").GetString());
        Assert.Equal(["running", "stopped"], states.Distinct());
    }

    private static List<string> NetworkSockets(int process)
    {
        var held = Directory.GetFiles($"/proc/{process}/fd").Select(file => new FileInfo(file).LinkTarget).ToHashSet();
        return
        [
            .. new[] { "tcp", "tcp6", "udp", "udp6" }.Select(kind => $"/proc/{process}/net/{kind}")
                .Where(File.Exists).SelectMany(File.ReadLines)
                .Where(line => held.Contains($"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]")),
        ];
    }
}

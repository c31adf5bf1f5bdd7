using System.Text.Json;

namespace EcoSweep.EndToEnd.Tests.Running;

public sealed class StoppingTests : IDisposable
{
    private const string DefaultSignals = "$SIG{INT} = $SIG{HUP} = 'DEFAULT'; exec @ARGV";

    private static readonly string[] Endless = ["run", "endless.toml", "--out", "out", "--workers", "1"];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("INT", Traits = [Group, Slow])]
    [InlineData("HUP", Traits = [Group, Slow])]
    [InlineData("TERM")]
    public async Task A_signal_leaves_partial_tables_with_true_counts(string signal)
    {
        // A shell's background jobs, as a test run may be, inherit an ignored SIGINT, and under nohup SIGHUP too.
        var run = _here.StartProgram("perl", ["-e", DefaultSignals, Tool.Executable, .. Endless]);
        await _here.RecordsMoreAsync(run);

        run.Signal(signal);

        var ending = (await run.EndAsync()).Expect(75);
        var done = _here.Recorded();
        Assert.Contains(FormattableString.Invariant($"{done:N0} of 800,000 runs done"), ending.Output, StringComparison.Ordinal);
        Assert.Equal(done + 1, File.ReadLines(_here.Files["out/runs.csv"]).Count());
        Assert.True(File.Exists(_here.Files["out/PARTIAL.txt"]));
        var byCell = File.ReadLines(_here.Files["out/summary.csv"]).Skip(1).Select(row => row.Split(',')[3]);
        Assert.True(done < 8 || !byCell.Contains("0"), "Every cell has advanced.");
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

    [Fact]
    [Trait(Group, Slow)]
    public async Task Under_nohup_a_hangup_stops_nothing_and_a_watch_ends_with_its_reader()
    {
        var run = _here.StartProgram("nohup", [Tool.Executable, .. Endless]);
        await _here.RecordsMoreAsync(run);

        run.Signal("HUP");

        var head = await _here.StartProgram("sh", "-c", $"'{Tool.Executable}' status out --watch | head -1").EndAsync();
        Assert.StartsWith("endless: running", head.Expect(0).Output);
        await _here.RecordsMoreAsync(run);
        Assert.DoesNotContain("Stopping", run.Errors);
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_run_whose_terminal_has_closed_ends_as_it_would_have()
    {
        const string OnTerminalThatCloses = """
            import os, pty, subprocess, sys
            ours, theirs = pty.openpty()
            run = subprocess.Popen(sys.argv[1:], stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True)
            said = b""
            while b"Starting" not in said:
                said += os.read(ours, 100)
            os.close(ours)
            sys.exit(run.wait())
            """;

        var run = _here.StartProgram(
            Programs.Require("python3"), "-c", OnTerminalThatCloses, Tool.Executable, "run", "medium.toml", "--out", "out");

        (await run.EndAsync()).Expect(0);
        await _here.AssertMediumTablesAsync();
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_time_limit_counts_from_the_start_of_the_program_and_not_of_its_process()
    {
        await _here.SucceedAsync("access", "access", Workspace.FreeAddress());
        var clock = System.Diagnostics.Stopwatch.StartNew();

        var worker = _here.StartProgram("sh", "-c", $"sleep 4; exec '{Tool.Executable}' worker access --time-limit 0:04");

        // A slow machine can only make it later.
        (await worker.EndAsync()).Expect(75);
        Assert.InRange(clock.Elapsed.TotalSeconds, 7.5, double.PositiveInfinity);
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Starts_with_nothing_to_compute_are_no_crashes()
    {
        await _here.AddSmallResultsAsync();
        foreach (var line in new[] { "# one", "# two", "# three", "# four", "h2 = [0.1]" })
        {
            File.AppendAllText(_here.Files["small.toml"], line + "\n");

            Assert.DoesNotContain("died", (await _here.SucceedAsync("run", "small.toml", "--out", "out")).Errors);
        }

        Assert.Equal(24, _here.Recorded());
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

using System.Text.Json;
using System.Text.Json.Nodes;

namespace EcoSweep.EndToEnd.Tests.Running;

/// <summary>The cases that need no timeout to pass. Faults/ has the others.</summary>
[Trait(Group, Slow)]
public sealed class ClusterTests : IDisposable
{
    private readonly Workspace _here = new();
    private readonly string _address = Workspace.FreeAddress();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Workers_may_come_early_be_killed_or_be_told_to_go_and_no_byte_changes()
    {
        await _here.SucceedAsync("access", "access", _address);
        var early = Worker("access");
        await early.SaysAsync("Waiting for a coordinator");
        var coordinator = _here.Start("run", "medium.toml", "--out", "out", "--access", "access", "--workers", "0");
        await _here.RecordsMoreAsync(coordinator);
        early.Kill();

        var leaving = Worker("access");
        await leaving.SaysAsync("Attached");
        await _here.RecordsMoreAsync(coordinator);
        leaving.Signal("TERM");
        (await leaving.EndAsync()).Expect(75);
        await coordinator.SaysAsync("left and handed back");

        (await Worker("access").EndAsync()).Expect(0);
        Assert.DoesNotContain("akka", (await coordinator.EndAsync()).Expect(0).Errors, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(1200, _here.Recorded());
        await _here.AssertMediumTablesAsync();
    }

    [Fact]
    public async Task A_worker_outlives_its_coordinator_and_finishes_the_campaign_with_the_next()
    {
        string[] command = ["run", "medium.toml", "--out", "out", "--listen", _address, "--workers", "0"];
        var first = _here.Start(command);
        await first.SaysAsync("Listening");
        var worker = Worker("out/access.json");
        await _here.RecordsMoreAsync(first);
        first.Kill();
        Assert.InRange(_here.Recorded(), 1, 1199);

        await _here.SucceedAsync(command);

        (await worker.EndAsync()).Expect(0);
        await _here.AssertMediumTablesAsync();
        Assert.Equal(3, Directory.GetFiles(_here.Files["out/logs"]).Length);
        var key = JsonElement.Parse(File.ReadAllText(_here.Files["out/access.json"]))
            .GetProperty("key").GetString().Split('\n')[2][..12];
        Assert.DoesNotContain(
            Directory.GetFiles(_here.Files["out"], "*", SearchOption.AllDirectories),
            file => !file.EndsWith("access.json", StringComparison.Ordinal)
                && File.ReadAllText(file).Contains(key, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Strangers_are_refused_and_told_why_while_the_owner_can_watch()
    {
        var coordinator = _here.Start("run", "endless.toml", "--out", "out", "--listen", _address, "--workers", "1");
        await coordinator.SaysAsync("Starting");
        await _here.SucceedAsync("access", "stranger", _address);
        var keyless = JsonNode.Parse(File.ReadAllText(_here.Files["out/access.json"])).AsObject();
        keyless.Remove("key");
        _here.Files.Write("keyless", keyless.ToJsonString());

        Assert.Matches(
            "credentials .* are not those of the coordinator", (await _here.RunAsync("worker", "stranger")).Expect(1).Errors);
        Assert.Matches("credentials", (await _here.RunAsync("status", "stranger")).Expect(1).Errors);
        Assert.Matches("credentials are missing", (await _here.RunAsync("worker", "keyless")).Expect(2).Errors);

        var status = await _here.StatusAsync("out/access.json");
        Assert.Equal("running", status.GetProperty("state").GetString());
        var node = Assert.Single(status.GetProperty("nodes").EnumerateArray());
        Assert.EndsWith($"-{coordinator.Id}", node.GetProperty("name").GetString(), StringComparison.Ordinal);
        coordinator.Signal("TERM");
        (await coordinator.EndAsync()).Expect(75);
        Assert.Matches("No coordinator answers", (await _here.RunAsync("status", "out/access.json")).Expect(1).Errors);
    }

    [Fact]
    public async Task A_worker_that_finds_no_coordinator_stops_at_its_time_limit()
    {
        await _here.SucceedAsync("access", "access", _address);

        (await _here.RunAsync("worker", "access", "--time-limit", "1s")).Expect(75);
    }

    [Fact]
    public async Task A_coordinator_that_is_stopped_before_it_has_begun_can_be_resumed() =>
        (await _here.RunAsync("run", "small.toml", "--listen", _address, "--workers", "0", "--time-limit", "10ms")).Expect(75);

    [Fact]
    public async Task A_standby_takes_over_when_the_active_coordinator_is_told_to_go()
    {
        await using var server = await PostgresServer.StartAsync();
        _here.Environment["PGPASSWORD"] = PostgresServer.Password;
        var second = Workspace.FreeAddress();
        await _here.SucceedAsync("access", "access", _address, second, Workspace.FreeAddress());
        string[] command = ["run", "medium.toml", "--out", "out", "--access", "access", "--workers", "0", "--listen"];
        Assert.Matches("--store", (await _here.RunAsync([.. command, second])).Expect(2).Errors);

        var active = _here.Start([.. command, second, "--store", server.Url]);
        await active.SaysAsync("Starting");
        var standby = _here.Start([.. command, _address, "--store", server.Url]);
        await standby.SaysAsync("Attached");
        active.Signal("TERM");
        (await active.EndAsync()).Expect(75);

        (await Worker("access").EndAsync()).Expect(0);
        (await standby.EndAsync()).Expect(0);
        await _here.AssertMediumTablesAsync();
    }

    [Fact]
    public async Task The_local_cluster_script_runs_a_campaign_to_its_end()
    {
        _here.Environment["ECOSWEEP"] = Tool.Executable;

        var ending = await _here.StartProgram(Repository.File("scripts/local-cluster.sh"), "2", "small.toml", "out").EndAsync();

        Assert.Contains("all 12 runs done", ending.Expect(0).Output, StringComparison.Ordinal);
    }

    private Tool Worker(string access) => _here.Start("worker", access, "--workers", "1", "--config", "eager.conf");
}

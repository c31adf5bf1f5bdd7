using static EcoSweep.EndToEnd.Tests.Faults.TestCluster;

namespace EcoSweep.EndToEnd.Tests.Faults;

/// <summary>Whatever happens to coordinators or their store, the tables are byte for byte a local run's.</summary>
[Trait(Group, Slow)]
public sealed class CoordinatorFaultTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task The_only_coordinator_is_killed_and_started_again()
    {
        await _cluster.PrepareAsync(coordinators: []);
        string[] options = ["--listen", Workspace.FreeAddress()];
        var first = _cluster.StartCoordinator(options);
        await first.SaysAsync("Listening");
        Tool[] workers = [_cluster.StartWorker(access: "out/access.json"), _cluster.StartWorker(access: "out/access.json")];
        await AttachedAsync(workers);
        await _cluster.MidwayAsync(first);

        first.Kill();
        var second = _cluster.StartCoordinator(options);

        await _cluster.FinishAsync([second, .. workers]);
        _cluster.AssertTablesOfLocalRun(second);
    }

    [Fact]
    public async Task Two_coordinators_of_three_are_killed_and_the_last_carries_on_without_a_majority()
    {
        await using var server = await PostgresServer.StartAsync();
        var (active, standbys) = await StartThreeAsync(server);
        var worker = _cluster.StartWorker();
        await _cluster.MidwayAsync(active);

        active.Kill();
        var second = await FirstToSayAsync("Resuming", standbys);
        await _cluster.MidwayAsync(second);
        second.Kill();

        var last = standbys.Single(standby => standby != second);
        await _cluster.FinishAsync(last, worker, _cluster.StartWorker());
        _cluster.AssertTablesOfLocalRun(last);
    }

    [Fact]
    public async Task The_active_coordinator_freezes_and_wakes_after_a_standby_has_taken_over()
    {
        await using var server = await PostgresServer.StartAsync();
        var (active, standbys) = await StartThreeAsync(server);
        var worker = _cluster.StartWorker();
        await _cluster.MidwayAsync(active);

        active.Signal("STOP");
        await FirstToSayAsync("Resuming", standbys);
        active.Signal("CONT");

        await _cluster.FinishAsync([active, .. standbys, worker]);
        _cluster.AssertTablesOfLocalRun([active, .. standbys]);
    }

    /// <summary>
    /// All three still reach the store, so only its lock stands between them and two writers. Standbys that have only just
    /// joined form no majority, and nor do those that are too patient: they take over only once they have missed the coordinator.
    /// </summary>
    [Theory]
    [InlineData("")]
    [InlineData("akka.cluster.split-brain-resolver.stable-after = 1h")]
    public async Task The_network_cuts_the_active_coordinator_off_and_heals(string settingOfStandbys)
    {
        await using var server = await PostgresServer.StartAsync();
        await using var network = await NamespaceNetwork.CreateAsync(hosts: 4);
        int[] hosts = [1, 2, 3];
        await _cluster.PrepareAsync([.. hosts.Select(NamespaceNetwork.AddressOf)], server);
        var active = StartOn(1);
        await active.SaysAsync("Starting");
        File.AppendAllLines(_cluster.Here.Files["run.conf"], ["", settingOfStandbys]);
        Tool[] standbys = [StartOn(2), StartOn(3)];
        await AttachedAsync(standbys);
        var worker = _cluster.StartWorker(under: network.On(4));
        await _cluster.MidwayAsync(active);

        await network.CutOffAsync(1);
        await _cluster.MidwayAsync(await FirstToSayAsync("Resuming", standbys));
        await network.HealAsync(1);

        await _cluster.FinishAsync([active, .. standbys, worker]);
        _cluster.AssertTablesOfLocalRun([active, .. standbys]);

        Tool StartOn(int host) => _cluster.StartCoordinator(
            OptionsFor(NamespaceNetwork.AddressOf(host), server.SocketUrl), $"out{host}", network.On(host));
    }

    [Fact]
    public async Task PostgreSQL_crashes_and_comes_back()
    {
        await using var server = await PostgresServer.StartAsync();
        await _cluster.PrepareAsync([Workspace.FreeAddress()], server);
        var coordinator = _cluster.StartCoordinator(["--access", "access", "--store", server.Url]);
        await coordinator.SaysAsync("Starting");
        var worker = _cluster.StartWorker(threads: 2);
        await _cluster.MidwayAsync(coordinator);

        await server.CrashAsync();
        await coordinator.SaysAsync("Waiting for the store");
        await Task.Delay(TimeSpan.FromSeconds(5), TestContext.Current.CancellationToken);
        await server.RestartAsync();

        await _cluster.FinishAsync(coordinator, worker);
        _cluster.AssertTablesOfLocalRun(coordinator);
    }

    private static string[] OptionsFor(string address, string store) =>
        ["--access", "access", "--listen", address, "--store", store];

    /// <summary>At the same moment, and each with a folder of its own.</summary>
    private async Task<(Tool Active, Tool[] Standbys)> StartThreeAsync(PostgresServer server)
    {
        string[] addresses = [Workspace.FreeAddress(), Workspace.FreeAddress(), Workspace.FreeAddress()];
        await _cluster.PrepareAsync(addresses, server);
        Tool[] coordinators =
            [.. addresses.Select((address, index) => _cluster.StartCoordinator(OptionsFor(address, server.Url), $"out{index}"))];
        var active = await FirstToSayAsync("Starting", coordinators);
        Tool[] standbys = [.. coordinators.Where(coordinator => coordinator != active)];
        await AttachedAsync(standbys);
        return (active, standbys);
    }
}

using static EcoSweep.EndToEnd.Tests.Faults.TestCluster;

namespace EcoSweep.EndToEnd.Tests.Faults;

/// <summary>Whatever happens to workers, the coordinator stays up and the tables are byte for byte a local run's.</summary>
[Trait(Group, Slow)]
public sealed class WorkerFaultTests : IDisposable
{
    private static readonly string[] WithAccess = ["--access", "access"];

    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task One_worker_is_killed_and_then_all_under_the_real_timeouts()
    {
        await _cluster.PrepareAsync([Workspace.FreeAddress()], hasRealTimeouts: true);
        var coordinator = _cluster.StartCoordinator(WithAccess);
        Tool[] workers = [_cluster.StartWorker(), _cluster.StartWorker(), _cluster.StartWorker()];
        await AttachedAsync(workers);

        workers[0].Kill();
        await _cluster.MidwayAsync(coordinator);
        workers[1].Kill();
        workers[2].Kill();
        await coordinator.SaysAsync("Lost", times: 3);

        await _cluster.FinishAsync(coordinator, _cluster.StartWorker(threads: 2));
        AssertStayedUp(coordinator);
        _cluster.AssertTablesOfLocalRun(coordinator);
    }

    [Fact]
    public async Task Workers_are_killed_in_turn_until_the_end()
    {
        await _cluster.PrepareAsync([Workspace.FreeAddress()]);
        var coordinator = _cluster.StartCoordinator(WithAccess);
        var older = _cluster.StartWorker();
        var kills = 0;
        while (!coordinator.HasExited)
        {
            var newer = _cluster.StartWorker();
            await coordinator.UntilAsync(() => newer.TimesSaid("Attached") > 0 || coordinator.HasExited);
            await Task.Delay(TimeSpan.FromSeconds(2), TestContext.Current.CancellationToken);
            older.Kill();
            older = newer;
            Assert.True(++kills < 80, "The campaign does not end.");
            if (kills == 3)
            {
                _cluster.LetFinish();
            }
        }

        Assert.True(kills >= 3, $"The campaign ended after only {kills} kills.");
        await _cluster.FinishAsync(coordinator);
        AssertStayedUp(coordinator);
        _cluster.AssertTablesOfLocalRun(coordinator);
    }

    [Fact]
    public async Task A_worker_freezes_and_comes_back_and_then_freezes_until_after_the_end()
    {
        await _cluster.PrepareAsync([Workspace.FreeAddress()]);
        var coordinator = _cluster.StartCoordinator(WithAccess);
        var frozen = _cluster.StartWorker();
        await _cluster.MidwayAsync(coordinator);

        frozen.Signal("STOP");
        await coordinator.SaysAsync("Lost");
        frozen.Signal("CONT");
        await coordinator.SaysAsync("is back");
        await _cluster.MidwayAsync(coordinator);

        frozen.Signal("STOP");
        await _cluster.FinishAsync(coordinator, _cluster.StartWorker(threads: 2));
        frozen.Signal("CONT");

        await _cluster.FinishAsync(frozen);
        AssertStayedUp(coordinator);
        _cluster.AssertTablesOfLocalRun(coordinator);
    }

    [Fact]
    public async Task The_network_cuts_all_workers_off_and_heals()
    {
        await using var network = await NamespaceNetwork.CreateAsync(hosts: 3);
        await _cluster.PrepareAsync([NamespaceNetwork.AddressOf(1)]);
        var coordinator = _cluster.StartCoordinator(WithAccess, under: network.On(1));
        Tool[] workers = [_cluster.StartWorker(under: network.On(2)), _cluster.StartWorker(under: network.On(3))];
        await AttachedAsync(workers);
        await _cluster.MidwayAsync(coordinator);

        await network.CutOffAsync(1);
        await coordinator.SaysAsync("Lost", times: 2);
        await network.HealAsync(1);

        await _cluster.FinishAsync([coordinator, .. workers]);
        AssertStayedUp(coordinator);
        _cluster.AssertTablesOfLocalRun(coordinator);
    }
}

using System.Diagnostics;
using static EcoSweep.EndToEnd.Tests.Faults.TestCluster;

namespace EcoSweep.EndToEnd.Tests.Faults;

[Trait(Group, Slow)]
[Collection(typeof(OneAtATime))]
public sealed class OverloadTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    [System.Runtime.Versioning.SupportedOSPlatform("linux")]
    public async Task Thirty_two_busy_workers_on_four_cores_or_fewer_get_nobody_expelled()
    {
        using var self = Process.GetCurrentProcess();
        var cores = Enumerable.Range(0, 64).Where(core => ((self.ProcessorAffinity >> core) & 1) == 1).Take(4).ToList();
        string[] onFewCores = ["taskset", "--cpu-list", string.Join(',', cores)];
        await _cluster.PrepareAsync([Workspace.FreeAddress()], hasRealTimeouts: true);
        _cluster.Here.Environment[HeldTool.BusyVariable] = "yes";
        var coordinator = _cluster.StartCoordinator(["--access", "access"], under: onFewCores, workers: 8);
        Tool[] workers = [.. Enumerable.Range(0, 3).Select(_ => _cluster.StartWorker(threads: 8, under: onFewCores))];
        await AttachedAsync(workers);

        // A shorter overload would prove little.
        await Task.Delay(TimeSpan.FromSeconds(60), TestContext.Current.CancellationToken);
        await _cluster.MidwayAsync(coordinator);
        await _cluster.FinishAsync([coordinator, .. workers]);

        Assert.All([coordinator, .. workers], node => Assert.DoesNotMatch("Lost|is back|Cut off", node.Errors));
        _cluster.AssertTablesOfLocalRun(coordinator);
    }
}

using System.Globalization;
using Akka.Actor;
using EcoSweep.Cluster.Benchmarks;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Journal.Stores;
using Serilog.Core;

const int Nodes = 1000;
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var load = new Load(
    args.Length > 0 ? double.Parse(args[0], CultureInfo.InvariantCulture) / 1000 : 0.05,
    args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 600);

Console.WriteLine($"{Nodes} simulated nodes, {load.RunSeconds * 1000} ms a run, {load.ResultBytes} bytes a result");
Console.WriteLine("The CPU time includes the simulation's own, and leaves out TLS.");
Console.WriteLine($"{"cores",8} {"offered/s",10} {"stored/s",10} {"kept busy",10} {"CPU µs a result",16}");
var most = 0.0;
for (var (cores, busy) = (1, 1.0); busy > 0.8 && cores <= 1024; cores *= 2)
{
    var (stored, cpuSeconds) = await MeasureAsync(cores);
    var offered = Nodes * cores / load.RunSeconds;
    (busy, most) = (stored / offered, Math.Max(most, stored));
    Console.WriteLine($"{Nodes * cores,8} {offered,10:0} {stored,10:0} {100 * busy,9:0}% {1e6 * cpuSeconds,16:0.0}");
}

Console.WriteLine(
    $"At most {most:N0} results a second: {most * load.RunSeconds:N0} cores at this run time, {most:N0} at a second a run.");

async Task<(double PerSecond, double CpuSecondsEach)> MeasureAsync(int cores)
{
    var folder = Directory.CreateTempSubdirectory("ecosweep-load-");
    try
    {
        var settings = new NodeSettings();
        var store = new SqliteStore(Path.Combine(folder.FullName, "campaign.db"));
        store.Prepare();
        await using var host = await ActorHost.StartAsync(settings.Hocon(), builder => JournalPlugin.Add(builder, store));
        var setup = new CoordinatorSetup(new Node(load, 0, settings, Logger.None), load, store);
        var coordinator = host.System.ActorOf(Coordinator.Props(setup, new TaskCompletionSource()));
        await SampleAsync(coordinator, after: 0);
        for (var i = 0; i < Nodes; i++)
        {
            var node = new Node(load, cores, settings, Logger.None) { Name = $"node-{i}" };
            host.System.ActorOf(Props.Create<SimulatedNode>(node, coordinator, load));
        }

        var (first, last) = (await SampleAsync(coordinator, after: 5), await SampleAsync(coordinator, after: 8));
        return ((last.Done - first.Done) / (last.Time - first.Time).TotalSeconds,
            (last.Cpu - first.Cpu).TotalSeconds / (last.Done - first.Done));
    }
    finally
    {
        folder.Delete(recursive: true);
    }
}

static async Task<(long Done, TimeSpan Time, TimeSpan Cpu)> SampleAsync(IActorRef coordinator, int after)
{
    await Task.Delay(TimeSpan.FromSeconds(after));
    var progress = (await coordinator.Ask<StatusAnswer>(new StatusQuery(BySeries: false), TimeSpan.FromMinutes(1))).Progress;
    return (progress.Done, progress.Elapsed, Environment.CpuUsage.TotalTime);
}

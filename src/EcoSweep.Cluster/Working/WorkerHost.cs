using Akka.Actor;
using EcoSweep.Cluster.Nodes;

namespace EcoSweep.Cluster.Working;

/// <summary>
/// A node's workers, in an actor system of their own. It lasts as long as the process, so that runs under way and results in
/// hand survive when the system that holds the journal or the cluster membership has to be built again.
/// </summary>
internal sealed class WorkerHost : IAsyncDisposable
{
    private static readonly TimeSpan ShortestHandBack = TimeSpan.FromSeconds(1);

    /// <summary>Less than the 30 s that Slurm usually leaves between its SIGTERM and its SIGKILL.</summary>
    private static readonly TimeSpan LongestHandBack = TimeSpan.FromSeconds(20);

    private readonly TaskCompletionSource<WorkerOutcome> _outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ActorHost _host;
    private readonly Task? _outOfTime;

    private WorkerHost(ActorHost host, Node node, string design)
    {
        _host = host;
        _outOfTime = node.OutOfTime;
        Pool = host.System.ActorOf(WorkerPool.Props(node, design, _outcome), "workers");
    }

    public IActorRef Pool { get; }

    /// <summary>It faults if the node is refused.</summary>
    public Task<WorkerOutcome> Outcome => _outcome.Task;

    public static async Task<WorkerHost> StartAsync(Node node, string design = "") =>
        new(await ActorHost.StartAsync(node.Settings.Hocon()), node, design);

    public void Connect(IActorRef coordinator) => Pool.Tell(new WorkerPool.Connect(coordinator));

    /// <summary>Delivers the results in hand for as long as they are taken, and as time allows.</summary>
    public async Task LeaveAsync()
    {
        var longest = Task.Delay(LongestHandBack);
        Pool.Tell(new WorkerPool.Leave());
        await Task.WhenAny(Outcome, Task.Delay(ShortestHandBack));
        await Task.WhenAny(Outcome, longest, _outOfTime ?? longest);
        Pool.Tell(new WorkerPool.LeaveNow());
        await Task.WhenAny(Outcome, Task.Delay(ShortestHandBack));
    }

    public ValueTask DisposeAsync()
    {
        Pool.Tell(new WorkerPool.Leave());
        return _host.DisposeAsync();
    }
}

using Akka.Actor;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Working;

namespace EcoSweep.Cluster.Hosting;

/// <summary>
/// A node's workers, in an actor system of their own. It lasts as long as the process, so that runs under way and results in
/// hand survive when the system that holds the journal or the cluster membership has to be built again.
/// </summary>
internal sealed class Crew : IAsyncDisposable
{
    private static readonly TimeSpan HandBackTimeout = TimeSpan.FromSeconds(4);

    private readonly TaskCompletionSource<bool> _outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ActorHost _host;

    private Crew(ActorHost host, Node node, string design)
    {
        _host = host;
        Pool = host.System.ActorOf(WorkerPool.Props(node, design, _outcome), "workers");
    }

    public IActorRef Pool { get; }

    /// <summary>True when the campaign has ended, false when the node has left. It faults if the node is refused.</summary>
    public Task<bool> Outcome => _outcome.Task;

    public static async Task<Crew> StartAsync(Node node, string design = "") =>
        new(await ActorHost.StartAsync(node.Settings.Hocon()), node, design);

    public void Connect(IActorRef coordinator) => Pool.Tell(new WorkerPool.Connect(coordinator));

    public Task LeaveAsync()
    {
        Pool.Tell(new WorkerPool.Leave());
        return Task.WhenAny(Outcome, Task.Delay(HandBackTimeout));
    }

    public ValueTask DisposeAsync()
    {
        Pool.Tell(new WorkerPool.Leave());
        return _host.DisposeAsync();
    }
}

using EcoSweep.Cluster.Nodes;
using EcoSweep.Contracts;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Coordination;

/// <summary>What to coordinate, and the node that does it.</summary>
internal sealed record CoordinatorSetup(Node Node, IWorkload Workload, JournalStore Store, bool RetryFailed = false)
{
    /// <summary>It takes seconds for a million cells, so it is made while the actors start and the journal is replayed.</summary>
    private readonly Task<byte[]> _manifest = Task.Run(() => Workload.Manifest);

    public StoreOutage Outage { get; } = new(Node.Settings.StorePatience, Node.Log);

    public byte[] Manifest => _manifest.GetAwaiter().GetResult();

    /// <summary>The manifest's hash, by which coordinators know that they were given the same campaign.</summary>
    public string Design => field ??= DesignHash.Of(Manifest);
}

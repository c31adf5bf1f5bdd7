using EcoSweep.Campaigns.Work;
using EcoSweep.Cluster.Hosting;
using EcoSweep.Cluster.Journal;

namespace EcoSweep.Cluster.Coordination;

/// <summary>What to coordinate, and the node that does it.</summary>
internal sealed record CoordinatorSetup(Node Node, IWorkload Workload, JournalStore Store, bool RetryFailed = false);

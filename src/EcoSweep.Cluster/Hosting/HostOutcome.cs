namespace EcoSweep.Cluster.Hosting;

/// <summary>Why the actor system that holds a coordinator has ended.</summary>
internal enum HostOutcome
{
    /// <summary>Every run has a result.</summary>
    Completed,

    /// <summary>This process was asked to stop before that.</summary>
    Stopped,

    /// <summary>It lost the store or the cluster, and a new actor system is to carry on.</summary>
    MustRestart,
}

namespace EcoSweep.Cluster;

/// <summary>This node cannot take part in the cluster. The message says why.</summary>
internal sealed class ClusterException(string message, Exception? cause = null) : IOException(message, cause);

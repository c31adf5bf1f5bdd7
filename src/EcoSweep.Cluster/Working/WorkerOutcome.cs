namespace EcoSweep.Cluster.Working;

/// <summary>Why a node's workers have stopped.</summary>
internal enum WorkerOutcome
{
    CampaignEnded,

    /// <summary>The node has delivered its results and handed back the rest, and the campaign goes on.</summary>
    Left,
}

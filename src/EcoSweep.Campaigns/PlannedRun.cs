using EcoSweep.Contracts;

namespace EcoSweep.Campaigns;

/// <summary>A run's place in the design, and its identity.</summary>
internal readonly record struct PlannedRun(int Series, int Cell, int Replicate, RunId Id, string? GivenName)
{
    /// <summary>Its <c>run</c> in the result tables.</summary>
    public string Name => GivenName ?? Id.ToString();
}

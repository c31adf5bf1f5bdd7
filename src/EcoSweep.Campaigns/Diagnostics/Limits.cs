namespace EcoSweep.Campaigns.Diagnostics;

/// <summary>The limits that docs/reference/campaigns.md states. Input past one is refused before any work is done.</summary>
internal static class Limits
{
    public const int Runs = 100_000_000;

    /// <summary>Before exclusions. The manifest holds eight bytes for each.</summary>
    public const int Cells = 20_000_000;

    /// <summary>With a sample, each cell is stored and checked, as a row of a runs table is.</summary>
    public const int SampledCells = TableRows;

    /// <summary>Of the manifest, which is one array in memory.</summary>
    public const int DesignBytes = 2_000_000_000;

    public const int Factors = 100;

    /// <summary>Of overrides, and of exclusions.</summary>
    public const int Rules = 1_000;

    public const int CampaignBytes = 1 << 20;

    public const int TableBytes = 128 << 20;

    public const int TableRows = 2_000_000;

    public const int TableColumns = 1_000;

    public const int NameLength = 100;
}

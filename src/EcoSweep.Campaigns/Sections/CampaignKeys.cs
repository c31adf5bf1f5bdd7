namespace EcoSweep.Campaigns.Sections;

/// <summary>What a campaign file may hold at its top level, beside the model.</summary>
internal static class CampaignKeys
{
    public static IReadOnlyList<string> AboveSections { get; } = ["name", "seed", "replicates", "paired", VerifyKey.Name];

    public static IReadOnlyList<string> Sections { get; } =
        ["parameters", "constants", "factors", "override", "exclude", "tables", "figure", "contrast"];
}

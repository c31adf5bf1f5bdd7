using EcoSweep.Campaigns.Designs;
using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Campaigns.Sections;

/// <summary>What a campaign file may hold at its top level.</summary>
internal static class CampaignKeys
{
    public static IReadOnlyList<string> AboveSections { get; } = ["name", "seed", "replicates", "paired", VerifyKey.Name];

    /// <summary>What may stand at the top, and also wherever a parameter may.</summary>
    public static IReadOnlyList<string> SettingsAtTop { get; } = [Setting.Model, DrawBy.Name];

    public static IReadOnlyList<string> Sections { get; } =
        ["parameters", "constants", "factors", Sample.Key, "override", "exclude", "tables", "figure", "contrast"];

    public static string BelongsAtTop(string key) => $"{key} belongs at the top of the file, above the first [section].";
}

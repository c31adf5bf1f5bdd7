using EcoSweep.Campaigns.Checking;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>Tells of the contrasts and ratios that are not of one factor alone, or of nothing.</summary>
internal static class ComparisonNotes
{
    /// <summary>The requests are all that the campaign has, and have no mistakes.</summary>
    public static void Add(Campaign campaign, Requests requests, Mistakes mistakes)
    {
        foreach (var (contrast, table) in requests.Contrasts.Zip(campaign.Document.Tables("contrast", mistakes)))
        {
            var comparison = LevelComparison.Of(campaign, contrast);
            Add(comparison.AlsoDiffers(), contrast.Factor, table.Place, mistakes);
            if (campaign.Design.CellCount <= CellSample.Exhaustive && !comparison.Groups().Any())
            {
                mistakes.Note(table.Place, $"This contrast is empty: no two cells have these levels of {contrast.Factor} "
                    + "with the other factors equal. Choose other levels, or add such cells.");
            }
        }

        foreach (var (figure, table) in requests.Figures.Zip(campaign.Document.Tables("figure", mistakes)))
        {
            if (LevelComparison.Of(campaign, figure) is { } comparison)
            {
                Add(comparison.AlsoDiffers(), figure.RelativeTo!.Factor, table.Place, mistakes);
            }
        }
    }

    /// <summary>For a caption or a page. There is at least one name.</summary>
    public static string Warning(IEnumerable<string> names, string factor) =>
        $"The runs that are compared also differ in {string.Join(" and ", names)}, so this is not the effect of {factor} alone.";

    /// <summary>A figure's file goes without its caption, so its title warns too.</summary>
    public static string WarnedTitle(string title, IReadOnlyList<string> names) =>
        names.Count == 0 ? title : $"{title} (confounded with {string.Join(" and ", names)})";

    private static void Add(List<string> names, string factor, Place place, Mistakes mistakes)
    {
        if (names.Count > 0)
        {
            mistakes.Note(place, $"{Warning(names, factor)} If that is not meant, give both levels the same values.");
        }
    }
}

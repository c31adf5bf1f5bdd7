using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>The figures and contrasts that a campaign asks for. They are no part of any run's identity.</summary>
internal sealed record Requests(IReadOnlyList<FigureRequest> Figures, IReadOnlyList<ContrastRequest> Contrasts)
{
    public const int MostOfAKind = 100;

    /// <summary>For a campaign that was checked when it ran. Nothing here may keep its results from being read.</summary>
    public static Requests Of(Campaign campaign) => Read(campaign, new Mistakes());

    /// <summary>A table with a mistake is reported and left out.</summary>
    public static Requests Read(Campaign campaign, Mistakes mistakes)
    {
        var (figures, contrasts) = (Tables("figure"), Tables("contrast"));
        if (figures.Count + contrasts.Count == 0)
        {
            return new Requests([], []);
        }

        var columns = new ColumnReader(campaign, mistakes);
        var reader = new FigureReader(columns, mistakes);
        return new Requests(
            [.. figures.Select(reader.Read).OfType<FigureRequest>()],
            [.. contrasts.Select(table => ContrastReader.Read(table, columns, mistakes)).OfType<ContrastRequest>()]);

        IReadOnlyList<TomlTable> Tables(string kind)
        {
            var tables = campaign.Document.Tables(kind, mistakes);
            if (tables.Count <= MostOfAKind)
            {
                return tables;
            }

            mistakes.Add(tables[MostOfAKind].Place, $"The limit is {MostOfAKind} [[{kind}]] tables.");
            return [];
        }
    }
}

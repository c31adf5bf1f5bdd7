using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>The columns that a campaign's figures and contrasts may name.</summary>
internal static class AvailableColumns
{
    /// <summary>
    /// By name: the factors, the replicate, what is sampled, and the results of runs, of species and of states.
    /// </summary>
    public static OrderedDictionary<string, NamedColumn> Of(Campaign campaign)
    {
        var factors = campaign.Design.ChosenFactors.Append(ReplicateFactor(campaign.Design));
        IEnumerable<NamedColumn> all =
        [
            .. factors.Select(factor => new NamedColumn(factor.Name, factor, factor.IsNumeric)),
            .. (campaign.Design.Sample?.Parameters ?? [])
                .Select(sampled => new NamedColumn(sampled.Name, Factor: null, IsNumeric: true) { Role = "sampled" }),
            .. campaign.Measures.Concat(campaign.DrawnColumns).Select(measure => OfResult(measure, prefix: "")),
            new(ColumnNames.Status, Factor: null, IsNumeric: false),
            new(ColumnNames.Time, Factor: null, IsNumeric: true),
            .. campaign.SpeciesColumns.Select(column => OfResult(column, FigureRequest.SpeciesPrefix)),
            .. StateFactors.Of(campaign).Select(factor => new NamedColumn(factor.Name, factor, factor.IsNumeric)),
            .. campaign.Drawable.Select(
                state => new NamedColumn(FigureRequest.OfStates(state.Name), Factor: null, IsNumeric: true)),
        ];
        return new(all.DistinctBy(column => column.Name).Select(column => KeyValuePair.Create(column.Name, column)));
    }

    /// <summary>The names that a formula may use: whatever is a number in some run.</summary>
    public static IReadOnlyCollection<string> NumberNames(Campaign campaign)
    {
        var values = campaign.Design.AllSettings
            .Select(setting => (setting.Name, setting.Value))
            .Concat(campaign.Models.SelectMany(model => model.Defaults));
        var parameters = values.Where(given => given.Value is Value.Number).Select(given => given.Name);
        var columns = Of(campaign).Values
            .Where(column => column.IsNumeric && !column.Name.Contains('.'))
            .Select(column => column.Name);
        return [.. columns.Union(parameters)];
    }

    private static NamedColumn OfResult(ResultColumn column, string prefix) =>
        new(prefix + column.Name, Factor: null, IsNumeric: column.Kind is ColumnKind.Number or ColumnKind.Count);

    private static Factor ReplicateFactor(Design design)
    {
        var last = LastReplicate(design);
        IReadOnlyList<Level> levels = last > 1
            ? new LevelRange(ColumnNames.Replicate, From: 1, To: last, Count: last, IsLog: false)
            : [new Level(label: null, number: 1, settings: [])];
        return new Factor(ColumnNames.Replicate, FactorKind.Count, levels);
    }

    private static int LastReplicate(Design design)
    {
        if (design.Layout is CrossedLayout crossed)
        {
            return crossed.Replicates;
        }

        var rows = Enumerable.Range(0, design.SeriesCount).Select(design.Series);
        return rows.Select(row => row.FirstReplicate + row.Replicates - 1).DefaultIfEmpty(1).Max();
    }
}

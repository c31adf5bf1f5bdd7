using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>Reads a [[contrast]] table.</summary>
internal static class ContrastReader
{
    private const int MostMeasures = 50;

    private static readonly string[] Required = ["factor", "level", "minus"];
    private static readonly string[] Keys = [.. Required, "measures", "where"];

    public static ContrastRequest? Read(TomlTable table, ColumnReader columns, Mistakes mistakes)
    {
        var faultsBefore = columns.FaultCount;
        var campaign = columns.Campaign;
        table.AllowOnly(Keys, mistakes);
        if (table.Entries.All(entry => Keys.Contains(entry.Key))
            && Required.Where(key => table[key] is null).ToList() is [_, ..] missing)
        {
            mistakes.Add(table.Place, $"This [[contrast]] needs {string.Join(" and ", missing)}. It gives the results at "
                + "one level of a factor minus those at another, as in factor = \"omega\", level = 0.2, minus = 0.1.");
        }

        var factor = columns.RequireFactor(columns.ReadColumn(table, "factor"), "factor");
        var level = Level("level");
        var minus = Level("minus");
        var measures = columns.ReadColumns(table, "measures", MostMeasures);
        var where = columns.ReadLevelChoices(table, "where");
        if (factor?.Name == ColumnNames.Replicate)
        {
            mistakes.Add(table["factor"]!.Place, "Replicates are what a contrast pairs. Name a factor of the design.");
        }
        else if (factor is not null && !campaign.Design.Factors.Contains(factor))
        {
            mistakes.Add(table["factor"]!.Place, $"{factor.Name} is no factor of the design. Name one that is.");
        }
        else if (level is not null && level == minus)
        {
            mistakes.Add(
                table["minus"]!.Place, $"level and minus are both {Printable.Quoted(level)}. Name two different levels.");
        }

        if (where.Exists(choice => choice.Factor == factor?.Name))
        {
            mistakes.Add(table["where"]!.Place, $"level and minus choose the levels of {factor!.Name}. Take it out of where.");
        }

        if (where.Find(choice => FigureRequest.IsOfStates(choice.Factor)) is { } ofStates)
        {
            mistakes.Add(table["where"]!.Place, $"A contrast chooses runs, and {ofStates.Factor} is no factor of the design.");
        }

        foreach (var column in measures.Where(
            column => !column.IsNumericResult || campaign.Measures.All(measure => measure.Name != column.Name)))
        {
            mistakes.Add(column.Place, $"A contrast subtracts numeric measures of runs, and {column.Name} is not one.");
        }

        foreach (var clash in campaign.Design.Factors.Where(
            other => ContrastRequest.Columns.Append(ContrastRequest.AlsoDiffers).Contains(other.Name)))
        {
            mistakes.Add(
                table.Place, $"The table of contrasts has its own column {clash.Name}. Give the factor or label another name.");
        }

        var names = measures.Count > 0
            ? measures.Select(column => column.Name)
            : campaign.Measures.Where(measure => measure.Kind is ColumnKind.Number or ColumnKind.Count)
                .Select(measure => measure.Name);
        return columns.FaultCount == faultsBefore
            ? new ContrastRequest(factor!.Name, level!, minus!, [.. names]) { Where = where }
            : null;

        string? Level(string key) => factor is not null && table[key] is { } node ? columns.ReadLevel(factor, node) : null;
    }
}

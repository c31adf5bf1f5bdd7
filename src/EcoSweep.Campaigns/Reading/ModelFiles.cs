using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Reads the model files that a campaign names. That comes first, since they decide what its other names mean.</summary>
internal static class ModelFiles
{
    /// <summary>As in factors.site.north.model.</summary>
    private const int DeepestKey = 4;

    /// <exception cref="MistakesException">One cannot be read, or has mistakes.</exception>
    public static List<Model> Read(TomlTable document, TableSource? runsTable, CampaignFolder folder, Mistakes mistakes)
    {
        var named = NamedIn(document, isModel: false, DeepestKey).Concat(runsTable is null ? [] : NamedIn(runsTable))
            .Where(given => ModelFile.IsNamedBy(given.Path))
            .DistinctBy(given => given.Path);
        var models = named.Select(given => folder.Read(ModelFile.Role, given.Path, ModelFile.MostBytes, given.Place) is { } file
            ? ModelFile.Read(file, given.Path, mistakes)
            : null).ToList();
        return models.Contains(null) ? throw mistakes.ToException() : [.. models.OfType<Model>()];
    }

    /// <summary>The texts under any key <c>model</c>, alone, in a list or as named levels.</summary>
    private static IEnumerable<(string Path, Place Place)> NamedIn(TomlNode node, bool isModel, int depthLeft) => node switch
    {
        _ when depthLeft < 0 => [],
        TomlText text when isModel => [(text.Text, text.Place)],
        TomlList list => list.Items.SelectMany(item => NamedIn(item, isModel, depthLeft - 1)),
        TomlTable table => table.Entries.Where(entry => entry.Key is not ("figure" or "contrast" or "where" or "tables"))
            .SelectMany(entry => NamedIn(entry.Value, isModel || entry.Key == Setting.Model, depthLeft - 1)),
        _ => [],
    };

    /// <summary>A first look at the table, whose mistakes are reported when it is read in full.</summary>
    private static IEnumerable<(string Path, Place Place)> NamedIn(TableSource runsTable)
    {
        var (path, bytes) = runsTable.File;
        var ignored = new Mistakes();
        var text = Workbook.IsOne(bytes) ? null : TextDecoding.Decode(bytes, path, ignored);
        var mayNameOne = text?.Contains(ModelFile.Extension, StringComparison.OrdinalIgnoreCase) ?? true;
        var reader = new SheetReader(path, runsTable.Role, [ColumnNames.Run, Setting.Model], ignored)
        {
            Mapped = runsTable.Columns,
        };
        return mayNameOne && reader.Read(bytes) is { } sheet && sheet.IndexOf(Setting.Model) is >= 0 and var column
            ? sheet.Rows.Select(row => (row.Fields[column], sheet.PlaceOf(row)))
            : [];
    }
}

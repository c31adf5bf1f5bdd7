using System.Text;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Ecology;
using EcoSweep.Files;
using EcoSweep.Reports.Contrasts;
using EcoSweep.Reports.Sampled;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Reports.Exporting;

/// <summary>Writes the result tables and provenance.json into a folder.</summary>
internal static class TableExport
{
    /// <summary>All that a run of this campaign may write when it ends.</summary>
    public static IReadOnlyList<string> NamesAfterRun(Campaign campaign) => Names(campaign, TableFormat.Csv, mayBePartial: true);

    public static FolderChanges Write(CampaignResults results, FolderWriter writer, TableFormat format = TableFormat.Csv)
    {
        var wanted = Names(results.Campaign, format, results.IsPartial);
        writer.RequireReplaceable(wanted);
        var names = wanted.Concat(NamesToRenew(writer, format)).ToHashSet();
        ResultTable?[] asked = [ContrastTable.Of(results), SensitivityTable.Of(results)];
        List<ResultTable> tables = [.. new ResultTables(results).All, .. asked.OfType<ResultTable>()];
        var files = Enum.GetValues<TableFormat>().SelectMany(each => Files(results, tables, each));
        return writer.Write(FileGroup.Tables, staged =>
        {
            if (results.IsPartial)
            {
                staged.Add(FileNames.PartialMarker, PartialNotice(results));
            }

            foreach (var (name, write) in files.Where(file => names.Contains(file.Name)))
            {
                staged.Add(name, write);
            }

            staged.Add(FileNames.Provenance, stream => Provenance.Write(stream, results, tables));
        });
    }

    /// <summary>The hashes of the CSV tables but those of statistics, whose last digits may differ between releases.</summary>
    public static Dictionary<string, string> CsvHashes(CampaignResults results) =>
        Files(results, new ResultTables(results).All, TableFormat.Csv)
            .ToDictionary(file => file.Name, file => ContentHash.Of(file.Write));

    private static List<string> Names(Campaign campaign, TableFormat format, bool mayBePartial)
    {
        List<string> names = [.. FileNames.Tables(format), FileNames.Provenance];
        if (Requests.Of(campaign).Contrasts.Count == 0)
        {
            names.Remove(FileNames.Table(FileNames.Contrasts, format));
        }

        foreach (var stem in ResultTables.UnusedBy(campaign))
        {
            names.Remove(FileNames.Table(stem, format));
        }

        return mayBePartial ? [.. names, FileNames.PartialMarker] : names;
    }

    /// <summary>
    /// Where we wrote tables in the other format, those are renewed too, or provenance.json would vouch for stale ones.
    /// </summary>
    private static IEnumerable<string> NamesToRenew(FolderWriter writer, TableFormat wanted)
    {
        var other = wanted == TableFormat.Csv ? TableFormat.Parquet : TableFormat.Csv;
        var byOwnership = FileNames.Tables(other).ToLookup(writer.OwnershipOf);
        return byOwnership.Contains(Ownership.Ours) ? byOwnership[Ownership.Ours].Concat(byOwnership[Ownership.Free]) : [];
    }

    private static string PartialNotice(CampaignResults results) =>
        $"These tables are partial: {results.Done} of {results.Design.RunCount} runs are done.\n"
        + (results.Checks.Total > 0 ? $"So are {results.Checks.Done} of {results.Checks.Total} checks.\n" : "")
        + "n_pending in the summary table counts what each cell lacks. The same `ecosweep run` command goes on.\n";

    private static IEnumerable<(string Name, Action<Stream> Write)> Files(
        CampaignResults results, IEnumerable<ResultTable> tables, TableFormat format)
    {
        var needsByteOrderMark = format == TableFormat.Csv && !UsersText(results).All(text => Ascii.IsValid(text));
        return tables.Select(table => (FileNames.Table(table.Stem, format), Writing(table)));

        Action<Stream> Writing(ResultTable table) => stream =>
        {
            using ITableWriter writer = format == TableFormat.Csv
                ? new CsvTableWriter(stream, table.Columns, needsByteOrderMark) { QuotesNa = !results.IsOfFirstRelease }
                : new ParquetTableWriter(stream, table.Columns);
            table.WriteRows(writer);
            writer.Finish();
        };
    }

    private static IEnumerable<string> MembersIn(Value value) => value switch
    {
        Value.Members members => members.Table.Names,
        Value.Array array => array.Names.SelectMany(names => names ?? []),
        _ => [],
    };

    private static IEnumerable<string> UsersText(CampaignResults results)
    {
        var design = results.Design;
        return design.Factors.Select(factor => factor.Name)
            .Concat(design.Factors.Where(factor => !factor.IsNumeric).SelectMany(factor => factor.Levels)
                .Select(level => level.Label))
            .Concat(design.Communities.SelectMany(community => community.Names))
            .Concat(design.AllSettings.SelectMany(setting => MembersIn(setting.Value)))
            .Concat(results.Campaign.Measures.Concat(results.Campaign.Drawn).Select(measure => measure.Name))
            .Concat(results.Campaign.Drawable.SelectMany(variable => variable.Sets.Append(variable.Name)))
            .Concat(results.Campaign.Stages.All.Select(stage => stage.Name))
            .Concat(Enumerable.Range(0, design.SeriesCount).Select(series => design.Series(series).Name ?? ""));
    }
}

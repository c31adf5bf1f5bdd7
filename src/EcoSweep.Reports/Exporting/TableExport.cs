using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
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
        return writer.Write(FileGroup.Tables, staged =>
        {
            if (results.IsPartial)
            {
                staged.Add(FileNames.PartialMarker, PartialNotice(results));
            }

            foreach (var each in Enum.GetValues<TableFormat>())
            {
                var tables = Array.FindAll(Tables(), table => names.Contains(FileNames.Table(table.Stem, each)));
                new TableFiles(results, each, staged.Add).Write(tables);
            }

            staged.Add(FileNames.Provenance, stream => Provenance.Write(stream, results, Tables()));
        });

        ResultTable[] Tables() => [.. new ResultTables(results).All, .. asked.OfType<ResultTable>()];
    }

    /// <summary>The hashes of the CSV tables but those of statistics, whose last digits may differ between releases.</summary>
    public static Dictionary<string, string> CsvHashes(CampaignResults results)
    {
        Dictionary<string, string> hashes = [];
        var files = new TableFiles(results, TableFormat.Csv, (name, write) => hashes.Add(name, ContentHash.Of(write)));
        files.Write([.. new ResultTables(results).All]);
        return hashes;
    }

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
}

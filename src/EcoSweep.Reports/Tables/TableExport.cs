using System.Text;
using EcoSweep.Campaigns.Results;

namespace EcoSweep.Reports.Tables;

/// <summary>Writes the result tables and provenance.json into a folder.</summary>
internal static class TableExport
{
    /// <summary>Stands beside the tables for as long as they lack runs.</summary>
    public const string PartialMarker = "PARTIAL.txt";

    /// <summary>Each file appears whole or not at all, and none is replaced until all are written.</summary>
    /// <returns>The names of the files.</returns>
    public static IReadOnlyList<string> Write(CampaignResults results, string folder, TableFormat format = TableFormat.Csv)
    {
        using var files = new StagedFiles(folder);
        if (results.IsPartial)
        {
            files.Add(PartialMarker, stream => stream.Write(Encoding.UTF8.GetBytes(
                $"These tables are partial: {results.Done} of {results.Design.RunCount} runs are done.\n"
                + "n_pending in the summary table counts what each cell lacks. The same `ecosweep run` command goes on.\n")));
        }

        var needsMark = !UsersText(results).All(text => Ascii.IsValid(text));
        foreach (var table in new ResultTables(results).All)
        {
            files.Add(table.Name + (format == TableFormat.Csv ? ".csv" : ".parquet"), stream =>
            {
                using ITableWriter writer = format == TableFormat.Csv
                    ? new CsvTableWriter(stream, table.Columns, needsMark)
                    : new ParquetTableWriter(stream, table.Columns);
                table.WriteRows(writer);
                writer.Finish();
            });
        }

        files.Add("provenance.json", stream => Provenance.Write(stream, results));
        var names = files.Commit();
        if (!results.IsPartial)
        {
            File.Delete(Path.Combine(folder, PartialMarker));
        }

        return names;
    }

    private static IEnumerable<string> UsersText(CampaignResults results)
    {
        var design = results.Design;
        return design.Factors.Select(factor => factor.Name)
            .Concat(design.Factors.Where(factor => !factor.IsNumeric).SelectMany(factor => factor.Levels).Select(level => level.Label))
            .Concat(design.Communities.SelectMany(community => community.Names))
            .Concat(Enumerable.Range(0, design.SeriesCount).Select(series => design.Series(series).Name ?? ""));
    }
}

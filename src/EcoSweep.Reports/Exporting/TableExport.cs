using System.Text;
using EcoSweep.Campaigns.Results;
using EcoSweep.Files;
using EcoSweep.Reports.Contrasts;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Reports.Exporting;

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

        // Tables already there in another format are renewed too, or provenance.json would vouch for stale ones.
        var contrasts = ContrastTable.Of(results);
        List<ResultTable> tables = [.. new ResultTables(results).All.Append(contrasts).OfType<ResultTable>()];
        foreach (var wanted in Enum.GetValues<TableFormat>())
        {
            if (wanted == format || File.Exists(Path.Combine(folder, FileName(tables[0], wanted))))
            {
                AddTables(files, tables, wanted, byteOrderMark: !UsersText(results).All(text => Ascii.IsValid(text)));
            }
        }

        files.Add("provenance.json", stream => Provenance.Write(stream, results));
        var names = files.Commit();
        if (!results.IsPartial)
        {
            File.Delete(Path.Combine(folder, PartialMarker));
        }

        if (contrasts is null)
        {
            ContrastTable.RemoveOutdated(folder);
        }

        return names;
    }

    private static string FileName(ResultTable table, TableFormat format) =>
        table.Name + (format == TableFormat.Csv ? ".csv" : ".parquet");

    private static void AddTables(StagedFiles files, IReadOnlyList<ResultTable> tables, TableFormat format, bool byteOrderMark)
    {
        foreach (var table in tables)
        {
            files.Add(FileName(table, format), stream =>
            {
                using ITableWriter writer = format == TableFormat.Csv
                    ? new CsvTableWriter(stream, table.Columns, byteOrderMark)
                    : new ParquetTableWriter(stream, table.Columns);
                table.WriteRows(writer);
                writer.Finish();
            });
        }
    }

    private static IEnumerable<string> UsersText(CampaignResults results)
    {
        var design = results.Design;
        return design.Factors.Select(factor => factor.Name)
            .Concat(design.Factors.Where(factor => !factor.IsNumeric).SelectMany(factor => factor.Levels)
                .Select(level => level.Label))
            .Concat(design.Communities.SelectMany(community => community.Names))
            .Concat(Enumerable.Range(0, design.SeriesCount).Select(series => design.Series(series).Name ?? ""));
    }
}

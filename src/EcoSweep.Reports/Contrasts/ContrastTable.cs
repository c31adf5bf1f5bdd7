using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Files;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Reports.Contrasts;

/// <summary>contrasts.csv: a row for each contrast, measure and cell.</summary>
internal static class ContrastTable
{
    /// <summary>Null when the campaign asks for no contrast.</summary>
    public static ResultTable? Of(CampaignResults results)
    {
        if (Requests.Of(results.Campaign).Contrasts is not { Count: > 0 } requests)
        {
            return null;
        }

        var runs = new ResultFrames(results).Runs;
        var (factors, headers) = (runs.Factors.ToList(), ContrastRequest.Columns);
        TableColumn[] columns =
        [
            new(headers[0], FieldType.Text),
            .. factors.Select(factor => new TableColumn(factor.Name, TypeOf(factor))),
            new(headers[1], FieldType.Text),
            new(headers[2], FieldType.Whole),
            .. headers.Skip(3).Select(header => new TableColumn(header, FieldType.Number)),
        ];
        return new ResultTable(FileNames.Contrasts, columns, table =>
        {
            foreach (var contrast in requests.SelectMany(request => Contrast.Of(request, runs)))
            {
                WriteRows(table, contrast, factors);
            }
        });
    }

    private static FieldType TypeOf(Variable factor) =>
        factor.LevelNumbers is null ? FieldType.Text : factor.IsWhole ? FieldType.Whole : FieldType.Number;

    private static void WriteRows(ITableWriter table, Contrast contrast, List<Variable> factors)
    {
        var ofCells = contrast.Cells.Factors.ToDictionary(factor => factor.Name);
        foreach (var (row, (pairs, mean, low, high, p)) in contrast.Differences.Index())
        {
            table.Write(contrast.Name);
            foreach (var factor in factors)
            {
                var own = ofCells.GetValueOrDefault(factor.Name);
                if (factor.LevelNumbers is null)
                {
                    table.Write(own?.Levels![own.Level(row)] ?? "");
                }
                else
                {
                    table.Write(own?.Number(row) ?? double.NaN);
                }
            }

            table.Write(contrast.Measure.Name);
            Array.ForEach([pairs, mean, low, high, p, contrast.HolmP[row]], table.Write);
            table.EndRow();
        }
    }
}

using EcoSweep.Campaigns.Designs;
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

        var (factors, headers) = (results.Design.ChosenFactors, ContrastRequest.Columns);
        List<Contrast> contrasts = [.. requests.SelectMany(request => Contrast.Of(request, results))];
        var hasWarning = contrasts.Exists(contrast => contrast.Warning != "");
        TableColumn[] columns =
        [
            new(headers[0], FieldType.Text),
            .. factors.Select(factor => new TableColumn(factor.Name, TypeOf(factor))),
            new(headers[1], FieldType.Text),
            new(headers[2], FieldType.Whole),
            .. headers.Skip(3).Select(header => new TableColumn(header, FieldType.Number)),
            .. hasWarning ? [new(ContrastRequest.AlsoDiffers, FieldType.Text)] : Array.Empty<TableColumn>(),
        ];
        var factorColumns = columns[1..(1 + factors.Count)];
        return new ResultTable(
            FileNames.Contrasts, columns, table =>
                contrasts.ForEach(contrast => WriteRows(table, contrast, factorColumns, hasWarning)));
    }

    private static FieldType TypeOf(Factor factor) => factor.Kind switch
    {
        _ when !DesignVariables.HasOnlyNumbers(factor) => FieldType.Text,
        FactorKind.Count => FieldType.Whole,
        _ => FieldType.Number,
    };

    private static void WriteRows(ITableWriter table, Contrast contrast, TableColumn[] factors, bool hasWarning)
    {
        var ofCells = contrast.Cells.Factors.ToDictionary(factor => factor.Name);
        foreach (var (row, (pairs, mean, low, high, p)) in contrast.Differences.Index())
        {
            table.Write(contrast.Name);
            foreach (var factor in factors)
            {
                var own = ofCells.GetValueOrDefault(factor.Name);
                if (factor.Type == FieldType.Text)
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
            if (hasWarning)
            {
                table.Write(string.Join(", ", contrast.AlsoDiffers[row]));
            }

            table.EndRow();
        }
    }
}

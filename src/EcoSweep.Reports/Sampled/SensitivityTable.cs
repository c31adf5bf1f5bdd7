using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Files;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Reports.Sampled;

/// <summary>sensitivity.csv: a row for each combination of the factors, each measure and each sampled parameter.</summary>
internal static class SensitivityTable
{
    private static readonly TableColumn[] Own =
    [
        new("measure", FieldType.Text),
        new("parameter", FieldType.Text),
        .. from index in new[] { "first_order", "total" }
           from suffix in new[] { "", "_lower", "_upper" }
           select new TableColumn(index + suffix, FieldType.Number),
        new("points", FieldType.Whole),
        new("points_left_out", FieldType.Whole),
        new("runs_left_out", FieldType.Whole),
    ];

    /// <summary>Null unless the campaign asks for it. A factor keeps its name against a column of ours.</summary>
    public static ResultTable? Of(CampaignResults results)
    {
        if (results.Design.Sample is not { HasSensitivity: true } sample)
        {
            return null;
        }

        var factors = results.Design.ChosenFactors;
        var own = Own.Select(
            column => column with { Name = StageColumns.Unused(column.Name, factors.Select(each => each.Name)) });
        var all = new Lazy<List<Sensitivity>>(() => Sensitivity.AllOf(results));
        return new(FileNames.Sensitivity, [.. factors.Select(ResultTables.Header), .. own], table =>
        {
            foreach (var found in all.Value)
            {
                foreach (var (parameter, (first, total)) in sample.Parameters.Zip(found.Indices))
                {
                    ResultTables.WriteLevels(table, factors, results.Design.Levels(found.Cell));
                    table.Write(found.Measure.Name);
                    table.Write(parameter.Name);
                    Array.ForEach([first.Value, first.Lower, first.Upper, total.Value, total.Lower, total.Upper], table.Write);
                    Array.ForEach<double>([found.Points, sample.Count - found.Points, found.RunsLeftOut], table.Write);
                    table.EndRow();
                }
            }
        });
    }
}

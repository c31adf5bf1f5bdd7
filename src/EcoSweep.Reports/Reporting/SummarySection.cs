using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Pages;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Reports.Reporting;

/// <summary>The start of summary.csv, rounded for reading.</summary>
internal static class SummarySection
{
    private const int MostCells = 500;
    private const int MostFields = 12_000;

    public static Html Of(CampaignResults results)
    {
        var (design, measures) = (results.Design, results.Campaign.Measures);
        var summary = new CellSummary(results);
        var headers = CellSummary.Columns(results.Campaign).Select(column => column.Name).ToList();
        var count = Math.Min(design.CellCount, Math.Min(MostCells, MostFields / (design.Factors.Count + measures.Count + 4)));
        List<Row> rows = [.. Enumerable.Range(0, count)
            .Select(cell => new Row(cell, design.Levels(cell), headers.Zip(summary.Of(cell)).ToDictionary()))];

        var table = new HtmlTable<Row>();
        foreach (var (index, factor) in design.Factors.Index())
        {
            table.Text(factor.Name, row => Parts.Shortened(factor.Levels[row.Levels[index]].ShortLabel, 60));
        }

        foreach (var name in CellSummary.Counts(results.Campaign).Where(name => rows.Exists(row => row.Numbers[name] > 0)))
        {
            table.Number(name, row => Numbers.Grouped(row.Numbers[name]));
        }

        foreach (var measure in measures.Where(measure => rows.Exists(row => row.Of(measure)[0] > 0)))
        {
            var shares = CellSummary.ShareColumns(results.Campaign, measure);
            table.Number(measure.Name, row => DescribeShare(shares, row) ?? Describe(measure, row));
        }

        var extent = count < design.CellCount
            ? $"These are the first {count} of {Numbers.Grouped(design.CellCount)} cells. "
            : "";
        return Html.Of($"""
            {Parts.Note("Mean ± standard deviation, with n where some runs have no value or are copies of another. "
                + (measures.Any(measure => measure.IsYesOrNo) ? "A share of yeses has its 95% interval. " : "")
                + "Shaded cells have unsettled or failed runs. "
                + $"{extent}summary.csv has every cell and digit, with medians and quartiles.")}
            {table.Of(rows, row => results.Runs(row.Cell).Any(run => Parts.NeedsALook(results, run)))}
            """);
    }

    private static string? DescribeShare(string[] columns, Row row) =>
        Array.ConvertAll(columns, column => row.Numbers[column]) is [var share, >= 0 and var lower, var upper]
            ? $"{Rounded.Text(share)} ({Rounded.Text(lower, digits: 2)} to {Rounded.Text(upper, digits: 2)})"
            : null;

    private static string Describe(ResultColumn measure, Row row)
    {
        var numbers = row.Of(measure);
        if (numbers[0] == 0)
        {
            return "–";
        }

        if (measure.Kind == ColumnKind.Category)
        {
            var present = measure.Categories.Zip(numbers.Skip(1)).Where(category => category.Second > 0);
            return string.Join(
                ", ", present.Select(
                    category => numbers[0] == 1 ? category.First : $"{category.First} {Numbers.Grouped(category.Second)}"));
        }

        return Rounded.Text(numbers[1])
            + (numbers[0] > 1 ? $" ± {Rounded.Text(numbers[2], digits: 2)}" : "")
            + (numbers[0] < row.Numbers[ColumnNames.Runs] ? $" (n = {Numbers.Grouped(numbers[0])})" : "");
    }

    private sealed record Row(int Cell, int[] Levels, Dictionary<string, double> Numbers)
    {
        /// <summary>Its n, then its counts by category or else its mean, standard deviation and so on.</summary>
        public double[] Of(ResultColumn measure) => [.. ColumnNames.Summarising(measure).Select(name => Numbers[name])];
    }
}

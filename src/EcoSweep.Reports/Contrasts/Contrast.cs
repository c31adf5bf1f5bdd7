using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Contrasts;

/// <summary>One measure's paired difference between two levels, in every cell that has both.</summary>
/// <param name="Request">What was asked for.</param>
/// <param name="Measure">What is subtracted.</param>
/// <param name="Cells">A row for each such cell, with the factors that tell them apart.</param>
/// <param name="Differences">One for each row.</param>
/// <param name="HolmP">One for each row. The family of tests is this contrast's cells, but for copies.</param>
/// <param name="AlsoDiffers">For each row, what else differs between its two sides.</param>
internal sealed record Contrast(
    ContrastRequest Request,
    ResultColumn Measure,
    Frame Cells,
    IReadOnlyList<PairedDifference> Differences,
    IReadOnlyList<double> HolmP,
    IReadOnlyList<string[]> AlsoDiffers)
{
    /// <summary>Such as "model: b - a".</summary>
    public string Name => $"{Request.Factor}: {Request.Level} - {Request.Minus}";

    public string Title =>
        ComparisonNotes.WarnedTitle($"{Measure.Label}: {Request.Factor} = {Request.Level} minus {Request.Minus}", Confounders);

    /// <summary>Empty if the factor is all that differs.</summary>
    public string Warning => Confounders is [_, ..] names ? ComparisonNotes.Warning(names, Request.Factor) : "";

    private List<string> Confounders => [.. AlsoDiffers.SelectMany(names => names).Distinct()];

    /// <summary>Only the runs of one row are in memory at a time.</summary>
    public static List<Contrast> Of(ContrastRequest request, CampaignResults results)
    {
        var comparison = LevelComparison.Of(results.Campaign, request);
        var columns = results.Campaign.Measures;
        int[] measures = [.. request.Measures.Select(name => columns.Index().First(column => column.Item.Name == name).Index)];
        var tests = Array.ConvertAll(measures, _ => new List<PairedRuns.Test>());
        List<int> firstCells = [];
        List<string[]> alsoDiffers = [];
        foreach (var group in comparison.Groups())
        {
            var runs = new PairedRuns(results, group, request.Where);
            firstCells.Add(Math.Min(group.Cells[0], group.References[0]));
            alsoDiffers.Add([.. comparison.AlsoDiffers(group)]);
            foreach (var (measure, found) in measures.Zip(tests))
            {
                found.Add(runs.Subtract(measure));
            }
        }

        var cells = CellFrame(results.Design, comparison.EqualFactors, firstCells, request.Where);
        return [.. measures.Zip(tests, (measure, found) =>
            new Contrast(
                request, columns[measure], cells, found.ConvertAll(test => test.Difference), Corrected(found), alsoDiffers))];
    }

    private static Frame CellFrame(Design design, IReadOnlyList<int> factors, List<int> cells, IReadOnlyList<LevelChoice> where)
    {
        var variables = DesignVariables.Of(design, cells);
        Variable[] kept = [.. factors.Select(factor => variables[factor]), new(ColumnNames.Status, "", _ => 0)];
        return new Frame(cells.Count, kept) { IsListed = design.IsListed }
            .Where([.. where.Where(choice => kept.Any(variable => variable.Name == choice.Factor))]);
    }

    private static double[] Corrected(List<PairedRuns.Test> tests)
    {
        var distinct = tests.DistinctBy(test => test.Computations).ToList();
        var adjusted = distinct.Zip(Holm.Adjust([.. distinct.Select(test => test.Difference.P)]))
            .ToDictionary(test => test.First.Computations, test => test.Second);
        return [.. tests.Select(test => adjusted[test.Computations])];
    }
}

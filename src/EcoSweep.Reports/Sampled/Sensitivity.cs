using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Results;
using EcoSweep.Ecology;
using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Sampled;

/// <summary>How one measure depends on the sampled parameters, at one combination of the factors.</summary>
/// <param name="Cell">The first that has this combination.</param>
/// <param name="Measure">The measure.</param>
/// <param name="Indices">For each parameter.</param>
/// <param name="Points">Those at which every variant has a value. No other is used.</param>
/// <param name="RunsLeftOut">Those that have failed, are not done, or have no finite value for the measure.</param>
internal sealed record Sensitivity(int Cell, ResultColumn Measure, SobolIndices[] Indices, int Points, long RunsLeftOut)
{
    /// <summary>A smaller share of the points no longer stands for the sample, and gets no indices.</summary>
    public const double LeastShare = 0.5;

    /// <summary>Only the values of one combination are in memory at a time.</summary>
    public static List<Sensitivity> AllOf(CampaignResults results)
    {
        var design = results.Design;
        return design.Sample is not { HasSensitivity: true } sample ? [] :
        [
            .. Enumerable.Range(0, design.CellCount)
                .GroupBy(cell => design.Levels(cell)[..^sample.Parameters.Count], SameLevels.Comparer)
                .SelectMany(cells => Of(results, sample, [.. cells])),
        ];
    }

    private static IEnumerable<Sensitivity> Of(CampaignResults results, Sample sample, int[] cells)
    {
        var measures = results.Campaign.Measures;
        var values = measures.Select(_ => new double[sample.Count][]).ToArray();
        var leftOut = new long[measures.Count];
        foreach (var cell in cells)
        {
            var (point, variant) = sample.PlaceOf(results.Design.Levels(cell));
            var runs = results.Runs(cell).Where(run => run.Status != RunStatus.Failed).ToList();
            var planned = results.Design.RunsIn(cell);
            for (var measure = 0; measure < measures.Count; measure++)
            {
                var (mean, count) = MeanOf(runs, measure);
                (values[measure][point] ??= [.. Enumerable.Repeat(double.NaN, sample.Variants)])[variant] = mean;
                leftOut[measure] += planned - count;
            }
        }

        return
            from measure in measures.Index()
            where measure.Item.Kind != ColumnKind.Category
            let whole = values[measure.Index].Where(point => point?.All(double.IsFinite) == true).ToList()
            let indices = SobolIndices.Of(whole.Count >= LeastShare * sample.Count ? whole : [], sample.Parameters.Count)
            select new Sensitivity(cells[0], measure.Item, indices, whole.Count, leftOut[measure.Index]);
    }

    private static (double Mean, int Count) MeanOf(List<RunRow> runs, int measure)
    {
        var (sum, count) = (0.0, 0);
        foreach (var run in runs)
        {
            if (double.IsFinite(run.Measures[measure]))
            {
                (sum, count) = (sum + run.Measures[measure], count + 1);
            }
        }

        return (sum / count, count);
    }
}

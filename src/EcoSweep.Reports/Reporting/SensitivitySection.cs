using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Reports.Pages;
using EcoSweep.Reports.Sampled;

namespace EcoSweep.Reports.Reporting;

internal static class SensitivitySection
{
    public static Html Of(CampaignResults results, FigureNames names, FigureFiles files)
    {
        var design = results.Design;
        if (design.Sample is not { HasSensitivity: true } sample)
        {
            return Html.Empty;
        }

        var measures = Sensitivity.AllOf(results).GroupBy(found => found.Measure, (_, same) => same.ToList()).ToList();
        var drawn = measures.FindAll(same => same.Exists(SensitivityChart.HasIndices));
        var others = measures.Except(drawn).Select(same => same[0].Measure.Name).ToList();
        var method = Parts.Note(
            "A first-order index is the share of a measure's variance that one parameter explains alone. A total "
            + "index adds its interactions with the others. The replicates of each point are averaged first, without those that "
            + "failed or have no value. Runs that had not settled count. sensitivity.csv has all the numbers."
            + (others is [] ? "" : $" These do not vary, or lack a value at most points: {string.Join(", ", others)}."));
        var caution = design.IsPaired ? Html.Empty : Parts.Warning(
            "This campaign has paired = false, so the variance that random draws cause is added to every total index.");
        return Html.Of($"{method}{caution}{drawn.Select(One)}");

        Html One(List<Sensitivity> same)
        {
            var chart = SensitivityChart.Of(names.Unused($"sensitivity-{same[0].Measure.Name}"), design, same);
            return Html.Of($"{Omissions(same, sample.Count)}{files.Add(chart)}");
        }
    }

    private static Html Omissions(List<Sensitivity> same, int count)
    {
        var (runs, points) = (same.Sum(found => found.RunsLeftOut), same.Sum(found => (long)count - found.Points));
        var lost = points == 0
            ? "Every point still has a value from its other replicates."
            : $"That leaves out {Numbers.Grouped(points)} of {Numbers.Counted((long)count * same.Count, "point")}. The indices "
                + "then hold only roughly, since the parameters of the remaining points are no longer independent.";
        return runs + points == 0
            ? Html.Empty
            : Parts.Warning($"{same[0].Measure.Name} has no value in {Numbers.Counted(runs, "run")}. {lost}");
    }
}

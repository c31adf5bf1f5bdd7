using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Text;
using EcoSweep.Reports.Pages;
using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Reporting;

/// <summary>A paragraph to start a paper's methods from, in the models' own words.</summary>
internal static class MethodsSection
{
    public static Html Of(Campaign campaign, bool hasContrasts)
    {
        var (design, models) = (campaign.Design, campaign.Models);
        var factors = design.Factors.Where(factor => factor.Levels.Count > 1).Select(factor => factor.Name).ToList();
        string[] sentences =
        [
            $"We computed {Numbers.Counted(design.RunCount, "run")} with ecosweep"
                + (factors.Count > 0 ? $", in {Numbers.Counted(design.CellCount, "combination")} of {Listed(factors)}." : "."),
            Sampling(design.Sample),
            design.IsPaired && design.CellCount > 1 ? "Each replicate used the same random draws in every combination." : "",
            .. models.GroupBy(model => model.Methods).Select(
                same => (models.Count > same.Count() ? $"For {Listed([.. same.Select(model => model.Name)])}: " : "") + same.Key),
            Verification(design),
            hasContrasts
                ? $"Levels were compared {(design.Sample is null ? "replicate by replicate" : "point by point")}, "
                    + "by the mean difference with Student's 95% "
                    + "confidence interval, and Wilcoxon's signed-rank test with Holm's correction "
                    + "over the cells of each contrast and measure."
                : "",
        ];
        return Html.Of($"""
            <p>{string.Join(" ", sentences.Where(sentence => sentence != ""))}</p>
            <h3>Models</h3>
            {Parts.Facts(models.Select(model => (model.Name, model.Summary)))}
            <h3>Measures</h3>
            {Parts.Facts(campaign.Measures.Select(measure => (measure.Name, measure.Help)))}
            {Citations([.. models.SelectMany(model => model.Citations).Distinct()])}
            """);
    }

    private static Html Citations(List<string> citations) => citations.Count == 0
        ? Html.Empty
        : Html.Of($"<h3>Cite</h3>\n<ul>{citations.Select(citation => Html.Of($"<li>{citation}</li>"))}</ul>");

    private static string Sampling(Sample? sample) => sample is null
        ? ""
        : $"We sampled {Listed([.. sample.Parameters.Select(each => each.Name)])} at {Numbers.Counted(sample.Count, "point")} "
            + "of a scrambled Sobol sequence (Owen 1995; Joe and Kuo 2008)."
            + (sample.HasSensitivity
                ? " First-order and total sensitivity indices were estimated from the means over replicates (Jansen 1999; "
                    + $"Saltelli et al. 2010), with 95% intervals from {Numbers.Grouped(SobolIndices.Resamples)} "
                    + "bootstrap samples."
                : "");

    private static string Verification(Design design) => design.ChecksPerCell switch
    {
        0 => "",
        Checks.All => "Each integration was repeated with a hundredth of its tolerance, and the two ends compared.",
        var count => $"In each combination, {Numbers.Counted(count, "replicate")} at most "
            + "had the integration repeated with a hundredth of its tolerance, and the two ends compared.",
    };

    private static string Listed(List<string> words) =>
        words.Count == 1 ? words[0] : $"{string.Join(", ", words[..^1])} and {words[^1]}";
}

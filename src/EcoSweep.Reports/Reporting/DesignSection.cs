using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Text;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Reporting;

internal static class DesignSection
{
    private const int MostLevels = 12;

    /// <summary>A report from release 0.1.0 is matched with its design by this very markup.</summary>
    public static Html SourceOf(Campaign campaign) => Html.Of($"<pre>{Parts.Shortened(campaign.Source, 100_000)}</pre>");

    public static Html Of(Campaign campaign)
    {
        var design = campaign.Design;
        var varied = design.Factors.Select(factor => factor.Name).ToHashSet();
        var common = design.Common.Where(setting => !varied.Contains(setting.Name)
            && !design.Factors.Any(
                factor => !factor.IsRange && factor.Levels.All(level => level.Settings.Any(own => own.Name == setting.Name))));
        (string Term, string Value)[] facts =
        [
            ("In every cell", Spell(common)),
            .. (design.Sample?.Lines ?? []).Select((line, index) => (index == 0 ? "Sample" : "Sampled", line)),
            ("Replicates", design.IsListed ? "as the runs table lists them" : Numbers.Grouped(design.RunsIn(0))),
            ("Seed", FormattableString.Invariant(
                $"{design.Seed}; a replicate has {(design.IsPaired ? "the same" : "its own")} draws in every cell")),
            .. (design.Layout as CrossedLayout)?.Exclusions.Take(MostLevels).Select(rule => ("Left out", Spell(rule, design)))
                ?? [],
            .. design.Overrides.Take(MostLevels)
                .Select(rule => ("Override", $"where {Spell(rule.Where, design)}: {Spell(rule.Settings)}")),
        ];
        var factors = new HtmlTable<Factor>()
            .Text("Factor", factor => factor.Name)
            .Number("Levels", factor => Numbers.Grouped(factor.Levels.Count))
            .Prose("Values", Levels);
        var equations = campaign.Models.Where(model => model.Equations != "").Select(EquationsOf);
        return Html.Of($"""
            {(design.ChosenFactors.Count > 0 ? factors.Of(design.ChosenFactors) : Parts.Note("There are no factors."))}
            {Parts.Facts(facts.Where(fact => fact.Value != "").Select(fact => (fact.Term, Parts.Shortened(fact.Value, 600))))}
            <details><summary>The whole campaign file</summary>{SourceOf(campaign)}</details>{equations}
            """);
    }

    private static Html EquationsOf(ModelRecord model) =>
        Html.Of($"<details><summary>The equations in {model.Name}</summary><pre>{model.Equations}</pre></details>");

    private static string Levels(Factor factor) => factor.Levels is LevelRange range
        ? $"from {Numbers.Exact(range.From)} to {Numbers.Exact(range.To)}, evenly spaced{(range.IsLog ? " on a log scale" : "")}"
        : string.Join(factor.ShowsValues ? ", " : "; ", factor.Levels.Take(MostLevels).Select(level =>
            level.Label == "" ? "(empty)" : factor.ShowsValues || level.Settings.Count == 0
                ? level.ShortLabel
                : $"{level.Label}: {Spell(level.Settings)}"))
            + (factor.Levels.Count > MostLevels ? ", …" : "");

    private static string Spell(IEnumerable<Setting> settings) =>
        string.Join(", ", settings.Select(setting => $"{setting.Name} = {Level.LabelOf(setting.Value)}"));

    private static string Spell(Condition condition, Design design) => string.Join(" and ", design.Factors.Zip(condition.Levels)
        .Where(pair => pair.Second is not null)
        .Select(pair =>
            $"{pair.First.Name} is {string.Join(" or ", pair.Second!.Select(level => pair.First.Levels[level].Label))}")
        .Concat(condition.When is { } formula ? [formula.Text] : []));
}

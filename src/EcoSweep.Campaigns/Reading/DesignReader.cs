using EcoSweep.Campaigns.Checking;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Puts the sections of a campaign file together into a design, and has it checked.</summary>
internal sealed class DesignReader(TomlTable document, IReadOnlyList<Model> catalogue, Mistakes mistakes)
{
    public SettingReader Settings { get; } =
        new(catalogue, [.. (document.Table("constants", mistakes)?.Entries ?? []).Select(entry => entry.Key)], mistakes);

    public IReadOnlyList<InputTable> Inputs { get; private set; } = [];

    public (Design Design, IReadOnlyList<Model> Models) Read()
    {
        var common = Settings.ReadAll(document.Table("parameters", mistakes));
        common.AddRange(Settings.ReadAll(document.Table("constants", mistakes)));
        if (common.All(setting => setting.Name != Setting.Model))
        {
            common.Add((document[Setting.Model] is { } model ? Settings.Read(Setting.Model, model) : null) ?? new Setting(Setting.Model, catalogue[0].Name, document.Place));
        }

        var rules = new RuleReader(document, Settings, mistakes);
        var factors = new FactorReader(Settings, mistakes).ReadAll(document.Table("factors", mistakes));
        var layout = new CrossedLayout(factors, rules.Exclusions(factors), (int)(document.Whole("replicates", 1, Limits.Runs, mistakes) ?? 1), Series.Drawn);
        var design = new Design(factors, layout)
        {
            Seed = document.Whole("seed", long.MinValue, long.MaxValue, mistakes) ?? 1,
            IsPaired = document.Flag("paired", mistakes) ?? true,
            Common = common,
            Constants = Settings.Constants,
            Overrides = rules.Overrides(factors),
        };
        var check = new DesignCheck(design, catalogue, document.Place, mistakes);
        foreach (var levels in CellSample.Of(design, layout))
        {
            check.Cell(levels, layout.Community);
        }

        check.Settings([.. common, .. factors.SelectMany(factor => factor.Settings), .. rules.Settings], [], !Settings.HasDropped);
        return (design, check.Models);
    }
}

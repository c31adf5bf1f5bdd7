using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Finds what a campaign sets and no cell uses.</summary>
internal sealed class UsageCheck
{
    private readonly HashSet<string> _used = [Setting.Model];

    /// <summary>The parameters that a table gives for every member, each with its set.</summary>
    private readonly Dictionary<string, string> _covered = [];

    private bool _takesSpecies;

    public void Add(Scenario scenario, List<Setting> settings)
    {
        _takesSpecies |= scenario.Species is not null;
        foreach (var setting in settings.Where(setting => !_used.Contains(setting.Name) && scenario.Uses(setting.Name)))
        {
            if (ScenarioMaker.CoveringSet(scenario.Model.FindParameter(setting.Name), scenario.Species, settings) is { } set)
            {
                _covered[setting.Name] = set;
            }
            else
            {
                _used.Add(setting.Name);
            }
        }
    }

    /// <summary>The models are those of the cells; the species table is null if there is none.</summary>
    public void Report(
        Design design, IReadOnlyList<Model> models, IEnumerable<Setting> settings, Place? speciesTable, Mistakes mistakes)
    {
        var names = string.Join(", ", models.Select(model => model.Name));
        if (speciesTable is { } table && !_takesSpecies)
        {
            mistakes.Add(new Place(table.File), $"No model of this campaign ({names}) takes a species table.");
        }

        foreach (var (name, _, place) in settings.Where(setting => !_used.Contains(setting.Name))
            .DistinctBy(setting => setting.Name))
        {
            var shadowed = _covered.GetValueOrDefault(name) is not ScenarioMaker.Species and var set
                ? $"{name} has no effect, since the table of {set} gives it for every member."
                : $"{name} has no effect, since {speciesTable?.File} gives it for every species.";
            var isCrossed = design.Layout is CrossedLayout
                && design.Factors.Any(factor => factor.Settings.Any(setting => setting.Name == name));
            if (_covered.ContainsKey(name) && !isCrossed)
            {
                mistakes.Note(place.ToString(), shadowed);
                continue;
            }

            mistakes.Add(place,
                _covered.ContainsKey(name) ? $"{shadowed} Remove that column, or this factor."
                : design.Constants.Contains(name) ? $"No formula uses the constant {name}. Use it, or remove it."
                : models.FirstOrDefault(model => model.FindParameter(name) is not null) is { } owner
                    ? $"{name} has no effect in any cell, given the other settings of {names}. "
                        + $"Remove it, or see `ecosweep models {owner.Name}`."
                : $"No model of this campaign ({names}) has the parameter {name}. Remove it, or set model; "
                    + "`ecosweep models` lists them.");
        }
    }
}

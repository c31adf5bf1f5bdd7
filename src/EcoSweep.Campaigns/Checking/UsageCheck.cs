using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Refuses the names that a campaign sets and no cell uses.</summary>
internal sealed class UsageCheck
{
    private readonly HashSet<string> _used = [Setting.Model];

    /// <summary>The parameters that a table gives for every member, each with its set.</summary>
    private readonly Dictionary<string, string> _covered = [];

    private readonly HashSet<string> _inForce = [];
    private bool _takesSpecies;

    public void Add(CheckedCell cell)
    {
        _takesSpecies |= cell.Scenario.Species is not null;
        cell.Settings.ForEach(setting => _inForce.Add(setting.Name));
        foreach (var (name, _, _) in cell.Settings.Where(
            setting => !_used.Contains(setting.Name) && cell.Scenario.Uses(setting.Name)))
        {
            if (cell.CoveringSet(name) is { } set)
            {
                _covered[name] = set;
            }
            else
            {
                _used.Add(name);
            }
        }
    }

    /// <summary>The models are those of the cells; the species table is null if there is none.</summary>
    public void Report(
        Design design, IReadOnlyList<Model> models, IEnumerable<Setting> settings, string? speciesFile, Mistakes mistakes)
    {
        var names = string.Join(", ", models.Select(model => model.Name));
        if (speciesFile is not null && !_takesSpecies)
        {
            mistakes.Add(new Place(speciesFile), $"No model of this campaign ({names}) takes a species table.");
        }

        foreach (var (name, _, place) in settings.Where(setting => !_used.Contains(setting.Name))
            .DistinctBy(setting => setting.Name))
        {
            var owner = models.FirstOrDefault(model => model.FindParameter(name) is not null);
            if (!_covered.TryGetValue(name, out var set))
            {
                mistakes.Add(place, WhyUnused(name, design, owner, names));
            }
            else if (!design.IsListed
                && design.Factors.Any(factor => factor.Settings.Any(setting => setting.Name == name)))
            {
                var reason = Covering(owner!.FindParameter(name)!, set, speciesFile);
                mistakes.Add(place, $"{name} has no effect, since {reason}. Remove that column, or this factor.");
            }
        }
    }

    /// <summary>Why a parameter that a table gives has no effect, to follow "since".</summary>
    public static string Covering(Parameter parameter, string set, string? speciesFile)
    {
        var what = parameter.Alternative is { } other ? $"it, or {other}," : "it";
        return set == ScenarioMaker.Species
            ? $"{speciesFile} gives {what} for every species"
            : $"the table of {set} gives {what} for every member";
    }

    private string WhyUnused(string name, Design design, Model? owner, string models) => owner switch
    {
        _ when !_inForce.Contains(name) =>
            $"{name} is set only for cells that the design does not have. Remove it, or add those.",
        _ when design.Constants.Contains(name) => $"No formula uses the constant {name}. Use it, or remove it.",
        not null => $"{name} has no effect in any cell, given the other settings of {models}. "
            + $"Remove it, or see `ecosweep models {owner.Name}`.",
        _ => $"No model of this campaign ({models}) has the parameter {name}. Remove it, or set model; "
            + "`ecosweep models` lists them.",
    };
}

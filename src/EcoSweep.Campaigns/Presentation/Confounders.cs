using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>Finds what two sets of runs differ in, beside what one factor sets.</summary>
internal sealed class Confounders(Campaign campaign, int factor)
{
    /// <summary>Stands among the names of parameters for the species table.</summary>
    private const string StartingSpecies = "the starting species";

    private readonly Design _design = campaign.Design;

    public List<string> Between(List<Start> one, List<Start> other)
    {
        var own = one.Concat(other).SelectMany(start => _design.Factors[factor].Levels[start.Levels[factor]].Settings)
            .Select(setting => setting.Name);
        var onOneSide = Written(one);
        onOneSide.SymmetricExceptWith(Written(other));

        // What is written may still be a default spelled out, or of no use to one side's model.
        List<string> names =
        [
            .. onOneSide.Select(setting => setting.Name).Except(own).Order(StringComparer.Ordinal)
                .Where(name => Differ(ValuesInUse(name, one), ValuesInUse(name, other))),
        ];
        return HaveSameSpecies(one, other) ? names : [.. names, StartingSpecies];
    }

    private static bool Differ(HashSet<string> one, HashSet<string> other) =>
        one.Count > 0 && other.Count > 0 && !one.SetEquals(other);

    private HashSet<(string Name, Value Value)> Written(List<Start> side) =>
        [.. side.SelectMany(start => _design.Settings(start.Levels)).Select(setting => (setting.Name, setting.Value))];

    private HashSet<string> ValuesInUse(string name, List<Start> side) =>
        [.. side.Select(start => ValueInUse(name, _design.Settings(start.Levels), start.Community)).OfType<string>()];

    /// <summary>Null where it has no effect.</summary>
    private string? ValueInUse(string name, List<Setting> settings, int community)
    {
        var written = settings.Find(setting => setting.Name == name)?.Value;
        if (name == Setting.Model || campaign.Scenarios.Make(settings, community) is not { } scenario)
        {
            return written?.ToString() ?? "";
        }

        var hasEffect = scenario.Uses(name)
            && ScenarioMaker.CoveringSet(scenario.Model.FindParameter(name), scenario.Species, settings) is null;
        return hasEffect ? (written ?? scenario.Find(name))?.ToString() ?? "" : null;
    }

    private bool HaveSameSpecies(List<Start> one, List<Start> other) =>
        _design.Communities.Count <= 1 || one.Select(SpeciesOf).ToHashSet().SetEquals(other.Select(SpeciesOf));

    private ulong SpeciesOf(Start start) => ValueEncoding.Hash(_design.Communities[start.Community]);

    /// <summary>A cell's levels, and the index of a community that it starts from.</summary>
    internal readonly record struct Start(int[] Levels, int Community);
}

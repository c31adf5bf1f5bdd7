using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Encodings;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>Finds what two sets of runs differ in, beside what one factor sets.</summary>
internal sealed class Confounders(Campaign campaign, int factor)
{
    /// <summary>Stands among the names of parameters for the species table.</summary>
    public const string StartingSpecies = "the starting species";

    private readonly Design _design = campaign.Design;

    public List<string> Between(List<Start> one, List<Start> other)
    {
        var sides = new[] { one, other }.Select(side =>
            side.ConvertAll(start => (Start: start, Settings: _design.Settings(start.Levels)))).ToList();
        var own = one.Concat(other).SelectMany(start => _design.Factors[factor].Levels[start.Levels[factor]].Settings)
            .Select(setting => setting.Name);
        var written = sides.ConvertAll(
            side => side.SelectMany(run => run.Settings).Select(setting => (setting.Name, setting.Value)).ToHashSet());
        written[0].SymmetricExceptWith(written[1]);
        List<string> names = [.. written[0].Select(setting => setting.Name).Except(own).Order(StringComparer.Ordinal)];

        // What is written may still be a default spelled out, or of no use to one side's model.
        names.RemoveAll(name => !Differ(sides.ConvertAll(
            side => side.Select(run => ValueInUse(name, run.Settings, run.Start.Community)).OfType<string>().ToHashSet())));
        return HaveSameSpecies(one, other) ? names : [.. names, StartingSpecies];
    }

    private static bool Differ(List<HashSet<string>> sides) =>
        sides is [{ Count: > 0 } one, { Count: > 0 } other] && !one.SetEquals(other);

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

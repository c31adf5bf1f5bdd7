using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Ecology.Models;

/// <summary>Tells of a species that is given a density, and yet takes no part. A density of 0 is a meant absence.</summary>
internal static class StartBelowFloor
{
    public static bool Holds(double density, double floor) => density > 0 && density < floor;

    /// <summary>For a run's message.</summary>
    public static string? Remark(IEnumerable<double> densities, double floor) =>
        densities.Any(density => Holds(density, floor))
            ? "A species started below floor, the density at which species are removed."
            : null;

    /// <summary>For a model with a table of species, each of which has <paramref name="added"/> beside its density.</summary>
    public static Problem? CautionOnSpecies(Scenario scenario, double added)
    {
        var species = new StartingSpecies(scenario, 1);
        var floor = scenario.Number("floor");
        if (species.GivenSpans("density").FindAll(span => Holds(span.Least + added, floor)) is not [var low, ..])
        {
            return null;
        }

        var subject = $"Species {species.Name(low.Species)}";
        return Caution("density", subject, low.Least + added, floor, isDrawn: low.Least < low.Most) with
        {
            SpeciesRow = species.FromTable("density", low.Species) is null ? null : low.Species,
        };
    }

    /// <summary>For a plan. The subject is what starts there, such as "Species 2".</summary>
    public static Problem Caution(string parameter, string subject, double density, double floor, bool isDrawn) => new(
        parameter,
        $"{subject} {(isDrawn ? "can start" : $"starts at {Value.Spell(density)},")} below floor = {Value.Spell(floor)}, "
            + "the density at which species are removed. Start it higher, or lower floor.");
}

using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>The species' trait variation, which is given as sigma or as variance. A table wins, and then sigma.</summary>
internal static class Spreads
{
    public static double[] Sigmas(Scenario scenario, StartingSpecies species)
    {
        var parameter = ParameterIn(scenario);
        return [.. species.Values(parameter).Select((amount, i) =>
            FromTable(species, i) ?? (parameter == "variance" ? Math.Sqrt(amount) : amount))];
    }

    /// <summary>Whether any species' spread depends on the replicate.</summary>
    public static bool AreDrawn(Scenario scenario)
    {
        var species = new StartingSpecies(scenario, 1);
        return scenario.Find(ParameterIn(scenario))!.IsRandom()
            && Enumerable.Range(0, species.Count).Any(i => FromTable(species, i) is null);
    }

    /// <summary>For each species, whether it has no variation in any replicate.</summary>
    public static IEnumerable<bool> AreZero(Scenario scenario)
    {
        var species = new StartingSpecies(scenario, 1);
        var parameter = ParameterIn(scenario);
        return Enumerable.Range(0, species.Count).Select(i => (FromTable(species, i) ?? species.Fixed(parameter, i)) == 0);
    }

    private static string ParameterIn(Scenario scenario) =>
        !scenario.Values.ContainsKey("sigma") && scenario.Find("variance") is not null ? "variance" : "sigma";

    private static double? FromTable(StartingSpecies species, int i) =>
        species.FromTable("sigma", i) ?? (species.FromTable("variance", i) is { } variance ? Math.Sqrt(variance) : null);
}

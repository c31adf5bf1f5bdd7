namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>
/// Tells of a <c>survival_threshold</c> that is far from the model's densities, as its default is in many units.
/// </summary>
internal static class ThresholdNote
{
    private const string Name = "survival_threshold";

    /// <summary>
    /// As multiples of the threshold: starts below the first are lost in it, and the default is lost beside the second.
    /// </summary>
    private const double LeastRatio = 10, MostRatio = 1e14;

    public static IEnumerable<Problem> For(Scenario scenario, double largestStart)
    {
        var threshold = scenario.Number(Name);
        var consequence = (largestStart / threshold) switch
        {
            > 0 and < LeastRatio => "so a population that persists may not count as a survivor",
            > MostRatio and < double.PositiveInfinity when !scenario.Values.ContainsKey(Name) =>
                "so a population that is dying out still counts as a survivor for a long time",
            _ => null,
        };
        return consequence is null ? [] :
        [
            new(Name, $"{Name} is {Value.Spell(threshold)} and the largest density starts at {Value.Spell(largestStart)}, "
                + $"{consequence}. Set it in the units of the model's densities."),
        ];
    }
}

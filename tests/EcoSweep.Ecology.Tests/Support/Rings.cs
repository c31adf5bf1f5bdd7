namespace EcoSweep.Ecology.Tests.Support;

/// <summary>May and Leonard's three species, as fixed traits evenly around a circle on which each beats the one behind.</summary>
internal static class Rings
{
    /// <param name="asymmetry">The strength of the ring. Small swings take 4π / asymmetry.</param>
    /// <param name="epsilon">
    /// Added to competition within a species. Above 0 the centre attracts everything; below, the heteroclinic cycle does.
    /// </param>
    /// <param name="densities">The start.</param>
    public static Scenario MayLeonard(double asymmetry, double epsilon, params double[] densities) =>
        Of(
            "evo",
            ("growth", Formula("1")),
            ("kernel", Formula("1 + asymmetry*sin(z - y) + epsilon*exp(-(z - y)^2/0.09)")),
            ("mean", List(-Math.Tau / 3, 0, Math.Tau / 3)),
            ("density", List(densities)),
            ("sigma", 0),
            ("h2", 0))
        .WithConstant("asymmetry", asymmetry)
        .WithConstant("epsilon", epsilon);

    /// <summary>The same ring with its means typed to four decimals, which breaks the symmetry a little.</summary>
    public static Scenario Rounded(this Scenario ring) => ring.With("mean", List(-2.0944, 0, 2.0944));
}

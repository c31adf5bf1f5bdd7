namespace EcoSweep.Ecology.Tests.Models.ClosedForms;

public class ClosedFormTests
{
    [Fact]
    public void Determinant_and_feasibility_match() =>
        Assert.All(
            Row.Reference("two-species-feasibility"),
            row =>
            {
                var scenario = Of("twoSpecies", ("distance", row["d"])).WithColumns(row, "omega", "sigma1", "sigma2");
                var without = Row.Reference("two-species-feasibility")
                    .Single(other => other["sigma1"] == 0 && other["d"] == row["d"]);

                var measures = scenario.Solve().Measures;

                AssertClose([row["det"], row["Xi"]], [measures["determinant"], measures["feasibility"]], 1e-12);
                Assert.Equal(row["d"] > 0 ? row["Xi"] / without["Xi"] : double.NaN, measures["feasibility_ratio"], 1e-11);
                Assert.Equal(row["d"] > 0 ? row["det"] / without["det"] : double.NaN, measures["determinant_ratio"], 1e-11);
            });

    [Fact]
    public void The_convergence_criteria_match() =>
        Assert.All(
            Row.Reference("two-species-convergence"),
            row =>
            {
                var measures = Of("twoSpecies").WithColumns(row, "theta", "omega", "sigma1", "sigma2").Solve().Measures;

                AssertClose(
                    [row["N1"], row["N2"]],
                    [measures["density1"], measures["density2"]],
                    1e-12 * Math.Max(1, Math.Abs(row["N1"]) + Math.Abs(row["N2"])));
                AssertClose([row["trace"], row["det"]], [measures["trait_trace"], measures["trait_determinant"]], 1e-12);
                Assert.Equal(
                    (row["feasible"], row["feasible"] * row["criteria_met"]),
                    (measures["feasible"], measures["converges"]));
            });

    [Fact]
    public void Equal_species_have_no_equilibrium_to_converge_on()
    {
        var measures = Of("twoSpecies", ("sigma1", 0.2), ("sigma2", 0.2)).Solve().Measures;

        Assert.Equal((double.NaN, 0, 0), (measures["density1"], measures["feasible"], measures["converges"]));
    }

    [Theory]
    [InlineData(0.05, 32.4, 0.05)]
    [InlineData(0.2, 2.38, 0.005)]
    [InlineData(0.5, 0.53, 0.005)]
    [InlineData(0, double.NaN, 0)]
    public void The_predicted_richness_ratio_depends_on_the_trait_distance(double distance, double ratio, double rounding) =>
        Assert.Equal(ratio, Of("densityRatio", ("distance", distance)).Solve().Measures["richness_ratio"], rounding);
}

namespace EcoSweep.Ecology.Tests.Models.Traits;

public class DegenerateInputTests
{
    public static TheoryData<string> Models => ["evo", "evoHOI", "intraHOI", "hier", "hierHOI", "densityHOI", "twoAxes"];

    [Theory]
    [MemberData(nameof(Models))]
    public void One_species_settles_alone(string model) =>
        Assert.All(
            Enumerable.Range(1, 8),
            replicate =>
            {
                var outcome = Of(model, ("species", 1), ("end_time", 1e14), ("mean", new Value.Uniform(0.1, 0.45)))
                    .Solve(replicate);

                Assert.InRange(outcome.Measures["richness"], 0, 1);
                Assert.Equal(outcome.Measures["richness"], outcome.Measures["diversity"]);
                Assert.Equal(RunStatus.Equilibrium, outcome.Status);
                Assert.True(double.IsNaN(outcome.Measures.GetValueOrDefault("min_gap", double.NaN)));
            });

    [Fact]
    public void Identical_species_with_fixed_traits_share_one_species_density()
    {
        var outcome = Of("evo", ("mean", 0.1), ("sigma", 0), ("density", List(1, 1, 2))).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        AssertClose([0.25, 0.25, 0.5], outcome.Column("density"), 1e-7);
        Assert.Equal(0, outcome.Measures["robustness"], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Identical_evolving_species_reach_a_stable_end(string model)
    {
        var outcome = Of(model, ("species", 3), ("mean", 0.3), ("sigma", 0.05), ("h2", 0.1), ("end_time", 1e14)).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.True(outcome.Measures["leading_eigenvalue"] < 1e-12);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Means_far_outside_the_viable_range_leave_nobody(string model)
    {
        var outcome = Of(model, ("species", 9), ("mean", new Value.Uniform(-1e4, -50)), ("end_time", 1e14)).Solve();

        Assert.Equal(
            (RunStatus.Equilibrium, 0, 0),
            (outcome.Status, outcome.Measures["richness"], outcome.Measures["diversity"]));
        Assert.Empty(outcome.Survivors);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_community_that_starts_extinct_is_at_rest(string model)
    {
        var outcome = Of(model, ("density", 0)).Solve();

        Assert.Equal((RunStatus.Equilibrium, 0, 0), (outcome.Status, outcome.Time, outcome.Measures["richness"]));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Without_variation_heritability_changes_nothing(string model)
    {
        var scenario = Of(model, ("species", 12), ("sigma", 0));

        AssertSameEnd(scenario.With("h2", 0).Solve(), scenario.With("h2", 0.5).Solve(), 0);
    }

    [Fact]
    public void A_species_without_variation_keeps_its_mean_among_evolving_ones()
    {
        var outcome = Of("evo", ("mean", List(-0.2, 0.1)), ("sigma", List(0, 0.05))).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Equal(-0.2, outcome.Column("mean")[0]);
        Assert.True(outcome.Column("mean")[1] > 0.15);
    }

    [Fact]
    public void Species_that_evolve_to_be_identical_rest_with_no_growing_mode()
    {
        var outcome = Of("hier", ("sigma", 0.05), ("h2", 0.1)).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Equal(0, outcome.Measures["min_gap"], 1e-9);
        Assert.Equal(0, outcome.Measures["leading_eigenvalue"], 1e-10);
    }

    [Fact]
    public void Growth_without_any_competition_fails_with_a_reason()
    {
        var outcome = Of("evo", ("kernel", "none"), ("species", 3)).Solve();

        Assert.Equal(RunStatus.Failed, outcome.Status);
        Assert.Contains("without bound", outcome.Message);
    }
}

namespace EcoSweep.Ecology.Tests.Simulation;

/// <summary>States that look like equilibria for a long time. The right values are from other solvers.</summary>
public class EquilibriumEvidenceTests
{
    private static Scenario RareEvolver => Of(
        "evo",
        ("growth", "triangular"),
        ("allee", 1e-20),
        ("evolution_cutoff", 0),
        ("floor", 0),
        ("survival_threshold", 1e-3),
        ("mean", List(-0.154, 0.207)),
        ("sigma", List(0.16, 0.02)),
        ("h2", 0.1));

    [Fact]
    public void A_rare_species_that_still_evolves_can_come_back()
    {
        var outcome = RareEvolver.With("end_time", 1e4).Solve();

        AssertClose([1.89335, 0.82352], outcome.Column("density"), 1e-5);
        AssertClose([0.15671, 0.45988], outcome.Column("mean"), 1e-5);
    }

    [Fact]
    public void While_it_is_on_its_way_the_community_is_not_at_rest()
    {
        var outcome = RareEvolver.With("end_time", 1000).Solve();

        Assert.Equal((RunStatus.EndTime, 1, "Still drifting."), (outcome.Status, outcome.Survivors.Count, outcome.Message));
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-8)]
    public void Species_whose_evolution_is_cut_off_do_not_keep_it_from_rest(double tolerance)
    {
        var scenario = Of("hier", ("species", 12), ("sigma", new Value.Uniform(0.01, 0.2)), ("floor", 0), ("rtol", tolerance));

        Assert.All(Enumerable.Range(1, 10), replicate => Assert.Equal(RunStatus.Equilibrium, scenario.Solve(replicate).Status));
    }

    /// <summary>An oscillation on the way grows from almost nothing, so looser tolerances are right only by chance.</summary>
    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-11)]
    public void A_species_returns_from_far_below_any_floor(double tolerance)
    {
        var outcome = Of(
            "hierHOI",
            ("kappa", 1),
            ("end_time", 1e10),
            ("allee", 1e-20),
            ("evolution_cutoff", 0),
            ("floor", 0),
            ("rtol", tolerance),
            ("mean", List(0.268, 0.6586, 0.1922, 0.7317)),
            ("sigma", List(0.0058, 0.0073, 0.0082, 0.0033)),
            ("h2", List(0.1478, 0.136, 0.1494, 0.1059))).Solve();

        AssertClose([0.1202, 0.0835, 0.0999, 0.0466], outcome.Column("density"), 1e-4);
    }

    [Theory]
    [InlineData(4000)]
    [InlineData(3e4)]
    public void An_unstable_focus_is_left_while_the_means_creep(double endTime)
    {
        var outcome = Of(
            "evo",
            ("growth", Formula("1")),
            ("kernel", Formula("1 + 0.5*sin(z - y) - 0.03*exp(-(z - y - 0.1)^2/0.25)")),
            ("end_time", endTime),
            ("mean", List(-2.0944, 0, 2.0944)),
            ("sigma", 0.01),
            ("h2", List(0.1, 0.2, 0.3))).Solve();

        AssertClose([1.0297], outcome.Column("density"), 1e-4);
    }

    [Fact]
    public void A_focus_that_turns_unstable_on_the_way_is_left_with_a_word_of_doubt()
    {
        var scenario = Of("hierHOI", ("omega", 0.5), ("sigma", new Value.Uniform(0.001, 0.002)));

        var outcome = scenario.Solve(replicate: 18);

        Assert.Equal((RunStatus.Equilibrium, 3), (outcome.Status, outcome.Survivors.Count));
        Assert.StartsWith("An oscillation set in", outcome.Message);
        Assert.Equal("", scenario.Solve(replicate: 1).Message);
    }

    [Fact]
    public void A_point_with_two_equal_growing_modes_is_left()
    {
        // Each species harms the others more than itself. The determinant's sign cannot show two growing modes.
        var outcome = Of(
            "evo",
            ("growth", Formula("1 + 0.01*sin(3*z)")),
            ("kernel", Formula("1 - 0.01*exp(-(z - y)^2/0.09)")),
            ("end_time", 3e4),
            ("mean", List(-Math.Tau / 3, 0, Math.Tau / 3)),
            ("density", List(1, 1 + 1e-9, 1)),
            ("sigma", 0.01),
            ("h2", 0.1)).Solve();

        Assert.Equal("2", Assert.Single(outcome.Survivors).Name);
    }

    [Fact]
    public void Very_slow_exclusion_is_no_rest()
    {
        var twins = new LotkaVolterra([1, 1 + 2e-10], [[1, 1], [1, 1]], [0.5, 0.5]).ToScenario();

        var (early, late) = (twins.With("end_time", 1e10).Solve(), twins.Solve());

        Assert.Equal((RunStatus.EndTime, 2), (early.Status, early.Survivors.Count));
        Assert.Equal((RunStatus.Equilibrium, "2"), (late.Status, Assert.Single(late.Survivors).Name));
    }

    [Fact]
    public void A_small_oscillation_that_outlasts_the_end_time_is_still_there()
    {
        var ring = Rings.MayLeonard(0.5, 1e-4, 0.335, 0.332, 0.333).With("end_time", 1e4);

        var (usual, accurate) = (ring.Solve(), ring.With("rtol", 1e-10).Solve());

        Assert.Equal(RunStatus.EndTime, usual.Status);
        Assert.Contains("fading", usual.Message);
        AssertSameEnd(accurate, usual, 5e-5);
    }
}

using EcoSweep.Ecology.Models.Resources;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Models.Resources;

public class EssentialResourceTests
{
    [Fact]
    public void Growth_matches_quadrature() =>
        Assert.All(
            Row.Reference("essential-growth"),
            row => Assert.Equal(row["g"], ConsumerIn(row, row["delta"], 0.1).Growth(row["R1"], row["R2"]), 1e-10));

    [Fact]
    public void Monocultures_invasion_rates_and_outcomes_match() =>
        Assert.All(
            Row.Reference("essential-invasion"),
            row =>
            {
                var scenario = Of("essential", ("map", row.Text("map")), ("distribution", row.Text("distribution")))
                    .WithColumns(row, "u1", "delta1", "u2", "delta2", "y11", "y21", "y12", "y22", "S1", "S2", "D", "d1", "d2");
                string[] columns = ["N1_alone", "R1_with1", "R2_with1", "N2_alone", "R1_with2", "R2_with2", "I1", "I2"];

                var outcome = scenario.Solve();

                AssertClose(columns.Select(column => row[column]), columns.Select(column => outcome.Measures[column]), 1e-10);
                Assert.Equal(row.Text("outcome"), Verdict(scenario, outcome));
            });

    [Fact]
    public void The_search_finds_the_optimum_and_even_a_very_narrow_window() =>
        Assert.All(
            Row.Reference("essential-delta"),
            row =>
            {
                var left = new Monoculture(0, row["R1"], row["R2"]);

                var search = VariationSearch.Over(
                    delta => left.InvasionRate(ConsumerIn(row, delta, row["d"])),
                    row["delta_limit"],
                    1e-14);

                Assert.Equal(row["delta_opt"], search.Optimal, 1e-5);
                Assert.Equal(row["I_opt"], search.Rate, 1e-10);
                Assert.Equal(row["delta_min"], search.Least, 1e-10);
                Assert.Equal(row["delta_max"], search.Most, 1e-10);
            });

    [Fact]
    public void Where_variation_changes_nothing_the_optimum_is_none() =>
        Assert.Equal(
            0,
            Of("essential", ("map", "linear"), ("u1", 0.4), ("delta_search", "report")).Solve().Measures["delta_opt"]);

    [Fact]
    public void The_optimal_delta_can_stand_in_for_the_given_one()
    {
        var scenario = Of("essential", ("u1", 0.27), ("delta_search", "optimal"));

        var outcome = scenario.Solve();

        Assert.Equal(outcome.Measures["I_opt"], outcome.Measures["I1"]);
        Assert.Equal("coexist", Verdict(scenario, outcome));
    }

    [Theory]
    [InlineData(0.27, 0.018338, 0.290831)]
    [InlineData(0.5, 0.177707, 0.211146)]
    [InlineData(0.77, 0.096511, 0.251744)]
    public void With_variation_the_dynamics_end_in_coexistence(double preference, double invader, double resident)
    {
        var outcome = Of("essentialDynamics", ("u1", preference), ("delta1", 1)).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        AssertClose([invader, resident], outcome.Column("density"), 1e-6);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1e-12)]
    public void The_dynamics_agree_with_the_invasion_analysis(double floor)
    {
        double[] preferences = [0.05, 0.25, 0.4, 0.6, 0.72, 0.85, 0.95];
        var pairs = preferences.SelectMany(
            _ => preferences,
            (u1, u2) => new (string, Value)[] { ("u1", u1), ("u2", u2 - 0.013), ("delta1", 0.5) });

        Assert.All(
            pairs,
            pair =>
            {
                // The analysis speaks of a loser that starts rare. A curved isocline can also hold a coexistence that it cannot
                // see.
                var expected = Verdict(Of("essential"), Of("essential", pair).Solve());
                var dynamics = Of("essentialDynamics", pair)
                    .With(("floor", floor), (expected == "invader_wins" ? "N2_start" : "N1_start", 1e-5));
                var outcome = dynamics.Solve();
                Assert.Equal(RunStatus.Equilibrium, outcome.Status);
                Assert.Matches(expected == "priority" ? "_wins$" : expected, Verdict(dynamics, outcome));
            });
    }

    [Fact]
    public void The_Jacobian_matches_differences()
    {
        using var workspace = new Workspace();
        var scenario = Of("essentialDynamics", ("delta1", 1), ("delta2", 2), ("R2_start", 0.6), ("distribution", "normal"));
        var dynamics = ResourceDynamicsModel.Dynamics(workspace, scenario);
        var state = workspace.Block(4);
        dynamics.Introduce(ResourceDynamicsModel.StartValues(scenario), state);

        Jacobians.AssertMatchesDifferences(workspace, dynamics, state);
    }

    private static string Verdict(Scenario scenario, Outcome outcome) =>
        scenario.Model.Measures[0].Categories[(int)outcome.Measures["outcome"]];

    private static Consumer ConsumerIn(Row row, double delta, double death) =>
        new(
            TraitMap.All.Single(map => map.Name == row.Text("map")),
            row.Text("distribution") == "normal",
            row["u_mid"],
            delta,
            row["y1"],
            row["y2"],
            death);
}

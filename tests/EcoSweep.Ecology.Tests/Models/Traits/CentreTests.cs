using EcoSweep.Ecology.Inspecting;

namespace EcoSweep.Ecology.Tests.Models.Traits;

public class CentreTests
{
    private static readonly double[] Offsets = [-0.25, 0.0625, 0.375];

    public static TheoryData<string> Models =>
        [.. Model.All.Where(model => model.FindParameter("centre") is not null).Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(Models))]
    public void Moving_the_centre_and_the_means_moves_the_survivors_and_nothing_else(string model)
    {
        var drawn = Of(model, model == "finiteLoci" ? [("species", 3), ("loci", 4)] : [("species", 3)]);
        var given = drawn.With("mean", List(Offsets));

        AssertMoved(drawn.Solve(), drawn.With("centre", 45).Solve(), 45, 1e-13);
        AssertMoved(given.Solve(), drawn.With(("centre", 45), ("mean", List(Offsets.Select(u => u + 45)))).Solve(), 45, 1e-13);
    }

    [Fact]
    public void Millimetres_give_the_community_of_the_standard_scale()
    {
        var standard = Of("evo", ("mean", List(-7 / 30.0, 0, 5 / 30.0)), ("sigma", List(2.5 / 30, 0.1, 0.1)), ("omega", 0.1));
        var natural =
            Of("evo", ("mean", List(38, 45, 50)), ("sigma", List(2.5, 3, 3)), ("centre", 45), ("theta", 15), ("omega", 3));

        var (expected, found) = (standard.Solve(), natural.Solve());

        Assert.Equal(3, found.Survivors.Count);
        AssertClose(expected.Column("density"), found.Column("density"), 1e-8);
        AssertClose(expected.Column("mean").Select(mean => 45 + (30 * mean)), found.Column("mean"), 1e-7);
    }

    [Fact]
    public void Formulas_name_traits_on_the_natural_scale()
    {
        var natural = Of("evo", ("mean", List(38, 45, 50)), ("sigma", 3), ("centre", 45), ("theta", 15), ("omega", 3));
        var typed = natural.With(
            ("growth", Formula("if(z > 30 and z < 60, 1 - ((z - centre)/theta)^2, 0)")),
            ("kernel", Formula("exp(-(z - y)^2 / 9)")));

        AssertSameEnd(natural.With("growth", "quadratic").Solve(), typed.Solve(), 1e-6);
    }

    [Fact]
    public void A_constant_called_centre_moves_nothing_but_its_formula()
    {
        var plain = Of("evo", ("species", 3), ("growth", Formula("1 - (z - 0.1)^2")));
        var named = plain.With("growth", Formula("1 - (z - centre)^2")).WithConstant("centre", 0.1);

        AssertSameEnd(plain.Solve(), named.Solve(), 0);
        Assert.Equal("centre", Assert.Single(named.With("centre", 1).Check()).Parameter);
    }

    [Fact]
    public void A_fixed_mean_keeps_its_digits_and_one_on_an_edge_is_inside()
    {
        var outcome = Of("evo", ("mean", List(0.4, 0.2)), ("sigma", 0), ("centre", 0.3), ("theta", 0.1)).Solve();

        Assert.Equal([0.4, 0.2], outcome.Column("mean"));
    }

    [Fact]
    public void Given_means_stay_where_they_are_though_they_spell_the_default()
    {
        var scenario = Of("hier", ("species", 5), ("centre", -3), ("h2", 0), ("end_time", 0));

        Assert.All(scenario.Solve().Column("mean"), mean => Assert.InRange(mean, -3, -1));
        Assert.All(scenario.With("mean", new Value.Uniform(0, 2)).Solve().Column("mean"), mean => Assert.InRange(mean, 0, 2));
    }

    [Fact]
    public void The_second_axis_follows_the_first_unless_it_has_a_centre_of_its_own()
    {
        var scenario = Of("twoAxes", ("species", 3), ("centre", 45));

        AssertClose(scenario.Solve().Column("mean2").Select(mean => mean - 28), scenario.With("centre2", 17).Solve()
            .Column("mean2"), 1e-13);
    }

    [Theory]
    [InlineData("evo", "traits-end")]
    [InlineData("evo", "invasion-fitness")]
    [InlineData("evo", "kernels")]
    [InlineData("twoAxes", "trait-plane")]
    [InlineData("finiteLoci", "genotypes-end")]
    public void Pictures_and_recorded_states_are_on_the_natural_scale(string model, string picture)
    {
        var scenario = Of(model, ("species", 2), ("centre", 45), ("end_time", 10), ("record_times", 1));

        var inspection = scenario.Inspect(1, TestContext.Current.CancellationToken);

        var curves = ((CurvePicture)inspection.Pictures.Single(drawn => drawn.Name == picture)).Curves;
        var states = inspection.Outcome.States.Where(state => state.Variable == "mean").SelectMany(state => state.Values);
        double[] traits =
            [.. curves.SelectMany(curve => curve.X), .. states, .. inspection.Trajectory.Rows.Select(row => row.Values[1])];
        Assert.All(traits, trait => Assert.InRange(trait, 44, 46));
    }

    private static void AssertMoved(Outcome before, Outcome after, double shift, double tolerance)
    {
        Assert.NotEmpty(before.Survivors);
        Assert.Equal(before.Column("density"), after.Column("density"));
        AssertClose(before.Column("mean").Select(mean => mean + shift), after.Column("mean"), tolerance);
    }
}

namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>Runs with settle = false.</summary>
public class FixedEndTests
{
    private const string Logistic = "density N = 0.1; dN/dt = N * (1 - N); measure m = N";

    private const string Cycling =
        "density N = 1; density P = 0.5; dN/dt = N * (1 - N / 5 - P / (1 + N)); dP/dt = P * (0.5 * N / (1 + N) - 0.2); "
        + "measure m = N; measure mean = time_mean(P)";

    [Theory]
    [InlineData(3)]
    [InlineData(1e9)]
    public void A_run_ends_at_its_end_time_without_a_remark_even_if_it_is_at_rest(double end)
    {
        var outcome = Written.Run(Logistic, ("settle", false), ("end_time", end));

        Assert.Equal((RunStatus.EndTime, end, ""), (outcome.Status, outcome.Time, outcome.Message));
        Assert.Equal(1 / (1 + (9 * Math.Exp(-end))), outcome.Measures["m"], 1e-5);
        Assert.Equal(double.NaN, outcome.Measures["leading_eigenvalue"]);
    }

    [Fact]
    public void On_a_cycle_it_gives_the_state_at_that_time_and_not_the_average()
    {
        (string, Value)[] values = [("end_time", 2000), ("rtol", 1e-9)];
        var seeking = Written.Run(Cycling, [.. values, ("record_times", Written.List(2000))]);

        var outcome = Written.Run(Cycling, [.. values, ("settle", false)]);

        Assert.Equal((RunStatus.Cycle, RunStatus.EndTime), (seeking.Status, outcome.Status));
        Assert.Equal(1, outcome.Measures["m"] / seeking.State("N", 2000)[0], 1e-4);
        Assert.Equal(1, outcome.Measures["mean"] / seeking.Measures["mean"], 0.03);
    }

    [Fact]
    public void Generations_and_stages_go_on_to_their_ends_too()
    {
        const string Flipping = "variable x = 1; next x = -x; stage a; stage b for 3; measure m = a(x) + 10 * b(x)";

        var outcome = Written.Run(Flipping, ("settle", false), ("end_time", 101));

        Assert.Equal((RunStatus.EndTime, 9), (outcome.Status, outcome.Measures["m"]));
    }

    [Fact]
    public void A_small_oscillation_that_grows_is_not_damped_by_long_steps()
    {
        const string Spiral = "variable x = 1 + 1e-9; variable y = 1; variable z = 0; dx/dt = 0.01 * (x - 1) - (y - 1); "
            + "dy/dt = (x - 1) + 0.01 * (y - 1); dz/dt = 1e4 * (1 - z); measure m = sqrt((x - 1)^2 + (y - 1)^2)";

        var outcome = Written.Run(Spiral, ("settle", false), ("end_time", 1500));

        Assert.Equal(1, outcome.Measures["m"] / (1e-9 * Math.Exp(15)), 0.02);
    }

    [Fact]
    public void It_needs_an_end_time_and_yields_its_name_to_the_model()
    {
        var own =
            Written.Run("parameter settle = 1; density N = 0.1; dN/dt = N * (2 + settle - N); measure m = N", ("settle", 0));

        Assert.Equal(
            "With settle = false, a run goes on to its end time. Set end_time.",
            Assert.Single(Written.Scenario(Logistic, ("settle", false)).Check()).Message);
        Assert.Equal((RunStatus.Equilibrium, 2), (own.Status, Math.Round(own.Measures["m"], 9)));
    }
}

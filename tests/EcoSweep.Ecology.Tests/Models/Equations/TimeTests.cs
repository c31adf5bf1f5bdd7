namespace EcoSweep.Ecology.Tests.Models.Equations;

public class TimeTests
{
    [Theory]
    [InlineData("if(t > 7000 and t < 7000.001, 1000, 0)", 1)]
    [InlineData("1000 * (abs(t - 7000) < 0.0005)", 1)]
    [InlineData("exp(-(t - 7000)^2 / 0.01^2) / (0.01 * sqrt(pi))", 1)]
    [InlineData("0.01 / pi / (0.01^2 + (t - 7000)^2)", 1)]
    [InlineData("500 * (tanh(1e4 * (t - 7000)) - tanh(1e4 * (t - 7000.001)))", 1)]
    [InlineData("100 * max(0, 1 - 100 * abs(t - 7000))", 1)]
    [InlineData("100 * (ramp(100 * (t - 7000)) - ramp(100 * (t - 7000.01)))", 1)]
    [InlineData("t - 100 * floor(t / 100) < 0.01", 1)]
    [InlineData("t < 1e-6", 1e-6)]
    [InlineData("sin(2 * pi * t / 1000) > cos(1e-3)", 10 / Math.PI)]
    [InlineData("sin(pi * t / 1000)^1000", 252.25018178)]
    [InlineData("sum(i, if(t > when[i] and t < when[i] + 0.25, 1, 0))", 0.75)]
    [InlineData("if(t > 9999, sqrt(t - 9999), 0)", 2.0 / 3)]
    [InlineData("if(t > 9999, sqrt(t - 9999) + 0.0 * x + tanh(x) * 1e-30, 0)", 2.0 / 3)]
    [InlineData("sqrt(t) / 1e6", 2.0 / 3)]
    public void No_pulse_or_switch_is_stepped_over(string rate, double integral)
    {
        var outcome = Written.Run(
            $"set s: i; parameter when[i] = 2000 * i; variable x = 0; dx/dt = {rate}", ("s", 3), ("end_time", 1e4),
            ("rtol", 1e-7));

        Assert.Equal((RunStatus.EndTime, 1e4, ""), (outcome.Status, outcome.Time, outcome.Message));
        Assert.Equal(1, outcome.State("x")[0] / integral, 1e-5);
    }

    [Fact]
    public void A_pulse_reaches_a_stiff_system_that_has_long_been_at_rest()
    {
        var outcome = Written.Run(
            "density N = 1; dN/dt = 1e4 * N * (1 - N) - if(t > 1e6 and t < 1e6 + 1e-3, 3e4 * N, 0)",
            ("end_time", 2e6),
            ("record_times", 1e6 + 1e-3));

        // Logistic decline at a net rate of -2e4.
        Assert.Equal(1, outcome.State("N", 1e6 + 1e-3)[0] / (2 / ((3 * Math.Exp(20)) - 1)), 1e-3);
        Assert.Equal(1, outcome.State("N")[0], 1e-6);
        Assert.InRange(outcome.Steps, 1, 400);
    }

    [Fact]
    public void A_stiff_forced_system_follows_its_forcing_in_few_steps()
    {
        var outcome = Written.Run("variable x = 0; dx/dt = -1e6 * (x - sin(t)) + cos(t)", ("end_time", 50), ("rtol", 1e-8));

        Assert.Equal(Math.Sin(50), outcome.State("x")[0], 1e-7);
        Assert.InRange(outcome.Steps, 50, 3000);
    }

    [Theory]
    [InlineData("dx/dt = cos(t); measure m = x^2", 0.5)]
    [InlineData("dx/dt = 0; measure m = sin(t)^2", 0.5)]
    [InlineData("dx/dt = 1 - x; measure m = 1 - x", 0.04321391826 / (200 * Math.PI))]
    [InlineData("dx/dt = y; variable y = 1; dy/dt = -x; measure m = x^2", 0.5)]
    public void Average_from_makes_measures_time_averages_to_the_end(string statements, double expected)
    {
        var outcome =
            Written.Run("variable x = 0; " + statements, ("average_from", Math.PI), ("end_time", 201 * Math.PI), ("rtol", 1e-8));

        Assert.Equal(1, outcome.Measures["m"] / expected, 1e-5);
    }

    [Fact]
    public void Start_gives_values_at_time_0_also_through_helpers_and_their_arguments()
    {
        var outcome = Written.Run(
            "variable x = 2; dx/dt = 1; f(z) = start(z * x) + x; measure first = start(x + t); measure both = f(x)",
            ("end_time", 3));

        Assert.Equal(2, outcome.Measures["first"]);
        Assert.Equal(9, outcome.Measures["both"], 1e-9);
    }
}

namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>States with a factor 1 - x / K, whose distance from K matters however small it is.</summary>
public class FrequencyTests
{
    [Theory]
    [InlineData("variable", 60, 1)]
    [InlineData("variable", 140, 1e-12)]
    [InlineData("variable", 4000, 100)]
    [InlineData("density", 400, 1)]
    [InlineData("density", 1e5, 3e9)]
    public void A_frequency_comes_back_from_near_fixation_when_selection_reverses(string kind, double endTime, double ceiling)
    {
        var outcome = Written.Run(
            $"parameter T = 1; parameter K = 1; {kind} p = 0.2 * K; dp/dt = (1 - 2 * t / T) * p * (K - p) / K",
            ("T", endTime), ("K", ceiling), ("end_time", endTime), ("record_times", endTime / 2));

        Assert.Equal(0.2, outcome.State("p")[0] / ceiling, 1e-5);
        Assert.Equal(1 / (1 + (4 * Math.Exp(-endTime / 4))), outcome.State("p", endTime / 2)[0] / ceiling, 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-3)]
    public void Fixation_is_an_equilibrium_with_its_survivor_and_its_eigenvalue(double floor)
    {
        var outcome = Written.Run(
            "density p = 0.1; variable s = 1; dp/dt = s * p * (1 - p); ds/dt = 0.3 * p - s", ("floor", floor));

        Assert.Equal((RunStatus.Equilibrium, "", 1), (outcome.Status, outcome.Message, outcome.Measures["richness"]));
        Assert.Equal(1, outcome.State("p")[0]);
        Assert.Equal(-0.3, outcome.Measures["leading_eigenvalue"], 1e-9);
        Assert.InRange(outcome.Steps, 1, 100);
    }

    [Fact]
    public void The_floor_takes_a_density_that_falls_from_its_ceiling()
    {
        var outcome = Written.Run(
            "density p = 0.5; dp/dt = if(t < 50 or t > 110, 1, -1) * p * (1 - p)", ("floor", 1e-3), ("end_time", 200));

        Assert.Equal(0, outcome.State("p")[0]);
    }

    [Theory]
    [InlineData(0, 0.3, 0.999)]
    [InlineData(0.3, 1, 0.5)]
    [InlineData(0.3, 4, -0.01)]
    public void Starts_on_or_beyond_the_bounds_follow_the_same_equation(double first, double second, double third)
    {
        double[] starts = [first, second, third];

        var outcome = Written.Run(
            "set s: i; variable p[i] = 0.5; dp[i]/dt = cos(t) * p[i] * (1 - p[i])",
            ("s", 3), ("p", Written.List(starts)), ("end_time", 2), ("rtol", 1e-8));

        AssertClose(starts.Select(p => p / (p + ((1 - p) * Math.Exp(-Math.Sin(2))))), outcome.State("p"), 1e-6);
    }

    [Fact]
    public void A_cycle_is_found_beside_a_frequency_that_goes_to_fixation()
    {
        const string Predation =
            "density N = 1; density P = 1; dN/dt = N * (1 - N / 4 - P / (1 + N)); dP/dt = P * (N / (1 + N) - 0.5)";

        var outcome = Written.Run(Predation + "; variable p = 0.5; dp/dt = 0.05 * (N - 0.5) * p * (1 - p); measure m = p");

        Assert.Equal((RunStatus.Cycle, 1), (outcome.Status, outcome.Measures["m"]));
        Assert.Equal(Written.Run(Predation).Measures["period"], outcome.Measures["period"], 1e-3);
    }

    [Fact]
    public void Matching_pennies_has_a_neutral_cycle()
    {
        var outcome = Written.Run(
            "variable p = 0.9; variable q = 0.5; measure m = p; "
                + "dp/dt = p * (1 - p) * (2 * q - 1); dq/dt = q * (1 - q) * (1 - 2 * p)");

        Assert.Equal(RunStatus.Cycle, outcome.Status);
        Assert.Equal(0.5, outcome.Measures["m"], 1e-5);
    }
}

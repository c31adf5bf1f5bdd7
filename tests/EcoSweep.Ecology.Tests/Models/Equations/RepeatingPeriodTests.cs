using static EcoSweep.Ecology.Tests.Support.Written;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class RepeatingPeriodTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(1, 24)]
    [InlineData(1e-6, 5e6)]
    public void Serial_dilution_without_an_end_is_a_cycle_with_the_values_of_algebra(double r, double period)
    {
        var outcome = Run(
            "parameter r = 1; parameter T = 1; density N = 0.5; dN/dt = r * N * (1 - N); every T: N -> N / 100; "
                + "measure high = time_max(N); measure exponent = lyapunov()",
            ("r", r),
            ("T", period));

        var (growth, mean) = (Math.Exp(r * period), 1 - (Math.Log(100) / (r * period)));
        Assert.Equal((RunStatus.Cycle, period), (outcome.Status, outcome.Measures["period"]));
        Assert.Equal((growth - 100) / (growth - 1), outcome.Measures["high"], 1e-6);
        Assert.Equal(mean, outcome.State("N")[0], 1e-6);
        Assert.Equal(-mean, outcome.Measures["exponent"] / r, 1e-3);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-12, 1)]
    [InlineData(0, 1e9)]
    [InlineData(1e-14, 1e-3)]
    public void Densities_that_each_transfer_empties_and_others_refill_are_part_of_the_cycle(double kept, double unit)
    {
        var outcome = Run(
            "parameter kept = 0; parameter K = 1; density N = K / 100; density Y = 0; density Z = 0; "
                + "dN/dt = 0.5 * N * (1 - N / K); dY/dt = N; dZ/dt = Y - Z; every 10: N -> N / 10, Y -> kept * Y, Z -> 0; "
                + "measure made = time_max(Y) / K",
            ("kept", kept),
            ("K", unit));

        // Over a period, the growth rate 0.5 (1 - N / K) must make up for the dilution.
        Assert.Equal((RunStatus.Cycle, 10), (outcome.Status, outcome.Measures["period"]));
        Assert.Equal(10 - (2 * Math.Log(10)), outcome.Measures["made"], 1e-5);
    }

    [Fact]
    public void A_density_that_regrows_at_once_from_a_deep_dilution_is_not_taken_for_an_emptied_one()
    {
        var outcome = Run("density N = 1; dN/dt = N * (1 - N); every 1e5: N -> 1e-12 * N");

        Assert.Equal(RunStatus.Cycle, outcome.Status);
        Assert.Equal(1 - (Math.Log(1e12) / 1e5), outcome.State("N")[0], 1e-6);
    }

    [Fact]
    public void A_virus_that_fades_by_little_in_each_transfer_is_lost_beside_the_cycle_of_its_host()
    {
        var outcome = Run(
            "density S = 1; density L = 1; density E = 0; density V = 0; dS/dt = S * (2 - S); dV/dt = L - V; "
                + "dE/dt = S * V - 2 * E; dL/dt = 0.01 * E; every 10: S -> 1, L -> 0.91 * L, E -> 0, V -> 0");

        Assert.Equal((RunStatus.Cycle, 1), (outcome.Status, outcome.Measures["richness"]));
        Assert.InRange(outcome.State("L")[0], 0, 1e-100);
    }

    [Fact]
    public void Densities_that_refill_each_other_can_die_out_beside_a_cycle()
    {
        var outcome = Run(
            "density N = 0.01; density A = 1; density Y = 0; dN/dt = 0.5 * N * (1 - N); dA/dt = 0.2 * Y; dY/dt = A - Y; "
                + "every 10: N -> N / 10, A -> A / 6, Y -> 0");

        Assert.Equal((RunStatus.Cycle, 1), (outcome.Status, outcome.Measures["richness"]));
        Assert.InRange(outcome.State("Y")[0], 0, 1e-100);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(365)]
    public void Seasons_give_a_cycle_of_their_period_and_phase(double period)
    {
        var outcome = Run(
            "parameter T = 1; variable x = 0; dx/dt = sin(2 * pi * t / T) - x; measure exponent = lyapunov(); peaks top = x",
            ("T", period),
            ("forcing_period", period));

        var (frequency, peak) = (Math.Tau / period, Assert.Single(outcome.Peaks));
        Assert.Equal((RunStatus.Cycle, period), (outcome.Status, outcome.Measures["period"]));
        Assert.Equal(1 / Math.Sqrt(1 + (frequency * frequency)), peak.Values[0], 1e-6);
        Assert.Equal((period / 4) + (Math.Atan(frequency) / frequency), peak.Time % period, 1e-4 * period);
        Assert.Equal(-1, outcome.Measures["exponent"], 1e-3);
    }

    [Theory]
    [InlineData("density N = 0.3; every 2: N -> 3.2 * N * (1 - N)", 4)]
    [InlineData("variable x = 0; dx/dt = 1; every 1: x -> 0", 1)]
    [InlineData("density N = 1; dN/dt = -N; every 2: N -> N + 1; every 3 from 1: N -> N / 2", 6)]
    [InlineData("density N = 1; next N = 2 * N / (1 + N); every 5: N -> N / 2", 5)]
    public void The_period_is_the_shortest_after_which_all_repeats(string text, double period) =>
        Assert.Equal(period, Run(text).Measures["period"]);

    [Fact]
    public void A_wrong_forcing_period_gives_no_cycle()
    {
        var outcome = Run("variable x = 0; dx/dt = sin(t) - x", ("forcing_period", 6.283), ("max_steps", 5000));

        Assert.Equal(RunStatus.StepLimit, outcome.Status);
        Assert.StartsWith("The formulas that use t do not repeat after forcing_period.", outcome.Message);
    }
}

using static EcoSweep.Ecology.Tests.Support.Written;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class GenerationTests
{
    private const string Logistic = "parameter r = 3; parameter K = 1; density N = 0.3 * K; next N = r * N * (1 - N / K); ";

    [Theory]
    [InlineData(1)]
    [InlineData(1e-40)]
    [InlineData(1e40)]
    public void The_logistic_map_has_its_fixed_point_and_its_two_cycle_in_any_unit(double unit)
    {
        const string Text = Logistic + "measure high = time_max(N); measure exponent = lyapunov()";

        var (steady, cycle) = (Run(Text, ("r", 2.8), ("K", unit)), Run(Text, ("r", 3.2), ("K", unit)));

        Assert.Equal((RunStatus.Equilibrium, RunStatus.Cycle, 2), (steady.Status, cycle.Status, cycle.Measures["period"]));
        Assert.Equal(1 - (1 / 2.8), steady.State("N")[0] / unit, 1e-12);
        Assert.Equal(Math.Log(0.8), steady.Measures["leading_eigenvalue"], 1e-9);
        Assert.Equal((4.2 + Math.Sqrt(0.2 * 4.2)) / 6.4, cycle.Measures["high"] / unit, 1e-12);
        Assert.Equal(Math.Log(4 + 6.4 - (3.2 * 3.2)) / 2, cycle.Measures["exponent"], 1e-8);
    }

    [Theory]
    [InlineData(2.999, double.NaN)]
    [InlineData(3.001, 2)]
    [InlineData(3.5, 4)]
    [InlineData(3.5668, 16)]
    [InlineData(3.74, 5)]
    [InlineData(3.835, 3)]
    public void A_cycle_has_its_shortest_period(double r, double period)
    {
        var outcome = Run(Logistic, ("r", r));

        Assert.Equal(double.IsNaN(period) ? RunStatus.Equilibrium : RunStatus.Cycle, outcome.Status);
        Assert.Equal(period, outcome.Measures["period"]);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.75)]
    public void Chaos_is_no_cycle_and_an_unstable_fixed_point_no_equilibrium(double start)
    {
        var outcome = Run(Logistic + "measure up = N > 0.5; measure e = lyapunov()", ("r", 4), ("N", start), ("end_time", 5000));

        Assert.Equal(RunStatus.EndTime, outcome.Status);
        Assert.Contains("chaos", outcome.Message);
        Assert.Equal(Math.Log(2), outcome.Measures["e"], 0.01);
    }

    [Fact]
    public void A_slow_exclusion_is_followed_to_its_limit()
    {
        var outcome = Run("density A = 1; density B = 1; next A = 2 * A / (1 + A + B); next B = 1.999 * B / (1 + A + B)");

        Assert.Equal((RunStatus.Equilibrium, 1), (outcome.Status, outcome.Measures["richness"]));
        Assert.Equal(Math.Log(0.5), outcome.Measures["leading_eigenvalue"], 1e-9);
    }

    [Fact]
    public void States_move_together_and_time_counts_from_0()
    {
        var outcome = Run(
            "variable a = 1; variable b = 1; variable c = 0; next a = b; next b = a + b; next c = c + t; "
                + "measure m = time_mean(a)",
            ("end_time", 70),
            ("average_from", 68));

        Assert.Equal((308061521170129, 69 * 35), (outcome.State("a")[0], outcome.State("c")[0]));
        Assert.Equal((117669030460994 + 190392490709135) / 2.0, outcome.Measures["m"]);
    }

    [Fact]
    public void Whole_numbers_stay_whole() =>
        Assert.Equal([1], Run("density N = 49; next N = floor(N / 49)", ("end_time", 1)).State("N"));

    [Fact]
    public void A_density_that_its_formula_takes_below_0_is_reported()
    {
        var outcome = Run(Logistic, ("r", 4.5));

        Assert.Equal([0], outcome.State("N"));
        Assert.Contains("A density was held at 0, where its equation would have taken it below.", outcome.Message);
    }

    [Theory]
    [InlineData("density N = 2; next N = N^2", "N grows without bound near time 9.")]
    [InlineData("variable x = 2; next x = log(x - 1)", "The next value of x is not a finite number at time 1.")]
    [InlineData("density N = 2; next N = N; at 1.5: N -> 1", "The event \"at 1.5\" needs whole numbers of generations.")]
    public void A_map_that_cannot_go_on_says_where(string text, string message) => Assert.Equal(message, Run(text).Message);

    [Fact]
    public void Events_and_stages_work_as_they_do_with_rates()
    {
        var outcome = Run("density N = 1; next N = N + 1; every 3: N -> N / 2; stage a for 4; stage b for 2: N -> 10 * a(N)");

        Assert.Equal([32], outcome.State("N"));
    }

    [Fact]
    public void A_recorded_state_and_a_peak_keep_their_phase_after_the_cycle_is_found()
    {
        var (early, late) = (Run(Logistic + "peaks top = N", ("r", 3.2), ("record_times", List(1000, 1001))), 0.3);
        for (var generation = 0; generation < 1000; generation++)
        {
            late = 3.2 * late * (1 - late);
        }

        Assert.Equal(late, early.State("N", 1000)[0], 1e-12);
        Assert.Equal(late > 0.7 ? 0 : 1, Assert.Single(early.Peaks).Time % 2);
    }
}

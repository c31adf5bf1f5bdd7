using static EcoSweep.Ecology.Tests.Support.Written;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class WhiteNoiseTests
{
    [Fact]
    public void Along_one_path_the_steps_converge_to_the_solution_of_Ito_at_order_one_half()
    {
        const string Text = "noise W; variable B = 0; dB/dt = W; variable x = 0; dx/dt = x / 2 + sqrt(1 + x^2) * W; "
            + "measure error = abs(x - sinh(B))";

        var (coarse, fine) = (ErrorAt(0.02), ErrorAt(0.02 / 64));

        Assert.Equal(0.5, Math.Log(coarse / fine, 64), 0.06);

        static double ErrorAt(double step) =>
            Replicates(400, Text, ("end_time", 1), ("time_step", step)).Average(run => run.Measures["error"]);
    }

    [Fact]
    public void With_additive_noise_halving_the_step_halves_the_error()
    {
        const string Text = "noise W; variable x = 1; dx/dt = -sin(x) + W";
        var (exact, coarse, fine) = (EndsAt(0.04 / 256), EndsAt(0.04), EndsAt(0.04 / 16));

        var ratio = coarse.Zip(exact, (a, b) => Math.Abs(a - b)).Sum() / fine.Zip(exact, (a, b) => Math.Abs(a - b)).Sum();

        Assert.Equal(1, Math.Log(ratio, 16), 0.1);

        static double[] EndsAt(double step) =>
            [.. Replicates(100, Text, ("end_time", 1), ("time_step", step)).Select(run => run.State("x")[0])];
    }

    [Fact]
    public void Geometric_growth_is_exact_and_events_do_not_change_its_path()
    {
        const string Text = "noise W; variable B = 0; dB/dt = W; density N = 1e-30; dN/dt = 0.1 * N + 2 * N * W; ";

        var (plain, cut) = (Run(Text, ("end_time", 3.005)), Run(Text + "every 0.0377: N -> N", ("end_time", 3.005)));

        Assert.Equal((-1.9 * 3.005) + (2 * plain.State("B")[0]), Math.Log(plain.State("N")[0] / 1e-30), 1e-9);
        Assert.Equal(plain.State("B")[0], cut.State("B")[0], 1e-9);
    }

    [Fact]
    public void Demographic_noise_loses_populations_as_Feller_found()
    {
        var runs = Replicates(
            2000, "noise W; density N = 1; dN/dt = sqrt(N) * W; measure lost = N == 0", ("end_time", 2), ("time_step", 0.001));

        runs.AssertMean("lost", Math.Exp(-1));
        Assert.All(runs, run => Assert.Equal(run.Measures["lost"] == 1 && run.Time < 2, run.Status == RunStatus.Equilibrium));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(60, true)]
    public void A_step_that_is_too_long_is_reported(double rate, bool isReported) => Assert.Equal(
        isReported,
        Run("parameter r = 1; noise W; variable x = 0; dx/dt = -r * x + W", ("r", rate), ("end_time", 20)).Message
            .StartsWith("time_step is too long", StringComparison.Ordinal));
}

using MathNet.Numerics.Statistics;
using static EcoSweep.Ecology.Tests.Support.Written;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class ModelDrawTests
{
    private const string Walk = "set s: i; variable x[i] = 0; random e[i] ~ normal(0, 1); next x[i] = e[i]; ";

    [Theory]
    [InlineData("uniform(0, 1)")]
    [InlineData("normal(0, 1)")]
    [InlineData("poisson(60)")]
    public void Neighbouring_steps_members_replicates_and_names_are_uncorrelated(string distribution)
    {
        const int Side = 40;
        var times = Enumerable.Range(1, Side).Select(time => (double)time).ToArray();
        var runs = Replicates(
            Side,
            $"set s: i; variable x[i] = 0; variable y[i] = 0; random a[i] ~ {distribution}; random b[i] ~ {distribution}; "
                + "next x[i] = a[i]; next y[i] = b[i]",
            ("s", Side),
            ("end_time", Side),
            ("record_times", List(times)));

        double[] x = Draws("x"), y = Draws("y");

        var error = 4 / Math.Sqrt(x.Length);
        Assert.Equal(0, Correlation.Pearson(x, y), error);
        Assert.All(
            [1, 2, Side - 1, Side, Side + 1, Side * Side, (Side * Side) - Side, (Side * Side) - 1],
            lag => Assert.Equal(0, Correlation.Pearson(x[lag..], x[..^lag]), error));

        double[] Draws(string name) => [.. runs.SelectMany(run => times.SelectMany(time => run.State(name, time)))];
    }

    [Fact]
    public void A_draw_depends_on_no_other_statement_member_or_parameter()
    {
        var plain = Run(Walk, ("s", 3), ("end_time", 7)).State("x");

        var changed = Run(
            "parameter p ~ uniform(0, 1); random f ~ poisson(3); variable y = p; next y = f; "
                + Walk, ("s", 11), ("end_time", 7));

        Assert.Equal(plain, changed.State("x")[..3]);
    }

    [Fact]
    public void Equal_draws_with_two_names_differ_and_one_name_has_one_value()
    {
        var outcome = Run(
            "variable x = 0; variable y = 0; random a ~ normal(0, 1); random b ~ normal(0, 1); next x = a - b; next y = y + a; "
                + "measure spread = time_sd(x); measure total = 20000 * time_mean(a)",
            ("average_from", 0),
            ("end_time", 20_000));

        Assert.Equal(Math.Sqrt(2), outcome.Measures["spread"], 0.03);
        Assert.Equal(outcome.State("y")[0], outcome.Measures["total"], 1e-8);
    }

    [Fact]
    public void Side_branches_meet_the_same_weather_and_the_main_line_new_weather()
    {
        var measures = Run(
            Walk + "stage a for 3; stage b from a for 3; stage c from a for 3; stage d for 3; "
                + "measure ma = a(x[1]); measure mb = b(x[1]); measure mc = c(x[1]); measure md = x[1]",
            ("s", 1)).Measures;

        Assert.Equal((measures["mb"], measures["mb"]), (measures["mc"], measures["md"]));
        Assert.NotEqual(measures["ma"], measures["mb"]);
    }

    [Fact]
    public void A_number_with_a_period_is_held_between_its_draws() =>
        Replicates(2000, "variable x = 0; random r ~ normal(0, 1) every 2; dx/dt = r; measure square = x^2", ("end_time", 9))
            .AssertMean("square", (4 * 4) + 1);

    [Fact]
    public void Correlated_normals_have_their_covariance_even_if_that_is_singular()
    {
        var runs = Replicates(
            3000,
            "set s: i, j; parameter e[i] ~ multinormal(i, j, i, 1e-20 * (i * j + (i == 3) * (j == 3))); "
                + "measure tied = (e[2] - 2) - 2 * (e[1] - 1); measure product13 = 1e20 * (e[1] - 1) * (e[3] - 3); "
                + "measure square3 = 1e20 * (e[3] - 3)^2",
            ("s", 3));

        Assert.All(runs, run => Assert.Equal(0, run.Measures["tied"], 1e-15));
        runs.AssertMean("product13", 3);
        runs.AssertMean("square3", 10);
    }

    [Theory]
    [InlineData(
        "random b[i] ~ poisson(2 - i * t); next N[i] = b[i]", "b[3] ~ poisson(-1) cannot be drawn (it needs a finite mean")]
    [InlineData("parameter p[i] ~ beta(1, 3 - i); next N[i] = p[i]", "The draw of p[3] fails because p[3] ~ beta(1, 0) cannot")]
    [InlineData("random m ~ pick(i, 0); at 2: N[m] -> 1", "The event \"at 2\" fails because m ~ pick cannot be drawn")]
    public void An_argument_outside_its_range_fails_the_run_and_names_the_member(string statements, string message)
    {
        var outcome = Run("set s: i; density N[i] = 1; " + statements, ("s", 3), ("end_time", 5));

        Assert.Equal(RunStatus.Failed, outcome.Status);
        Assert.Contains(message, outcome.Message);
    }

    [Fact]
    public void A_noisy_run_is_an_equilibrium_only_once_nothing_can_change()
    {
        const string Text = "parameter rain = 0; density N = 3; random n ~ poisson(0.5 * N + rain); next N = n";

        var (closed, open) = (Replicates(2000, Text, ("end_time", 1e9)), Replicates(50, Text, ("rain", 1e-9), ("end_time", 500)));

        Assert.All(closed, run => Assert.Equal((RunStatus.Equilibrium, 0), (run.Status, run.State("N")[0])));
        Assert.Equal(Math.Exp(-1.5), closed.Count(run => run.Time == 1) / 2000.0, 0.04);
        Assert.All(open, run => Assert.Equal(RunStatus.EndTime, run.Status));
    }

    [Fact]
    public void Steps_that_the_end_time_fixes_have_their_own_limit()
    {
        Assert.Equal(RunStatus.EndTime, Run(Walk, ("s", 1), ("end_time", 1000), ("max_steps", 10)).Status);
        Assert.Contains("steps", Assert.Single(Scenario(Walk, ("s", 1), ("end_time", 1e10)).Check()).Message);
    }

    [Fact]
    public void Requirements_draw_everything_again_and_count_the_tries()
    {
        var runs =
            Replicates(3000, "parameter a ~ uniform(0, 1); parameter b ~ uniform(0, 1); require a + b < 0.5; measure m = a");

        runs.AssertMean("tries", 8);
        runs.AssertMean("m", 0.5 / 3);
        Assert.All(runs, run => Assert.Equal(run.Measures["m"], run.Measures["a"]));
    }

    [Fact]
    public void A_requirement_may_read_a_stage() =>
        Replicates(
            300, "parameter K ~ uniform(0, 1); density N = 0.1; dN/dt = N * (K - N); stage a; require a(N) > 0.8; measure m = N")
            .AssertMean("m", 0.9);

    [Fact]
    public void A_run_without_a_good_try_says_which_requirement_failed_and_how_often()
    {
        var outcome = Run("parameter a ~ bernoulli(1); require a > 0; require a > 2; measure m = a", ("max_tries", 7));

        Assert.Equal(RunStatus.Failed, outcome.Status);
        Assert.StartsWith("No try met the requirements. Of 7, 7 failed at \"a > 2\".", outcome.Message);
    }

    [Fact]
    public void The_new_words_stay_free_as_names()
    {
        var outcome = Run(
            "parameter gamma = 2; parameter beta = 3; parameter time_step = 5; next = 7; noise = 11; random = 13; require = 17; "
                + "poisson(x) = x; density tries = 1; dtries/dt = 0; "
                + "measure m = gamma * beta * time_step * next * noise * random * require * poisson(19)");

        Assert.Equal(9699690, outcome.Measures["m"]);
    }
}

using MathNet.Numerics.Statistics;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class StatisticTests
{
    private const string Logistic = "density N = 0.1; dN/dt = N * (1 - N); ";

    /// <summary>Its cycle is x = cos t, y = sin t.</summary>
    private const string Circle =
        "variable x = 0.5; variable y = 0; s = 1 - x^2 - y^2; dx/dt = s * x - y; dy/dt = s * y + x; ";

    private const string All =
        "measure mean = time_mean(v); measure sd = time_sd(v); measure low = time_min(v); measure high = time_max(v); ";

    private static readonly string[] Names = ["mean", "sd", "low", "high"];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-12, 3)]
    [InlineData(1e15, 1e7)]
    public void On_a_cycle_they_are_over_one_period_however_small_the_swing(double unit, double offset)
    {
        var outcome = Written.Run(Circle + All + $"v = {unit:R} * ({offset:R} + x); measure r = time_correlation(x, x + y)");

        Assert.Equal((RunStatus.Cycle, ""), (outcome.Status, outcome.Message));
        Scenarios.AssertClose([offset, Math.Sqrt(0.5), offset - 1, offset + 1], Of(outcome).Select(each => each / unit), 1e-5);
        Assert.Equal(Math.Sqrt(0.5), outcome.Measures["r"], 1e-5);
    }

    [Fact]
    public void At_an_equilibrium_they_are_its_values_and_a_correlation_is_empty()
    {
        var outcome = Written.Run(Logistic + All + "v = 2 * N; measure r = time_correlation(N, v)");

        Scenarios.AssertClose([2, 0, 2, 2], Of(outcome), 1e-12);
        Assert.Equal(double.NaN, outcome.Measures["r"]);
        Assert.StartsWith("No value for r:", outcome.Message);
    }

    [Fact]
    public void An_equilibrium_stands_for_the_rest_of_a_given_window()
    {
        var outcome = Written.Run(
            "variable v = 2; dv/dt = 1 - v; " + All, ("average_from", 0), ("end_time", 1000), ("rtol", 1e-8));

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Scenarios.AssertClose([1.001, Math.Sqrt(5e-4 - 1e-6), 1, 2], Of(outcome), 1e-8);
    }

    [Fact]
    public void A_cycle_stands_for_the_rest_of_a_window_that_is_too_long_to_step_through()
    {
        var outcome = Written.Run(Circle + All + "v = x", ("average_from", 50), ("end_time", 1e9), ("max_steps", 3000));

        Scenarios.AssertClose([0, Math.Sqrt(0.5), -1, 1], Of(outcome), 1e-4);
    }

    [Theory]
    [InlineData(200_000)]
    [InlineData(12)]
    public void For_an_unsettled_run_they_are_over_its_later_half_and_it_says_so(int maxSteps)
    {
        var outcome = Written.Run(
            "variable v = 0; dv/dt = 1 + sin(v)^2 / 1e9; variable w = 1; dw/dt = cos(v); " + All,
            ("end_time", 80),
            ("max_steps", maxSteps));

        var end = outcome.Time;
        Assert.Equal(maxSteps == 12 ? RunStatus.StepLimit : RunStatus.EndTime, outcome.Status);
        Scenarios.AssertClose([0.75 * end, end / Math.Sqrt(48), end / 2, end], Of(outcome), 1e-6);
        Assert.Contains("later half of the run", outcome.Message);
        Assert.DoesNotContain("snapshot", outcome.Message);
    }

    [Fact]
    public void They_see_both_sides_of_an_event()
    {
        var outcome = Written.Run(
            "density v = 1; dv/dt = v * log(2); every 1: v -> v / 2; " + All, ("average_from", 2), ("end_time", 12));

        var mean = 1 / Math.Log(2);
        Scenarios.AssertClose([mean, Math.Sqrt((1.5 * mean) - (mean * mean)), 1, 2], Of(outcome), 1e-9);
    }

    [Fact]
    public void They_may_have_indices_nest_and_enter_a_measure_that_is_averaged()
    {
        var outcome = Written.Run(
            Circle + "set p: k; v[k] = k + k^2 * x; measure cv[k] = time_sd(v[k]) / time_mean(v[k]); "
            + "measure before[k] = if(k > 1, time_max(v[k - 1]), 0); "
            + "measure nested = time_mean((v[2] - time_mean(v[2]))^4); measure mixed = (v[2] - time_mean(v[2]))^2",
            ("p", 3));

        Scenarios.AssertClose([Math.Sqrt(0.5), Math.Sqrt(2), Math.Sqrt(4.5)], outcome.State("cv"), 1e-4);
        Scenarios.AssertClose([0, 2, 6], outcome.State("before"), 1e-4);
        Scenarios.AssertClose([96, 8], [outcome.Measures["nested"], outcome.Measures["mixed"]], 1e-3);
    }

    [Theory]
    [InlineData("N >= 0.1", 0.1)]
    [InlineData("N > 0.5", 0.5)]
    [InlineData("abs(N - 0.5) < 1e-7", 0.5)]
    [InlineData("N > 1 - 1e-7", 1 - 1e-7)]
    [InlineData("N > 2", double.NaN)]
    public void The_first_time_is_found_at_the_start_within_a_step_and_close_to_the_equilibrium(string condition, double density)
    {
        var outcome = Written.Run(Logistic + $"measure first = first_time({condition})", ("rtol", 1e-7));

        Assert.Equal(Math.Log(9 * density / (1 - density)), outcome.Measures["first"], density > 0.9 ? 0.2 : 1e-5);
        Assert.Equal(double.IsNaN(density), outcome.Message.Contains("never held"));
        Assert.Equal(Written.Run(Logistic, ("rtol", 1e-7)).Steps, outcome.Steps);
    }

    [Fact]
    public void The_first_time_is_found_in_rounds_that_the_run_has_skipped()
    {
        var outcome = Written.Run(
            Circle.Replace("s = 1 - x^2 - y^2", "s = 0.002 * (1 - x^2 - y^2)") + "measure first = first_time(x^2 + y^2 > 0.81)",
            ("rtol", 1e-7));

        Assert.Equal(RunStatus.Cycle, outcome.Status);
        Assert.Equal(Math.Log(0.81 / 0.19 * 3) / 0.004, outcome.Measures["first"], 0.1);
    }

    [Fact]
    public void The_first_time_is_found_for_a_species_that_dies_out_long_after_the_cycle_is_known()
    {
        var outcome = Written.Run(
            Circle + "density D = 1; dD/dt = -0.2 * D; measure lost = first_time(D < 1e-60); measure never = first_time(x > 2)");

        Assert.Equal((RunStatus.Cycle, double.NaN), (outcome.Status, outcome.Measures["never"]));
        Assert.InRange(outcome.Time, 0, 300);
        Assert.Equal(300 * Math.Log(10), outcome.Measures["lost"], 1e-3);
        Assert.DoesNotContain("max_steps", outcome.Message);
    }

    [Fact]
    public void A_first_time_among_more_skipped_rounds_than_the_steps_allow_is_empty_and_says_why()
    {
        var outcome = Written.Run(
            Circle.Replace("s = 1 - x^2 - y^2", "s = 1e-5 * (1 - x^2 - y^2)")
            + "measure early = first_time(y > 0.25); measure late = first_time(x^2 + y^2 > 0.81)",
            ("max_steps", 20_000));

        Assert.Equal((RunStatus.Cycle, double.NaN), (outcome.Status, outcome.Measures["late"]));
        Assert.Equal(Math.PI / 6, outcome.Measures["early"], 1e-4);
        Assert.Contains("Raise max_steps", outcome.Message);
    }

    [Fact]
    public void The_first_time_sees_a_removal_and_the_moment_after_an_event()
    {
        var outcome = Written.Run(
            "set s: i; density N[i] = 1; dN[i]/dt = -i * N[i]; at 1: N[1] -> 3; "
            + "measure lost[i] = first_time(N[i] == 0); measure high = first_time(N[1] >= 3)",
            ("s", 2),
            ("floor", 1e-3));

        Assert.Equal(1, outcome.Measures["high"]);
        Scenarios.AssertClose([1 + Math.Log(3000), Math.Log(1000) / 2], outcome.State("lost"), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void They_agree_with_a_dense_recording(int seed)
    {
        const int Points = 20_000;
        var random = new Random(seed);
        double[] times = [.. Enumerable.Range(0, Points).Select(at => 40 + (60 * (at + 0.5) / Points))];
        var outcome = Written.Run(
            "parameter K; parameter a; parameter fast; density R = 0.5; density P = 0.3; variable q = 0; "
            + "dR/dt = R * (1 + a * sin(t) - R / K - P / (1 + R)); dP/dt = P * (0.5 * q - 0.2); "
            + "dq/dt = fast * (R / (1 + R) - q); v = R + q; measure r = time_correlation(v, P); " + All,
            ("K", 1 + (3 * random.NextDouble())),
            ("a", random.NextDouble()),
            ("fast", Math.Pow(10, random.Next(0, 6))),
            ("average_from", 40),
            ("end_time", 100),
            ("record_times", Written.List(times)));

        var recorded = outcome.States.Where(state => state.Time < 100)
            .ToLookup(state => state.Variable, state => state.Values[0]);
        double[] v = [.. recorded["R"].Zip(recorded["q"], (prey, intake) => prey + intake)];
        Scenarios.AssertClose([v.Mean(), v.PopulationStandardDeviation()], Of(outcome)[..2], 1e-5);
        Assert.Equal(Correlation.Pearson(v, recorded["P"]), outcome.Measures["r"], 1e-4);

        // An extreme at an end of the window lies half an interval beyond the recording.
        Assert.InRange(v.Min() - outcome.Measures["low"], -1e-5, v.Min() == Math.Min(v[0], v[^1]) ? 2e-3 : 1e-5);
        Assert.InRange(outcome.Measures["high"] - v.Max(), -1e-5, v.Max() == Math.Max(v[0], v[^1]) ? 2e-3 : 1e-5);
    }

    [Theory]
    [InlineData("sqrt(b - a^2)", true)]
    [InlineData("h(a); h(z) = 1 / z", true)]
    [InlineData("2 * a - b / c", false)]
    [InlineData("time_sd(a) / start(b)", false)]
    public void An_averaged_measure_that_is_nonlinear_in_others_is_remarked_on(string formula, bool isRemarked)
    {
        var measures = $"measure a = 2 + x; measure b = (2 + x)^2; measure c = 4; measure m = {formula}";

        Assert.Equal(isRemarked, Written.Run(Circle + measures).Message.Contains("time_sd"));
        Assert.Equal("", Written.Run("variable x = 1; dx/dt = 2 - x; " + measures).Message);
    }

    [Fact]
    public void A_models_own_name_wins_over_a_statistic() =>
        Assert.Equal(3, Written.Run(Logistic + "time_mean(z) = 3 * z; measure m = time_mean(N)").Measures["m"], 1e-9);

    [Fact]
    public void A_condition_that_needs_both_a_phase_and_a_vanishing_density_is_found_after_the_cycle()
    {
        var outcome = Written.Run(
            "set s: k; variable x = 1; variable y = 0; density D = 1; pull = 1 - x^2 - y^2; dx/dt = x * pull - y; "
                + "dy/dt = y * pull + x; dD/dt = -D; measure first[k] = first_time(D < exp(-200 * pi) and (2 * k - 3) * y > 0.5)",
            ("s", 2),
            ("rtol", 1e-8));

        Assert.Equal(RunStatus.Cycle, outcome.Status);
        Scenarios.AssertClose([Math.PI * (201 + (1.0 / 6)), Math.PI * (200 + (1.0 / 6))], outcome.State("first"), 1e-3);
    }

    private static double[] Of(Outcome outcome) => Array.ConvertAll(Names, name => outcome.Measures[name]);
}

namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>The expected values are closed forms.</summary>
public class EventTests
{
    private const string Logistic = "density N = 0.1; dN/dt = N * (1 - N); ";

    private const string Cycling = "density R = 0.5; density P = 0.3; "
        + "dR/dt = R * (1 - R / 3 - P / (1 + R)); dP/dt = P * (0.5 * R / (1 + R) - 0.2); ";

    [Theory]
    [InlineData("at 2", 10, 1)]
    [InlineData("at 0", 10, 1)]
    [InlineData("at 10", 10, 0)]
    [InlineData("at -1", 10, 0)]
    [InlineData("at 1/0", 10, 0)]
    [InlineData("every 2", 10, 4)]
    [InlineData("every 2 from 0", 10, 5)]
    [InlineData("every 2 from 7", 10, 2)]
    [InlineData("every 2 from -3", 10, 5)]
    [InlineData("every 0.7", 2.1, 2)]
    [InlineData("every 0.1", 100, 999)]
    public void A_timed_event_happens_from_time_0_up_to_just_before_the_end(string trigger, double endTime, int firings)
    {
        var outcome = Written.Run(
            $"density N = 1; variable n = 0; dN/dt = 0.01 * N; {trigger}: N -> N * 0.99, n -> n + 1", ("end_time", endTime));

        Assert.Equal([firings], outcome.State("n"));
        Assert.Equal(1, outcome.State("N")[0] / Math.Exp(0.01 * endTime) / Math.Pow(0.99, firings), 1e-10);
    }

    [Fact]
    public void A_state_recorded_at_the_time_of_an_event_is_the_one_before_it()
    {
        double[] times = [0, 0.7, 1.4, 2.1, 2.8];
        var outcome = Written.Run(
            "variable n = 0; every 0.7 from 0: n -> n + 1", ("end_time", 3), ("record_times", Written.List(times)));

        Assert.Equal([0, 1, 2, 3, 4], times.Select(time => outcome.State("n", time)[0]));
    }

    [Fact]
    public void The_right_sides_of_a_change_come_first_and_events_at_one_time_go_in_their_order()
    {
        var outcome = Written.Run(
            "variable a = 1; variable b = 2; at 0.3: a -> b, b -> a; at 3 * 0.1: a -> 10 * a + t; at 0.3: b -> a + b");

        Assert.Equal((RunStatus.Equilibrium, 20.3, 21.3), (outcome.Status, outcome.State("a")[0], outcome.State("b")[0]));
    }

    [Fact]
    public void An_index_in_the_trigger_makes_an_event_for_each_member()
    {
        var outcome = Written.Run(
            "set s: i, j; density N[i] = 0; variable seen[i] = 0; dN[i]/dt = N[i] * (i - N[i]); "
            + "at 100 * i: N[i] -> 1e-3, seen[i] -> sum(j, N[j])",
            ("s", 3));

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Scenarios.AssertClose([0, 1, 3], outcome.State("seen"), 1e-6);
        Scenarios.AssertClose([1, 2, 3], outcome.State("N"), 1e-9);
    }

    [Fact]
    public void A_change_can_name_single_members_and_run_over_further_indices()
    {
        var outcome = Written.Run(
            "set s: i; set p: k; variable x[i, k] = 10 * i + k; at 1: x[1, k] -> 0, x[2, count(p)] -> -x[1, 1]; "
            + "at 1 + k: x[i, k] -> x[i, k] + if(k > 1, x[i, k - 1], 100)",
            ("s", 2),
            ("p", 3));

        Assert.Equal([100, 100, 100, 121, 143, 132], outcome.State("x"));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-12, 1e6)]
    [InlineData(1e15, 1e-6)]
    public void A_condition_fires_each_time_that_it_turns_true_in_any_units(double unit, double second)
    {
        var outcome = Written.Run(
            "parameter K; parameter r; density N = K / 10; variable n = 0; variable last = 0; dN/dt = r * N * (1 - N / K); "
            + "when N > 0.8 * K: N -> N / 2, n -> n + 1, last -> t",
            ("K", unit),
            ("r", 1 / second),
            ("end_time", 20 * second),
            ("survival_threshold", 1e-6 * unit));

        Assert.Equal([10], outcome.State("n"));
        Assert.Equal(Math.Log(36) + (9 * Math.Log(6)), outcome.State("last")[0] / second, 2e-4);
        Assert.Equal(RunStatus.EndTime, outcome.Status);
        Assert.Equal("Events still happened in the later half of the run.", outcome.Message);
    }

    [Theory]
    [InlineData("N >= 0.1", 0)]
    [InlineData("N > 0.1", 1)]
    [InlineData("N > 0.5 and N < 0.5000001", 1)]
    [InlineData("abs(N - 0.5) < 1e-6", 1)]
    [InlineData("(N - 0.5)^2 < 1e-8", 1)]
    [InlineData("N * (1 - N) > 0.249999", 1)]
    [InlineData("N * (1 - N) > 0.250001", 0)]
    [InlineData("N > 0.99999", 1)]
    [InlineData("N > 1.00001", 0)]
    public void A_condition_is_found_however_briefly_or_late_it_holds_but_not_at_the_start(string condition, int firings)
    {
        var outcome = Written.Run(Logistic + $"variable n = 0; when {condition}: n -> n + 1");

        Assert.Equal((RunStatus.Equilibrium, firings), (outcome.Status, outcome.State("n")[0]));
    }

    /// <summary>The levels are straight lines, so one step could pass the whole encounter.</summary>
    [Fact]
    public void A_condition_on_two_rare_densities_is_found_within_a_long_step()
    {
        var outcome = Written.Run(
            "density A = 1e-20; density B = 1e-200; variable met = 0; dA/dt = -A; dB/dt = B * (1 - B); "
            + "when A * B / (A + B)^2 > 0.2: met -> t");

        Assert.Equal(((180 * Math.Log(10)) - Math.Log((3 + Math.Sqrt(5)) / 2)) / 2, outcome.State("met")[0], 1e-6);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-30)]
    public void A_condition_sees_a_removal_when_the_floor_is_met(double floor) => Assert.Equal(
        -Math.Log(floor),
        Written.Run("density N = 1; variable lost = 0; dN/dt = -N; when N == 0: lost -> t", ("floor", floor)).State("lost")[0],
        1e-9);

    [Fact]
    public void A_condition_may_use_the_time()
    {
        var outcome = Written.Run(Logistic + "variable n = 0; when sin(t) > 0.999 and N > 0.5: n -> n + 1", ("end_time", 1000));

        Assert.Equal((RunStatus.EndTime, 158), (outcome.Status, outcome.State("n")[0]));
    }

    [Fact]
    public void A_change_can_set_a_condition_off_and_an_endless_chain_fails_the_run()
    {
        var finite = Written.Run("variable a = 0; variable b = 0; when a > 0: b -> t; at 3: a -> 1");
        var endless = Written.Run("variable a = 0; at 3: a -> 1; when a > 0: a -> -1; when a < 0: a -> 1");

        Assert.Equal([3], finite.State("b"));
        Assert.Equal(
            (RunStatus.Failed, "An endless chain of events happens at time 3: \"when a > 0\", \"when a < 0\"."),
            (endless.Status, endless.Message));
    }

    [Fact]
    public void A_run_settles_only_after_its_last_event()
    {
        var outcome = Written.Run("density N = 1; variable K = 1; dN/dt = N * (K - N); at 1e6: K -> 2");

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.InRange(outcome.Time, 1e6, 1e6 + 100);
        Scenarios.AssertClose([2, -2], [outcome.State("N")[0], outcome.Measures["leading_eigenvalue"]], 1e-9);
    }

    [Fact]
    public void A_state_on_an_unstable_point_waits_for_its_disturbance()
    {
        var outcome = Written.Run(
            "variable x = 1; dx/dt = (x - 1) - (x - 1)^3; at 500: x -> x - 0.01", ("record_times", Written.List(500)));

        Scenarios.AssertClose([1, 0], [outcome.State("x", 500)[0], outcome.State("x")[0]], 1e-9);
    }

    [Theory]
    [InlineData("at 300: R -> R / 2", RunStatus.Cycle)]
    [InlineData("when R < 1e-9: R -> 0", RunStatus.Cycle)]
    [InlineData("variable n = 0; when R > 2: n -> n + 1", RunStatus.StepLimit)]
    public void A_cycle_counts_only_if_no_event_can_happen_on_it(string events, RunStatus status)
    {
        var outcome = Written.Run(Cycling + events, ("max_steps", 20_000));

        Assert.Equal(status, outcome.Status);
        Assert.Equal(status == RunStatus.StepLimit, outcome.Message.Contains("set end_time"));
        var period = status == RunStatus.Cycle ? Written.Run(Cycling).Measures["period"] : double.NaN;
        Assert.Equal(period, outcome.Measures["period"], 1e-3);
    }

    [Fact]
    public void A_cycle_does_not_count_while_a_dying_species_has_a_threshold_to_pass()
    {
        var outcome = Written.Run(Cycling + "density D = 1; variable lost = 0; dD/dt = -0.02 * D; when D < 1e-60: lost -> t");

        Assert.Equal(RunStatus.Cycle, outcome.Status);
        Assert.Equal(3000 * Math.Log(10), outcome.State("lost")[0], 1e-3);
    }

    /// <summary>Without the event, the run would skip to the cycle and never see the threshold.</summary>
    [Fact]
    public void No_rounds_are_skipped_while_a_condition_is_watched()
    {
        var outcome = Written.Run(
            "variable x = 0.01; variable y = 0; parameter g = 0.002; variable hit = 0; s = g * (1 - x^2 - y^2); "
            + "dx/dt = s * x - y; dy/dt = s * y + x; when x^2 + y^2 > 0.81: hit -> t",
            ("rtol", 1e-7));

        Assert.Equal(RunStatus.Cycle, outcome.Status);
        Assert.Equal(Math.Log(0.81 / 0.19 * 9999) / 0.004, outcome.State("hit")[0], 1.0);
    }

    [Fact]
    public void A_density_set_to_0_is_absent_and_one_set_above_0_is_back_whatever_removed_it()
    {
        var outcome = Written.Run(
            "set s: i; density N[i] = 1; variable u[i] = 0; variable r = -1; dN[i]/dt = N[i] * (if(i == 2, r, 1) - N[i]); "
            + "du[i]/dt = N[i] * (1 - u[i]); at 1: N[1] -> 0; at 100: r -> 2; at 200: N[2] -> 0.01",
            ("s", 3),
            ("floor", 1e-9),
            ("record_times", Written.List(200)));

        Assert.Equal(0, outcome.State("N", 200)[1]);
        Assert.Equal(["2", "3"], outcome.Survivors.Select(survivor => survivor.Name));
        Scenarios.AssertClose([0, 2, 1], outcome.State("N"), 1e-9);
        Scenarios.AssertClose([1 - Math.Exp(-1), 1, 1], outcome.State("u"), 1e-5);
    }

    [Theory]
    [InlineData("N * (1 - N)")]
    [InlineData("N * (1 - N) + 1e-30")]
    public void A_change_that_takes_a_density_below_the_floor_removes_it(string rate) => Assert.Equal(
        [0], Written.Run($"density N = 1; dN/dt = {rate}; at 1: N -> N * 1e-7; at 2: N -> N", ("floor", 1e-6)).State("N"));

    /// <summary>It falls to 1e-1000 and comes back.</summary>
    [Fact]
    public void A_density_beyond_floating_point_keeps_its_depth_through_changes()
    {
        var outcome = Written.Run(
            "density N = 1; dN/dt = N * log(10) * (t > 500.5); every 1: N -> if(t < 501, N / 100, N)",
            ("end_time", 1500),
            ("rtol", 1e-9));

        Assert.Equal(Math.Pow(10, -0.5), outcome.State("N")[0], 1e-6);
    }

    [Fact]
    public void A_change_may_take_a_frequency_past_the_bound_of_its_equation() => Assert.Equal(
        1 / (1 - (Math.Exp(Math.Cos(2) - Math.Cos(1)) / 3)),
        Written.Run("variable p = 0.5; dp/dt = sin(t) * p * (1 - p); at 1: p -> 1.5", ("end_time", 2)).State("p")[0],
        1e-4);

    [Fact]
    public void A_change_holds_a_density_at_0_and_says_so()
    {
        var outcome = Written.Run(Logistic + "at 1: N -> N - 5");

        Assert.Equal((RunStatus.Equilibrium, 0), (outcome.Status, outcome.State("N")[0]));
        Assert.Contains("held at 0", outcome.Message);
    }

    [Fact]
    public void A_resource_stays_at_0_or_above_and_is_no_species()
    {
        var outcome = Written.Run(
            "resource R = 1; resource W = 1; density N = 0.1; dR/dt = 1e-8 - R * N; dW/dt = -1; dN/dt = N * (1 - N)",
            ("floor", 1e-6));

        Assert.Equal("N", Assert.Single(outcome.Survivors).Name);
        Assert.Equal((1, 0), (outcome.Measures["richness"], outcome.State("W")[0]));
        Assert.Equal(1e-8, outcome.State("R")[0], 1e-15);
    }

    [Fact]
    public void States_without_a_rate_cost_the_solver_nothing()
    {
        var outcome = Written.Run(Logistic + "set s: i; variable x[i] = i; at 1: x[i] -> x[i] + N", ("s", 50_000));

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Equal(50_000 + (1 / (1 + (9 / Math.E))), outcome.State("x")[^1], 1e-5);
    }

    [Theory]
    [InlineData("at 2: N[i] -> log(i - 2)", "The event \"at 2\" sets N[1] to no finite number at time 2.")]
    [InlineData("at i: N[i] -> 1, N[2] -> 3", "The event \"at i\" for [2] sets N[2] twice at time 2.")]
    [InlineData("every 2 - i: N[i] -> 1", "The event \"every 2 - i\" for [2] needs a period above 0.")]
    [InlineData("at sqrt(-1): N[i] -> 1", "The event \"at sqrt(-1)\" needs a time that is a number.")]
    [InlineData("when sqrt(N[1] - 2) > 1: N[i] -> 1", "The condition of the event \"when sqrt(N[1] - 2) > 1\" is not a number")]
    public void An_event_that_cannot_happen_fails_the_run_and_is_named(string statement, string start)
    {
        var outcome = Written.Run($"set s: i; density N[i] = 1; dN[i]/dt = -N[i]; {statement}", ("s", 3), ("end_time", 5));

        Assert.Equal(RunStatus.Failed, outcome.Status);
        Assert.StartsWith(start, outcome.Message);
    }

    [Fact]
    public void The_words_of_events_are_still_free_as_names()
    {
        const string Text = "parameter from = 2; parameter resource = 3; at = 4; when(z) = z + 1; every = 5; variable n = 0; "
            + "every from from resource: n -> n + at; at (every): n -> when(n); when (n > 100): n -> 0";

        var compact = Written.Scenario(Text).Model.Equations;

        Assert.All([Text, compact], text => Assert.Equal([9], Written.Run(text, ("end_time", 6)).State("n")));
    }

    [Fact]
    public void What_is_recorded_when_an_event_ends_the_run_is_still_the_state_before_it()
    {
        var outcome = Written.Run("density N = 1; dN/dt = -N; at 1: N -> 0", ("record_times", Written.List(1, 2)));

        Assert.Equal((RunStatus.Equilibrium, 1), (outcome.Status, outcome.Time));
        Assert.Equal((0.368, 0), (Math.Round(outcome.State("N", 1)[0], 3), outcome.State("N", 2)[0]));
    }
}

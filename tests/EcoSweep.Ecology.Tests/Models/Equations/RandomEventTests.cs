using static EcoSweep.Ecology.Tests.Support.Written;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class RandomEventTests
{
    [Theory]
    [InlineData("at rate 3: n -> n + 1", 15)]
    [InlineData("at rate t^2: n -> n + 1", 125.0 / 3)]
    [InlineData("at rate 40 * (t > 1) * (t < 1.1): n -> n + 1", 4)]
    [InlineData("density N = 1e-9; dN/dt = N; at rate 1e8 * N: n -> n + 1", 14.74131591)]
    public void The_count_of_events_is_Poisson_with_the_integral_of_their_rate(string statements, double mean)
    {
        var runs = Replicates(
            1500, $"variable n = 0; {statements}; measure first = n; measure second = n * (n - 1)", ("end_time", 5));

        runs.AssertMean("first", mean);
        runs.AssertMean("second", mean * mean);
    }

    [Fact]
    public void Events_with_drawn_sizes_give_shot_noise_beside_ordinary_rates()
    {
        var runs = Replicates(
            20,
            "variable water = 0; dwater/dt = -water / 4; random depth ~ exponential(0.1); at rate 0.5: water -> water + depth; "
                + "measure level = time_mean(water); measure spread = time_sd(water)^2",
            ("average_from", 50),
            ("end_time", 5000));

        runs.AssertMean("level", 0.5 * 4 * 10);
        runs.AssertMean("spread", 0.5 * 4 * 100);
    }

    [Fact]
    public void A_population_that_only_dies_ends_at_its_last_death()
    {
        var runs =
            Replicates(3000, "density N = 3; at rate 2 * N: N -> N - 1; measure last = first_time(N == 0)", ("end_time", 1e6));

        Assert.All(runs, run => Assert.Equal((RunStatus.Equilibrium, run.Measures["last"]), (run.Status, run.Time)));
        runs.AssertMean("last", (1 + (1 / 2.0) + (1 / 3.0)) / 2);
    }

    [Theory]
    [InlineData("at rate N[i]: N[i] -> N[i] + 1; at rate 1.1 * N[i]: N[i] -> N[i] - 1")]
    [InlineData("at rate 3 * N[1] * (i > 1): N[1] -> N[1] - 1, N[i] -> i / 2 + N[i]; every 2: N[1] -> 9")]
    [InlineData("at rate 4: N[i] -> N[i] - 2.5; at rate 0.5: N[i] -> 2 * N[i]")]
    [InlineData("at rate 4: N[i] -> N[i] + (i > 1); at rate 0.1 * (30 - N[i]): N[i] -> N[i] + 7")]
    [InlineData("parameter to[i] = i + 1; at rate N[i] / 50: N[to[i]] -> N[to[i]] + 1")]
    [InlineData("at rate 1e4: N[i] -> N[i] + 1")]
    public void Events_in_bursts_are_those_that_steps_would_give(string events)
    {
        var text = $"set s: i; density N[i] = 5; {events}; measure late = time_mean(N[2])";
        (string, Value)[] values =
            [("s", 3), ("end_time", 8), ("average_from", 7), ("record_times", List(1, 4)), ("max_steps", 25_000)];

        // A condition is tested after each event, even if it never holds.
        var (inBursts, inSteps) = (Replicates(30, text, values), Replicates(30, $"{text}; when N[1] < 0: N[1] -> 0", values));

        Assert.Equal(inSteps.Select(Spell), inBursts.Select(Spell));

        static string Spell(Outcome run) => $"{run.Status} {run.Time} {run.Message} {string.Join(' ', run.Measures)} "
            + string.Join(' ', run.States.SelectMany(state => state.Values));
    }

    [Fact]
    public void An_event_keeps_its_times_when_others_are_added()
    {
        const string Text = "variable n = 0; at rate 1: n -> t; ";

        var (alone, beside) =
            (Run(Text, ("end_time", 9)), Run("variable m = 0; at rate 5: m -> m + 1; " + Text, ("end_time", 9)));

        Assert.Equal(alone.State("n")[0], beside.State("n")[0], 1e-8);
    }

    [Fact]
    public void A_rate_below_0_fails_the_run() => Assert.StartsWith(
        "The rate of the event \"at rate 2.5 - n\" is below 0 at time",
        Run("variable n = 0; at rate 2.5 - n: n -> n + 1", ("end_time", 1000)).Message);
}

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class StageTests
{
    private const string Logistic = "density N = 0.1; variable r = 1; variable K = 1; dN/dt = N * (r - N / K); ";

    /// <summary>A circle of radius 1 around (2, 0), with a period of 2 pi.</summary>
    private const string Circle = "parameter radius = 0.3; variable x = 2 + radius; variable y = 0; pull = 1 - (x - 2)^2 - y^2; "
        + "dx/dt = (x - 2) * pull - y; dy/dt = y * pull + (x - 2); ";

    private const string Web = "set s: i, j, k; parameter r[i]; parameter A[i, j]; density N[i] = 0.5; "
        + "dN[i]/dt = N[i] * (r[i] - N[i] - sum(j, A[i, j] * N[j])); ";

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_stage_ends_as_a_separate_run_from_the_same_state_does(int seed)
    {
        var random = new Random(seed);
        var size = random.Next(3, 7);
        (string, Value)[] values =
        [
            ("s", size),
            ("r", List(Enumerable.Range(0, size).Select(_ => 0.2 + random.NextDouble()))),
            ("A", new Value.Array([size, size], [.. Enumerable.Range(0, size * size).Select(_ => 1.2 * random.NextDouble())])),
            ("rtol", 1e-8),
        ];

        var staged = Written.Run(
            Web + "stage whole; stage less[k] from whole: N[k] -> 0; stage more[k] in turn: N[k] -> N[k] + 2", values);

        var ends = staged.States.Select(state => state.Values.ToArray()).ToList();
        Assert.Equal(1 + (2 * size), staged.Stages.Count);
        AssertClose(Separate(Enumerable.Repeat(0.5, size), staged.Stages[0]), ends[0], 1e-6);
        for (var k = 0; k < size; k++)
        {
            AssertClose(Separate(ends[0].Select((n, i) => i == k ? 0 : n), staged.Stages[1 + k]), ends[1 + k], 1e-6);
            var before = ends[k == 0 ? 0 : size + k];
            AssertClose(
                Separate(before.Select((n, i) => i == k ? n + 2 : n), staged.Stages[1 + size + k]), ends[1 + size + k], 1e-6);
        }

        double[] Separate(IEnumerable<double> start, StageOutcome stage)
        {
            var outcome = Written.Run(Web, [.. values, ("N", List(start))]);
            Assert.Equal((outcome.Status, outcome.Survivors.Count), (stage.Status, stage.Richness));
            return outcome.State("N");
        }
    }

    [Fact]
    public void The_main_line_is_not_touched_by_branches_and_its_end_is_the_runs()
    {
        var outcome = Written.Run(
            Logistic + "stage a: K -> 2; stage side from a: K -> 7; stage b: r -> 3; stage fresh from start: r -> 4; "
            + "measure end = N; measure all = a(N) + 10 * side(N) + 100 * b(N) + 1000 * fresh(N); measure ratio = N / fresh(N)");

        Assert.Equal(["a", "side", "b", "fresh"], outcome.Stages.Select(stage => stage.Name));
        AssertClose([6, 4672, 1.5, 6], [.. Values(outcome, "end", "all", "ratio"), outcome.Column("density")[0]], 1e-6);
        Assert.Equal((RunStatus.Equilibrium, outcome.Stages[2].Time, ""), (outcome.Status, outcome.Time, outcome.Message));
    }

    [Fact]
    public void With_only_branches_the_model_as_written_is_the_main_line()
    {
        var outcome = Written.Run(Logistic + "stage rich from start: K -> 5, r -> r; measure gain = rich(N) / N");

        Assert.Equal(5, outcome.Measures["gain"], 1e-6);
        Assert.Equal([null, "rich"], outcome.States.Where(state => state.Variable == "N").Select(state => state.Stage?.Name));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(2000)]
    public void A_stage_with_a_length_hands_on_its_state_at_that_time_however_rare_that_is(double length)
    {
        // With 1 / N as the unknown the equation is linear, and the return to 1 / 2 takes as long as the decline and ln(2 / 1).
        var outcome = Written.Run(
            $"density N = 1; variable r = 1; dN/dt = N * (r - N); stage drought for {length}: r -> -1; stage after: r -> 1; "
                + "measure back = first_time(N > 0.5)",
            ("rtol", 1e-9));

        var expected = length + Math.Log(2 - (2 * Math.Exp(-length)));
        Assert.Equal(expected, outcome.Measures["back"], 1e-5 * expected);
        Assert.Equal("", outcome.Message);
    }

    [Fact]
    public void An_equilibrium_hands_on_a_dying_density_as_0_whatever_the_end_time()
    {
        var outcome = Written.Run(
            Logistic + "stage bad: r -> -1; stage good: r -> 1, K -> 1; measure end = N", ("end_time", 100));

        Assert.Equal(0, outcome.Measures["end"]);
    }

    [Fact]
    public void An_allele_that_has_become_fixed_stays_so()
    {
        var outcome = Written.Run(
            "variable p = 0.2; variable s = 1; dp/dt = s * p * (1 - p); stage up; stage down: s -> -1; measure end = p");

        Assert.Equal((RunStatus.Equilibrium, 1), (outcome.Status, outcome.Measures["end"]));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.3)]
    [InlineData(5)]
    public void A_cycle_hands_on_the_point_where_its_first_state_is_highest(double radius)
    {
        var outcome = Written.Run(Circle + "stage spin; stage look for 0; measure a = x; measure b = y", ("radius", radius));

        Assert.Equal(RunStatus.Cycle, outcome.Stages[0].Status);
        AssertClose([3, 0], Values(outcome, "a", "b"), 1e-4);
    }

    [Fact]
    public void A_cycle_in_a_stage_with_a_length_hands_on_its_phase()
    {
        var outcome = Written.Run(Circle + "stage spin for 500; stage look for 0; measure a = x; measure b = y", ("rtol", 1e-9));

        Assert.Equal(RunStatus.Cycle, outcome.Stages[0].Status);
        AssertClose([2 + Math.Cos(500), Math.Sin(500)], Values(outcome, "a", "b"), 1e-4);
    }

    [Fact]
    public void Each_stage_has_its_own_clock_for_time_events_and_records()
    {
        var outcome = Written.Run(
            "variable x = 0; dx/dt = 2 * t; at 1: x -> x + 100; stage a for 2; stage b for 3; measure end = x",
            ("record_times", List(0.5, 2.5)));

        Assert.Equal(
            [("a", 0.5, 0.25), ("a", 2, 104), ("b", 0.5, 104.25), ("b", 2.5, 210.25), ("b", 3, 213)],
            outcome.States.Select(state => (state.Stage.Name, state.Time, Math.Round(state.Values[0], 6))));
    }

    [Fact]
    public void A_narrow_pulse_is_found_where_a_stage_or_a_clock_sets_its_time()
    {
        var outcome = Written.Run(
            "set days: k; variable onset = 0; variable age = 0; variable x = 0; variable y = 0; dage/dt = 1; "
            + "dx/dt = 1000 * (t > onset and t < onset + 0.001); dy/dt = 1000 * (age > 250 and age < 250.001); "
            + "stage day[k] in turn for 100: onset -> 20 * k; measure a = x; measure b = y",
            ("days", 4));

        AssertClose([4, 1], Values(outcome, "a", "b"), 1e-4);
    }

    [Fact]
    public void A_branch_can_start_from_each_member_of_another_and_a_change_can_read_an_earlier_stage()
    {
        var outcome = Written.Run(
            "set s: k; " + Logistic + "stage a[k] from start: K -> k; stage b[k] for 0 from a[4 - k]: r -> a[k](time_mean(N)); "
                + "measure got[k] = b[k](10 * N + r)",
            ("s", 3));

        AssertClose([31, 22, 13], outcome.State("got"), 1e-6);
    }

    [Fact]
    public void What_is_read_of_a_cycle_is_its_average_for_each_member_and_index()
    {
        var outcome = Written.Run(
            "set s: i, k; variable c = 0; " + Circle + "stage up[k] in turn: c -> k; measure own[k] = up[k](time_mean(k * y^2)); "
                + "measure all[k, i] = up[k](c * x + i); measure earlier[k] = if(k > 1, up[k - 1](c * k), 0)",
            ("s", 3));

        AssertClose([0.5, 1, 1.5], outcome.State("own"), 1e-5);
        AssertClose([3, 4, 5, 5, 6, 7, 7, 8, 9], outcome.State("all"), 1e-4);
        AssertClose([0, 2, 6], outcome.State("earlier"), 1e-9);
    }

    [Fact]
    public void A_failed_stage_fails_the_run_and_an_unsettled_one_is_named()
    {
        var failed = Written.Run(
            "set s: k; " + Logistic + "stage a[k] in turn: K -> 1 - k, r -> 1 / (2 - k)", ("s", 3), ("N", 0));
        var slow = Written.Run(
            "set s: k; " + Logistic + "stage a[k] from start: r -> 10^(2 - 2 * k), K -> 1 / r", ("s", 3), ("end_time", 100));

        Assert.Equal(
            (RunStatus.Failed, "The stage a[2] failed. Its change sets r to no finite number."), (failed.Status, failed.Message));
        Assert.Equal([RunStatus.Equilibrium, RunStatus.Failed], failed.Stages.Select(stage => stage.Status));
        Assert.Equal(RunStatus.Equilibrium, slow.Status);
        Assert.StartsWith("The stages a[2], a[3] did not settle.", slow.Message);
    }

    [Fact]
    public void The_window_applies_to_each_stage_that_reaches_it()
    {
        var outcome = Written.Run(
            "variable x = 0; dx/dt = 1; stage brief for 2; stage long for 10; "
                + "measure a = brief(x); measure b = long(x); measure c = x",
            ("average_from", 4));

        AssertClose([2, 9, 9], Values(outcome, "a", "b", "c"), 1e-9);
    }

    [Fact]
    public void Named_measures_are_recorded_in_every_stage_and_nothing_else_is()
    {
        var outcome = Written.Run(
            Logistic + "stage a for 1; stage b: K -> 3, r -> 1; measure twice = 2 * N; measure other = N",
            ("record_variables", new Value.NameList(["twice"])),
            ("record_times", 0));

        var afterOne = 2 / (1 + (9 * Math.Exp(-1)));
        Assert.All(outcome.States, state => Assert.Equal("twice", state.Variable));
        AssertClose([0.2, afterOne, afterOne, 6], outcome.States.Select(state => state.Values[0]), 1e-4);
    }

    [Fact]
    public void The_new_words_stay_free_as_names()
    {
        var outcome = Written.Run(
            "set stage: s; parameter from = 2; parameter for = 1; parameter in = 3; parameter record_variables = 5; "
            + "peaks = 1; lyapunov = 7; variable turn = 0; dturn/dt = in * peaks; stage a[s] in turn for for + from; "
            + "measure m = turn + lyapunov + record_variables",
            ("stage", 2),
            ("record_variables", 1));

        Assert.Equal(26, outcome.Measures["m"], 1e-9);
    }

    [Theory]
    [InlineData("stage a[k, l] in turn", 400, "With these sets, m.model has 160,000 stages, and the limit is 100,000.")]
    [InlineData(
        "density M[k] = 1; dM[k]/dt = 0; stage a[k] in turn", 1500, "With 1500 stages, each run would keep more than 2000000")]
    [InlineData(
        "every 1: N -> t; stage a for 1; stage b", 1, "An event of m.model uses t, so it never settles. Set")]
    public void What_stages_cannot_do_is_refused_before_they_run(string statements, int size, string start) => Assert.StartsWith(
        start,
        Assert.Single(Written.Scenario("set s: k, l; density N = 1; dN/dt = -N; " + statements, ("s", size)).Check()).Message);

    private static double[] Values(Outcome outcome, params string[] names) =>
        Array.ConvertAll(names, name => outcome.Measures[name]);
}

using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>Small models take their explicit steps in vector lanes, beside other runs or alone.</summary>
public sealed class LaneTests
{
    private const string Prey = "parameter p = 1; density N = 1; density P = 0.5; "
        + "dN/dt = N * (1 - N / (1 + 3 * p) - P / (1 + N)); dP/dt = P * (0.5 * N / (1 + N) - 0.2); measure prey = N";

    private const string Lake = "parameter p = 1; density R = 1; density A = 0.1; u = (1 + 0.4 * p * sin(t / 9)) * R / (1 + R); "
        + "dR/dt = 0.05 * (2 - R) - u * A; dA/dt = A * (u - 0.1); measure algae = A; measure uptake = u * A";

    private const string Ring = "set s: i, j; parameter p = 1; density N[i] = 0.1 * i; variable x[i] = 0.2; "
        + "left[i] = if(i > 1, N[i - 1], 0); dN[i]/dt = N[i] * (1 - N[i] - p * left[i] - 0.1 * sum(j, N[j]) - x[i]^2); "
        + "dx[i]/dt = 0.3 * (left[i] - x[i])";

    private const string Spiral = "variable x = 1 + 1e-9; variable y = 1; dx/dt = 0.01 * (x - 1) - (y - 1); "
        + "dy/dt = (x - 1) + 0.01 * (y - 1); measure m = sqrt((x - 1)^2 + (y - 1)^2)";

    private const string Ricker = "parameter p = 1; density N = 0.3; next N = N * exp((2.8 + p) * (1 - N)); "
        + "measure spread = time_sd(N)";

    private const string Counts = "set s: i, j; parameter p = 1; density N[i] = 40; variable w = 0; "
        + "random shock ~ normal(0, 0.2); random luck[i] ~ gamma(9, 9); "
        + "random born[i] ~ poisson(N[i] * luck[i] * exp(w + p * (1 - sum(j, N[j]) / 90))); "
        + "next N[i] = born[i]; next w = 0.5 * w + shock; measure both = time_correlation(N[1], w * t)";

    private const string Noisy = "set s: i; parameter p = 1; density N[i] = 1; density R = 1; noise W[i]; noise V; "
        + "dN[i]/dt = N[i] * (R - N[i] + p * W[i]); dR/dt = 1 - R + 0.4 * p * V; measure low = time_min(R)";

    private static readonly Dictionary<string, Scenario> Scenarios = new()
    {
        ["to a status"] = Written.Scenario(Prey),
        ["to a cycle with statistics"] = Written.Scenario($"{Prey}; measure spread = time_sd(N); peaks top = P"),
        ["to a time"] = Written.Scenario(Prey, ("settle", false), ("end_time", 150), ("record_times", Written.List(3, 70))),
        ["with a floor"] = Written.Scenario(Prey, ("floor", 1e-2)),
        ["averaged"] = Written.Scenario(Lake, ("end_time", 400), ("average_from", 100)),
        ["with sets"] = Written.Scenario(Ring, ("s", 4)),
        ["with events"] = Written.Scenario($"{Prey}; every 7: P -> 0.8 * P; when N > 2: N -> 1", ("end_time", 100)),
        ["in stages"] = Written.Scenario($"{Prey}; stage first for 20; stage second for 30: P -> p; measure s = time_sd(N)"),
        ["stiff or not"] = Written.Scenario($"{Prey}; variable z = 1; dz/dt = 10^(3 * p) * (N - z)", ("end_time", 60)),
        ["some failing"] = Written.Scenario("parameter p = 1; density N = 1; dN/dt = N * (p - 1) * N", ("end_time", 9)),
        ["with an exponent"] = Written.Scenario($"{Lake}; measure L = lyapunov(); peaks top = A", ("end_time", 400)),
        ["generations"] = Written.Scenario(Ricker, ("end_time", 700), ("record_times", Written.List(40, 333))),
        ["generations with events"] =
            Written.Scenario($"{Ricker}; every 150: N -> N / 2; when N < 1e-4: N -> 1", ("end_time", 700)),
        ["generations that overflow"] = Written.Scenario("parameter p = 1; density N = 1; next N = (2 + p) * N"),
        ["drawn generations"] = Written.Scenario(Counts, ("s", 3), ("end_time", 600)),
        ["noise"] = Written.Scenario(Noisy, ("s", 2), ("end_time", 20.005)),
        ["noise with a floor"] = Written.Scenario(Noisy, ("s", 3), ("end_time", 20), ("floor", 1e-2)),
        ["noise out of steps"] = Written.Scenario(Noisy, ("s", 1), ("end_time", 20), ("max_steps", 777)),
    };

    /// <summary>Runs that are averaging a cycle wait in a second group of lanes, which makes room in the first.</summary>
    private static readonly Dictionary<string, int> MostBeyondOneGroup = new()
    {
        ["to a status"] = 15,
        ["to a cycle with statistics"] = 15,
        ["with a floor"] = 1,
        ["stiff or not"] = 1,
    };

    public static TheoryData<string> Names => [.. Scenarios.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_run_has_the_same_bits_beside_others_as_alone(string name)
    {
        var sweep = Sweep(Scenarios[name], count: 40);

        var (together, mostWaiting) = RunTogether(sweep);

        Assert.Equal(LanePool.LaneCount + MostBeyondOneGroup.GetValueOrDefault(name), mostWaiting);
        Assert.Equal(sweep.Select(scenario => Spell(scenario.Run())), together.Select(Spell));
    }

    [Fact]
    public void Runs_of_all_kinds_can_share_a_pool_in_any_order()
    {
        var mixed = Scenarios.Values.SelectMany(scenario => Sweep(scenario, count: 6)).ToArray();
        new Random(1).Shuffle(mixed);

        Assert.Equal(mixed.Select(scenario => Spell(scenario.Run())), RunTogether(mixed).Outcomes.Select(Spell));
    }

    [Theory]
    [InlineData("to a status")]
    [InlineData("averaged")]
    [InlineData("with events")]
    public void Watching_the_steps_does_not_change_them(string name)
    {
        var scenario = Scenarios[name];
        var cancellation = TestContext.Current.CancellationToken;

        var (plain, inspected) = (scenario.Run(1, cancellation), scenario.Inspect(1, cancellation).Outcome);
        var recorded = scenario.With("record_times", Written.List(0.5, 11, 12, 90)).Run(1, cancellation);

        Assert.Equal(Spell(plain), Spell(inspected));
        Assert.Equal(Spell(plain with { States = [] }), Spell(recorded with { States = [] }));
    }

    [Fact]
    public void Cancelling_ends_every_run_that_waits()
    {
        using var pool = new LanePool();
        using var source = new CancellationTokenSource();
        var sweep = Sweep(Scenarios["averaged"], count: 5);
        var runs = Array.ConvertAll(sweep, each => each.Model.RunAsync(each, 1, pool, source.Token).AsTask());

        source.Cancel();
        while (pool.Waiting > 0)
        {
            pool.Advance(source.Token);
        }

        Assert.All(runs, run => Assert.True(run.IsCanceled));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void An_average_in_a_lane_is_that_of_the_closed_form(double unit)
    {
        var outcome = Written.Run(
            "parameter u = 1; density N = u; dN/dt = 3 * N * cos(t); measure m = N / u; measure wave = sin(t)^2",
            ("u", unit),
            ("end_time", 40 * Math.PI),
            ("average_from", 2 * Math.PI));

        // The mean of exp(3 sin t) is the Bessel function I0(3).
        Assert.Equal(4.880792585865024, outcome.Measures["m"], 2e-4);
        Assert.Equal(0.5, outcome.Measures["wave"], 1e-6);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void Each_state_has_its_own_average_over_a_cycle(double unit)
    {
        // On any orbit of Lotka and Volterra's model, the means are the equilibrium. The last variable lags behind the prey.
        var outcome = Written.Run(
            "set s: i; parameter u = 1; variable held[i] = 7 * i; density N[i] = if(i == 2, 5 * u, 0); density P = u; "
                + "variable lag = -u; dN[i]/dt = N[i] * (1 - P / (2 * u)); dP/dt = P * (0.1 * sum(i, N[i]) / u - 0.3); "
                + "dlag/dt = -sum(i, N[i]) - lag; when P < 0: held[i] -> 0",
            ("u", unit),
            ("s", 3));

        Assert.Equal(RunStatus.Cycle, outcome.Status);
        Assert.Equal([7, 14, 21], outcome.State("held"));
        double[] means = [.. outcome.State("N"), .. outcome.State("P"), .. outcome.State("lag")];
        Assert.Equal([0, 3, 0, 2, -3], means, (expected, found) => Math.Abs(expected - (found / unit)) < 1e-5);
    }

    [Fact]
    public void A_fast_wave_is_not_stepped_over_where_nothing_else_moves()
    {
        var outcome =
            Written.Run("variable x = 1; dx/dt = (1 + sin(40 * t))^4 * 1e-3; measure m = x", ("end_time", 20 * Math.PI));

        Assert.Equal(1 + (35.0 / 8 * 1e-3 * 20 * Math.PI), outcome.Measures["m"], 1e-5);
    }

    [Theory]
    [InlineData("")]
    [InlineData("; variable a = 1; variable b = 0; da/dt = 0.05 * b; db/dt = -0.05 * a")]
    public void A_small_oscillation_does_not_grow_too_fast_in_long_explicit_steps(string beside)
    {
        var outcome = Written.Run(Spiral + beside, ("settle", false), ("end_time", 1500));

        Assert.Equal(1, outcome.Measures["m"] / (1e-9 * Math.Exp(15)), 0.02);
    }

    [Fact]
    public void A_fast_mode_that_symmetry_hides_is_no_instability()
    {
        const string Patches = "set s: i, j; density N[i] = 1; density P[i] = 0.5; "
            + "dN[i]/dt = N[i] * (1 - N[i] / 4 - P[i] / (1 + N[i])) + 30 * sum(j, N[j] - N[i]); "
            + "dP[i]/dt = P[i] * (0.5 * N[i] / (1 + N[i]) - 0.2) + 30 * sum(j, P[j] - P[i])";

        var (coupled, single) = (Written.Run(Patches, ("s", 2)), Written.Run(Prey));

        Assert.Equal(RunStatus.Cycle, coupled.Status);
        Assert.Equal(single.Measures["period"], coupled.Measures["period"], 1e-3);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(8)]
    public void The_exponent_of_a_state_that_follows_a_wave_is_its_rate_of_return(double rate)
    {
        var outcome = Written.Run(
            "parameter k = 1; variable x = 2; dx/dt = k * (2 + sin(t / 3) - x); measure L = lyapunov()",
            ("k", rate),
            ("end_time", 300));

        Assert.Equal(-rate, outcome.Measures["L"], 2e-3 * rate);
    }

    private static Scenario[] Sweep(Scenario scenario, int count) =>
        [.. Enumerable.Range(0, count).Select(at => scenario.With("p", 0.05 + (2.0 * at / count)).Canonical())];

    private static (List<Outcome> Outcomes, int MostWaiting) RunTogether(Scenario[] scenarios)
    {
        using var pool = new LanePool();
        List<Task<Outcome>> runs = [];
        var mostWaiting = 0;
        while (runs.Count < scenarios.Length || pool.Waiting > 0)
        {
            if (pool.HasRoom && scenarios.ElementAtOrDefault(runs.Count) is { } next)
            {
                runs.Add(next.Model.RunAsync(next, 1, pool, CancellationToken.None).AsTask());
                mostWaiting = Math.Max(mostWaiting, pool.Waiting);
            }
            else
            {
                pool.Advance(CancellationToken.None);
            }
        }

        return (runs.ConvertAll(run => new ValueTask<Outcome>(run).Completed()), mostWaiting);
    }

    private static string Spell(Outcome outcome) =>
        $"{outcome.Status} {outcome.Time} {outcome.Steps} {outcome.Message} {string.Join(' ', outcome.Measures)} "
        + string.Join(' ', outcome.States.SelectMany(state => state.Values));
}

using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;
using static EcoSweep.Ecology.Tests.Support.Written;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class SpaceTests
{
    /// <summary>Segel and Levin's plankton. At N = P = 1 its Jacobian is [0.5, -1.5; 1, -1].</summary>
    private const string Turing = """
        ring patches: k; parameter D; parameter uneven = 0.01
        density N[k] = first * (1 + uneven * cos(k * k)); density P[k] = 1; parameter first = 1
        dN[k]/dt = N[k] * (1 + 0.5 * N[k] - 1.5 * P[k]) + 4 * (N[k - 1] - 2 * N[k] + N[k + 1])
        dP[k]/dt = P[k] * (N[k] - P[k]) + 4 * D * (P[k - 1] - 2 * P[k] + P[k + 1])
        measure spread = maximum(k, N[k]) - minimum(k, N[k])
        """;

    private const string Fisher = """
        set patches: k; density N[k] = k <= 0.05 * n; n = count(patches); dx = 200 / n
        dN[k]/dt = N[k] * (1 - N[k]) + (if(k > 1, N[k - 1] - N[k], 0) + if(k < n, N[k + 1] - N[k], 0)) / dx^2
        """;

    /// <summary>Ways for the species i to move, each with all that it needs.</summary>
    private static readonly string[] Movements =
    [
        "set patches: k, l; move[i, k] = if(k > 1, N[i, k - 1] - N[i, k], 0) + if(k < count(patches), N[i, k + 1] - N[i, k], 0)",
        "ring patches: k, l; move[i, k] = N[i, k - 1] + 0.8 * N[i, k + 2] - 1.8 * N[i, k]",
        "set patches: k, l; move[i, k] = sum(l, N[i, l]) / count(patches) - N[i, k]",
        "set patches: k, l; near[k, l] = floor(k / 2) == l or floor(l / 2) == k; "
            + "move[i, k] = sum(l, near[k, l] * (N[i, l] - N[i, k]))",
        "ring patches: k, l; leave[i, k] = N[i, k] * (1 + tanh(sum(j, N[j, k]))); move[i, k] = leave[i, k + 1] - leave[i, k]",
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 15)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Sparse_and_dense_jacobians_are_equal_and_give_the_same_ending(int seed)
    {
        var text = $"""
            set species: i, j; {Movements[seed % Movements.Length]}
            parameter r[i] ~ uniform(0.3, 1); parameter A[i, j] ~ uniform(0, 1.2); parameter site[i, k] ~ normal(0, 0.1)
            parameter density0[i] ~ uniform(0.1, 1); density N[i, k] = density0[i]; parameter all = 0
            dN[i, k]/dt = N[i, k] * (r[i] + site[i, k] - 0.5 * N[i, k] - sum(j, A[i, j] * N[j, k]))
                + {Math.Pow(10, seed % 4)} * move[i, k] + all * N[i, k] * sum(j, l, cos(i + j + k * l) * N[j, l])
            """;
        var sparse = Scenario(text, ("species", 3), ("patches", 56)) with { Seed = seed };
        var dense = sparse.With("all", 1e-100);
        using var workspace = new Workspace();
        var ((ofSparse, state), (ofDense, _)) = (Begin(workspace, sparse), Begin(workspace, dense));

        var (found, expected) = (RunOnce(sparse), RunOnce(dense));

        Assert.Equal((true, false), (ofSparse.IsSparse, ofDense.IsSparse));
        AssertSameJacobian(workspace, ofDense, ofSparse, state);
        Assert.Equal((RunStatus.Equilibrium, expected.Measures["richness"]), (found.Status, found.Measures["richness"]));
        Assert.Equal(RunStatus.Equilibrium, expected.Status);
        Assert.Equal(expected.Measures["leading_eigenvalue"], found.Measures["leading_eigenvalue"], 1e-6);
        Assert.All(expected.State("N").Zip(found.State("N")), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
    }

    [Theory]
    [InlineData(-0.01, 0.01)]
    [InlineData(0.01, 0.01)]
    [InlineData(0.05, 0)]
    public void Patterns_set_in_where_theory_puts_their_onset(double beyond, double uneven)
    {
        // The determinant of a wave is D q² + (1 - D / 2) q + 1, which first touches 0 at this D.
        var ratio = (10 + (4 * Math.Sqrt(6))) * (1 + beyond);
        var waves = Enumerable.Range(0, 600).Select(wave => 8 * (1 - Math.Cos(2 * Math.PI * wave / 600)));

        var outcome = Run(Turing, ("patches", 600), ("D", ratio), ("uneven", uneven));

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Equal(beyond > 0, outcome.Measures["spread"] > 0.01);
        Assert.Equal(beyond > 0 ? 0 : waves.Max(GrowthOf), outcome.Measures["leading_eigenvalue"], beyond > 0 ? 1e-3 : 1e-9);

        double GrowthOf(double q)
        {
            var (trace, determinant) = (-0.5 - ((1 + ratio) * q), (ratio * q * q) + ((1 - (ratio / 2)) * q) + 1);
            return (trace + Math.Sqrt(Math.Max((trace * trace) - (4 * determinant), 0))) / 2;
        }
    }

    [Fact]
    public void A_uniform_start_that_settles_first_still_forms_its_pattern() =>
        Assert.InRange(Run(Turing, ("patches", 200), ("D", 22), ("uneven", 0), ("first", 1.2)).Measures["spread"], 0.1, 10);

    [Fact]
    public void A_small_model_that_starts_exactly_on_an_unstable_point_leaves_it()
    {
        var outcome = Run("density N = 0.25; dN/dt = N * (N - 0.25) * (1 - N)");

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.True(outcome.Measures["leading_eigenvalue"] is < 0 or double.NaN);
    }

    [Fact]
    public void A_front_moves_at_Fishers_speed_less_Bramsons_delay()
    {
        var outcome = Run(Fisher, ("patches", 4000), ("end_time", 60), ("record_times", List(40, 60)));

        var speed = (outcome.State("N", 60).Sum() - outcome.State("N", 40).Sum()) * 0.05 / 20;
        Assert.Equal(2 - (1.5 * Math.Log(60.0 / 40) / 20), speed, 0.01);
        Assert.StartsWith("Still drifting.", outcome.Message);
        Assert.InRange(outcome.Steps, 1, 2000);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    public void A_wave_on_a_torus_decays_and_travels_as_its_mode_does(int side)
    {
        const string Torus = """
            ring rows: a; ring columns: b; n = count(columns); variable u[a, b] = cos(2 * pi * (b / n + a / 4))
            du[a, b]/dt = n * (u[a, b - 1] - u[a, b]) + 0.2 * (u[a - 1, b] + u[a + 1, b] - 2 * u[a, b])
            measure corner = u[5, count(columns) + 1]
            """;
        var angle = 2 * Math.PI / side;

        var outcome = Run(Torus, ("rows", 4), ("columns", side), ("end_time", 0.7), ("rtol", 1e-8));

        var size = Math.Exp(0.7 * ((side * (Math.Cos(angle) - 1)) - 0.4));
        Assert.Equal(size * Math.Cos(angle + (Math.PI / 2) - (0.7 * side * Math.Sin(angle))), outcome.Measures["corner"], 1e-7);
    }

    [Theory]
    [InlineData("sum(l, M[l, k] * N[i, l]) - sum(l, M[k, l]) * N[i, k]")]
    [InlineData("sum(l, (M[k, l] + M[l, k]) * (N[i, l] - N[i, k]))")]
    [InlineData("sum(l, if(M[l, k] > 0, M[l, k] / out[l] * N[i, l] * sum(j, N[j, l]), 0)) - N[i, k] * sum(j, N[j, k])")]
    [InlineData("sum(l, M[k, l] * sum(m, M[l, m] * (N[i, m] - N[i, k])))")]
    [InlineData("M[k, k] + sum(l, M[k, l] * N[i, l]) - maximum(l, M[k, l]) * N[i, k]")]
    public void A_network_that_is_given_acts_as_the_same_network_from_a_formula(string move)
    {
        const int Patches = 150;
        var text = $"""
            set species: i, j; set patches: k, l, m; parameter M[k, l] = DEFAULT; out[k] = sum(l, M[k, l])
            density N[i, k] = 0.5 + 0.4 * sin(i * k); measure moved = sum(k, l, M[k, l] * N[1, k])
            dN[i, k]/dt = N[i, k] * (2 + cos(i + k) - N[i, k] - 0.3 * sum(j, N[j, k])) + 3 * ({move})
            """;
        double[] links =
        [
            .. from k in Enumerable.Range(1, Patches)
               from l in Enumerable.Range(1, Patches)
               select k / 3 == l ? 1 + (l % 2) : double.NaN,
        ];
        var given = Scenario(text.Replace("DEFAULT", "0"), ("species", 2), ("M", new Value.Array([Patches, Patches], links)));
        var written = Scenario(
            text.Replace("DEFAULT", "(floor(k / 3) == l) * (1 + mod(l, 2))"), ("species", 2), ("patches", Patches));
        using var workspace = new Workspace();
        var ((ofGiven, state), (ofWritten, _)) = (Begin(workspace, given), Begin(workspace, written));

        var (found, expected) = (RunOnce(given), RunOnce(written));

        Assert.Equal((1, 0), (ofGiven.Memory.Model.Inputs.Links.Count, ofWritten.Memory.Model.Inputs.Links.Count));
        AssertSameJacobian(workspace, ofWritten, ofGiven, state);
        Assert.Equal((RunStatus.Equilibrium, RunStatus.Equilibrium), (expected.Status, found.Status));
        Assert.Equal(expected.Measures["moved"], found.Measures["moved"], 1e-7);
        Assert.All(expected.State("N").Zip(found.State("N")), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Theory]
    [InlineData("dN[k]/dt = 1 - N[k] + flow[k]")]
    [InlineData("next N[k] = 1 + flow[k]")]
    public void A_network_that_is_only_summed_over_may_be_far_too_large_to_hold_whole(string equation)
    {
        // Each patch gets half of what its parent in a binary tree has.
        const int Patches = 16_383;
        int[] places = [.. Enumerable.Range(1, Patches - 1).Select(child => (child * Patches) + ((child - 1) / 2))];
        var links = SparseAmounts.Of(Patches * Patches, double.NaN, places, [.. places.Select(_ => 0.5)]);
        var text = $"set patches: k, l; parameter M[k, l] = 0; density N[k] = 1; flow[k] = sum(l, M[k, l] * N[l]); {equation}";
        (string, Value)[] given = [("M", new Value.Array([Patches, Patches], links)), ("end_time", 100)];

        Assert.Equal(2 - Math.Pow(0.5, 13), Run(text, given).State("N")[^1], 1e-9);
        Assert.Contains("array entries", Assert.Single(Scenario($"{text} + M[k, k]", given).Check()).Message);
    }

    [Fact]
    public void A_sparse_network_beside_a_dense_kernel_keeps_its_dense_jacobian()
    {
        const int Size = 130;
        double[] links = [.. Enumerable.Range(0, Size * Size).Select(entry => entry / Size == (entry % Size) + 1 ? 0.1 : 0)];

        var outcome = Run(
            "set s: i, j; parameter M[i, j]; density N[i] = 1; "
                + "dN[i]/dt = 1 - N[i] + sum(j, M[i, j] * N[j]) - sum(j, N[j] / (i + j)) / 99",
            ("M", new Value.Array([Size, Size], links)));

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
    }

    [Fact]
    public void A_cube_whose_factors_would_be_too_large_needs_an_end_time_and_takes_stabilised_steps()
    {
        const string Cube = """
            ring xs: a; ring ys: b; ring zs: c; variable u[a, b, c] = cos(2 * pi * a / 44); measure first = u[44, 1, 1]
            du[a, b, c]/dt = 100 * (u[a - 1, b, c] + u[a + 1, b, c] + u[a, b - 1, c] + u[a, b + 1, c]
                + u[a, b, c - 1] + u[a, b, c + 1] - 6 * u[a, b, c])
            """;
        var scenario = Scenario(Cube, ("xs", 44), ("ys", 44), ("zs", 44));

        var (open, ended) = (RunOnce(scenario), RunOnce(scenario.With("end_time", 1)));

        Assert.Equal(RunStatus.Failed, open.Status);
        Assert.EndsWith("Set end_time.", open.Message);
        Assert.Equal(Math.Exp(200 * (Math.Cos(2 * Math.PI / 44) - 1)), ended.Measures["first"], 1e-5);
        Assert.InRange(ended.Steps, 1, 100);
    }

    [Fact]
    public void Predators_and_prey_in_many_patches_end_on_the_cycle_of_one()
    {
        const string Predation = """
            ring patches: k; density N[k] = 1 + 0.5 * cos(k); density P[k] = 0.5; eaten[k] = N[k] * P[k] / (1 + N[k])
            dN[k]/dt = N[k] * (1 - N[k] / 3) - eaten[k] + 300 * (N[k - 1] - 2 * N[k] + N[k + 1])
            dP[k]/dt = 0.5 * eaten[k] - 0.2 * P[k] + 300 * (P[k - 1] - 2 * P[k] + P[k + 1])
            measure prey = sum(k, N[k]) / count(patches)
            """;

        var (one, many) = (Run(Predation, ("patches", 1)), Run(Predation, ("patches", 700)));

        Assert.Equal((RunStatus.Cycle, RunStatus.Cycle), (one.Status, many.Status));
        Assert.Equal(one.Measures["period"], many.Measures["period"], 1e-3);
        Assert.Equal(one.Measures["prey"], many.Measures["prey"], 1e-4);
    }

    [Fact]
    public void Species_that_sink_far_in_many_patches_do_not_keep_the_run_from_its_equilibrium()
    {
        const string Stream = """
            set species: i, j; set patches: k; density N[i, k] = 0.1; n = count(patches)
            dN[i, k]/dt = N[i, k] * (1 / i - sum(j, N[j, k]) - 6 * (k > 1)) + 0.2 * (if(k > 1, N[i, k - 1], 0) - N[i, k])
            """;

        var outcome = Run(Stream, ("species", 8), ("patches", 30));

        Assert.Equal((RunStatus.Equilibrium, 1, ""), (outcome.Status, outcome.Measures["richness"], outcome.Message));
        Assert.Equal(0.8, outcome.State("N")[0], 1e-9);
        Assert.InRange(outcome.Steps, 1, 3000);
    }

    [Fact]
    public void Events_stages_forcing_and_the_floor_work_in_a_sparse_model()
    {
        const string Harvested = """
            set species: i; ring patches: k; density N[i, k] = 1 + cos(2 * pi * k / count(patches)); parameter loss[i] = i - 1
            dN[i, k]/dt = (sin(t) - 3 * loss[i]) * N[i, k] + 1e4 * (N[i, k - 1] - 2 * N[i, k] + N[i, k + 1])
            at 2: N[i, k] -> N[i, k] / 2
            stage first for 5
            stage cut for 3: N[i, k] -> N[i, k] * (k <= 100)
            measure total = sum(i, k, N[i, k]); measure before = first(sum(k, N[1, k]))
            """;

        var outcome = Run(Harvested, ("species", 2), ("patches", 200), ("floor", 1e-3), ("rtol", 1e-7));

        Assert.Equal(100 * Math.Exp(1 - Math.Cos(5)), outcome.Measures["before"], 1e-4);
        Assert.Equal(outcome.Measures["before"] / 4 * Math.Exp(1 - Math.Cos(3)), outcome.Measures["total"], 1e-3);
        Assert.Equal(1, outcome.Measures["richness"]);
    }

    private static Outcome RunOnce(Scenario scenario) => scenario.Run(1, TestContext.Current.CancellationToken);

    private static void AssertSameJacobian(Workspace workspace, OdeSystem one, OdeSystem other, Block state)
    {
        var (expected, found) = (Jacobians.Columns(workspace, one, state), Jacobians.Columns(workspace, other, state));
        Assert.InRange(expected.Zip(found).Max(pair => pair.First.Zip(pair.Second, (a, b) => Math.Abs(a - b)).Max()), 0, 1e-10);
        Jacobians.AssertMatchesDifferences(workspace, other, state, isUsed: unknown => unknown % 17 == 0);
    }
}

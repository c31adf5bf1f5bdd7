using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;
using static EcoSweep.Ecology.Tests.Support.Written;

namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>Models whose ends are known from theory.</summary>
public class EndingTests
{
    private const string Predation = """
        parameter K = 3; density R = 1; density C = 0.5
        dR/dt = R * (1 - R/K) - R*C / (1 + R); dC/dt = C * (R / (1 + R) - 0.5)
        measure intake = R / (1 + R)
        """;

    private const string Competition = """
        set s: i, j; parameter A[i, j] = if(i == j, 1, 0); density N[i] = 0.5
        dN[i]/dt = N[i] * (1 - sum(j, A[i, j] * N[j])); measure invasion[i] = 1 - sum(j, A[i, j] * N[j])
        """;

    /// <summary>Rosenzweig and MacArthur's model has its Hopf point at K = 3.</summary>
    [Theory]
    [InlineData(0.8, RunStatus.Equilibrium, 1)]
    [InlineData(2, RunStatus.Equilibrium, 2)]
    [InlineData(2.99, RunStatus.Equilibrium, 2)]
    [InlineData(3.01, RunStatus.Cycle, 2)]
    [InlineData(4, RunStatus.Cycle, 2)]
    [InlineData(12, RunStatus.Cycle, 2)]
    public void Enrichment_ends_in_loss_rest_or_a_cycle(double capacity, RunStatus status, int richness)
    {
        var outcome = Run(Predation, ("K", capacity));

        Assert.Equal((status, richness), (outcome.Status, outcome.Measures["richness"]));

        // Over a period, as at rest, the predator's intake pays for its deaths.
        Assert.Equal(richness == 2 ? 0.5 : 0.8 / 1.8, outcome.Measures["intake"], 1e-5);
    }

    [Fact]
    public void A_start_beside_an_unstable_focus_does_not_stay_there() =>
        Assert.Equal(RunStatus.Cycle, Run(Predation, ("K", 4), ("R", 1 + 1e-11), ("C", 1.5)).Status);

    [Fact]
    public void A_Hopf_point_that_is_passed_slowly_is_not_missed()
    {
        var drifting = Predation.Replace("parameter K = 3", "variable K = 2; dK/dt = 1e-4 * (4 - K)");

        var outcome = Run(drifting, ("end_time", 4e4));

        Assert.Equal(RunStatus.EndTime, outcome.Status);
        Assert.Contains("Still oscillating", outcome.Message);
    }

    [Fact]
    public void The_leading_eigenvalue_is_that_of_the_survivors_and_a_measure_has_the_extinct_too()
    {
        var outcome = Run(Competition, ("s", 3), ("A", new Value.Array([3, 3], [1, 0.5, 0, 0.5, 1, 0, 1, 1, 1])));

        Assert.Equal(["1", "2"], outcome.Survivors.Select(survivor => survivor.Name));
        Assert.Equal(-1.0 / 3, outcome.Measures["leading_eigenvalue"], 1e-8);
        Assert.Equal(-1.0 / 3, outcome.State("invasion")[2], 1e-8);
        Assert.Equal(2, outcome.Measures["diversity"], 1e-8);
    }

    [Theory]
    [InlineData("N[i] * r[i]")]
    [InlineData("N[i] * r[i] + inflow; parameter inflow = 0")]
    public void A_start_of_1e_67_invades_on_time_and_a_start_of_0_never(string rate)
    {
        var text = $"set s: i; density N[i] = 1; r[i] = 1 - N[i]; dN[i]/dt = {rate}";
        var halfway = 67 * Math.Log(10);

        var outcome = Run(text, ("s", 3), ("N", List(1, 1e-67, 0)), ("record_times", halfway), ("rtol", 1e-8));

        Assert.Equal(0.5, outcome.State("N", halfway)[1], 1e-5);
        Assert.Equal((RunStatus.Equilibrium, 2), (outcome.Status, outcome.Measures["richness"]));
        Assert.Equal(0, outcome.State("N")[2]);
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("0.1*N - 1")]
    public void A_density_that_its_equation_takes_below_0_stays_at_0_and_the_run_says_so(string rate)
    {
        var outcome = Run($"density N = 1; dN/dt = {rate}", ("record_times", List(0.5, 5)));

        Assert.InRange(outcome.State("N", 0.5)[0], 0.5 - 1e-9, 0.55);
        Assert.Equal(0, outcome.State("N", 5)[0]);
        Assert.Contains("held at 0", outcome.Message);
    }

    [Fact]
    public void Stages_that_start_empty_fill_and_count_as_one_member_each()
    {
        var outcome = Run(
            """
            set s: i; set stages: k, l; density N[i, k] = k == 1
            dN[i, k]/dt = if(k == 1, 2 * i * N[i, count(stages)] / (1 + sum(l, N[i, l])), N[i, k - 1]) - N[i, k]
            """,
            ("s", 2),
            ("stages", 12),
            ("floor", 1e-9));

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Equal([1, 3], outcome.Survivors.Select(survivor => Math.Round(survivor.Values["density"], 8)));
    }

    [Fact]
    public void A_conserved_total_is_a_zero_eigenvalue_and_still_an_equilibrium()
    {
        var outcome = Run("density S = 0.99; density I = 0.01; dS/dt = I - 2*S*I; dI/dt = 2*S*I - I");

        Assert.Equal((RunStatus.Equilibrium, 0), (outcome.Status, Math.Round(outcome.Measures["leading_eigenvalue"], 10)));
        Assert.Equal(0.5, outcome.State("I")[0], 1e-4);
    }

    [Theory]
    [InlineData(1e-7, 1e10, RunStatus.Equilibrium, 1)]
    [InlineData(1e-9, 1e6, RunStatus.EndTime, 0.0009995)]
    public void Slow_evolution_is_not_taken_for_rest(double speed, double endTime, RunStatus status, double mean)
    {
        var outcome =
            Run($"density N = 1; variable u = 0; dN/dt = N * (1 - N); du/dt = {speed} * (1 - u)", ("end_time", endTime));

        Assert.Equal(status, outcome.Status);
        Assert.Equal(mean, outcome.State("u")[0], 1e-7);
    }

    [Fact]
    public void A_variance_that_decays_as_1_over_t_stays_accurate_for_ten_decades() =>
        Assert.Equal(1, Run("variable G = 1; dG/dt = -G^2", ("end_time", 1e8)).State("G")[0] * (1 + 1e8), 1e-3);

    [Fact]
    public void Chaos_is_not_called_settled()
    {
        var outcome = Run(
            "variable x = 1; variable y = 1; variable z = 1; dx/dt = 10*(y - x); dy/dt = x*(28 - z) - y; dz/dt = x*y - 8*z/3",
            ("max_steps", 20_000));

        Assert.Equal(RunStatus.StepLimit, outcome.Status);
        Assert.Contains("irregular", outcome.Message);
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(1e-4, 1)]
    public void Without_a_floor_a_species_comes_back_from_any_depth(double floor, int richness)
    {
        const string Text =
            "density N = 1; density M = 1; variable e = 1; dN/dt = N * (1 - N); de/dt = -e/20; dM/dt = M * (1 - M - 5*e)";

        Assert.Equal(richness, Run(Text, ("floor", floor)).Measures["richness"]);
    }

    [Fact]
    public void Recorded_times_follow_the_phase_of_a_cycle_and_keep_an_equilibrium()
    {
        const string Circle = "variable x = 1; variable y = 0; dx/dt = x * (1 - x^2 - y^2) - y; dy/dt = y * (1 - x^2 - y^2) + x";

        var cycle = Run(Circle, ("record_times", List(500, 0, 3)), ("rtol", 1e-9));
        var rest = Run("density N = 0.5; dN/dt = N * (1 - N)", ("record_times", List(1, 1e9)));

        Assert.Equal(RunStatus.Cycle, cycle.Status);
        Assert.Equal([0, 3, cycle.Time, 500], cycle.States.Select(state => state.Time).Distinct());
        Assert.Equal(Math.Cos(500), cycle.State("x", 500)[0], 1e-6);
        Assert.Equal([1, rest.Time, 1e9], rest.States.Select(state => state.Time));
        Assert.Equal(1 / (1 + Math.Exp(-1)), rest.State("N", 1)[0], 1e-5);
        Assert.Equal(1, rest.State("N", 1e9)[0], 1e-12);
        Assert.Contains("used up before the last", Run(Circle, ("record_times", 1e9), ("max_steps", 5000)).Message);
    }

    [Theory]
    [InlineData(1, 20, false)]
    [InlineData(1e6, 20, true)]
    public void A_large_system_takes_implicit_steps_only_if_it_is_stiff(double speed, double endTime, bool isStiff)
    {
        var scenario = Scenario(
            $"set s: i; variable x[i] = i / 300; variable y[i] = 1; dx[i]/dt = {speed} * (y[i] - x[i]); dy[i]/dt = -y[i] / 20",
            ("s", 150));
        using var workspace = new Workspace();
        var (dynamics, start) = Begin(workspace, scenario);
        var stepper = new AdaptiveStepper(workspace, dynamics);
        stepper.State.CopyFrom(start, Padded(dynamics.Dimension));
        var wasImplicit = false;

        while (stepper.Time < endTime)
        {
            stepper.Begin();
            Assert.True(stepper.Advance(endTime));
            Assert.InRange(stepper.Steps, 1, 2000);
            wasImplicit |= stepper.IsImplicit;
        }

        Assert.Equal(isStiff, wasImplicit);
    }

    [Fact]
    public void A_system_past_the_size_of_a_Jacobian_needs_an_end_time_and_says_that_it_was_not_judged()
    {
        const string AllLinked = "set s: i, j; density N[i] = 0.5; dN[i]/dt = N[i] * (1 - N[i] - sum(j, N[j] / (i + j) / 100))";
        var scenario = Scenario(AllLinked, ("s", 2100));

        var outcome = scenario.With("end_time", 1).Run(cancellation: TestContext.Current.CancellationToken);

        Assert.EndsWith("Set end_time.", Assert.Single(scenario.Check()).Message);
        Assert.Equal((RunStatus.EndTime, 2100), (outcome.Status, outcome.Measures["richness"]));
        Assert.Contains("too large to be tested", outcome.Message);
    }

    [Fact]
    public void Inspecting_gives_the_same_outcome_and_a_picture_of_each_state()
    {
        var scenario = Scenario(Predation, ("K", 4), (RecordTimes.Name, 5));

        var inspection = scenario.Inspect(1, TestContext.Current.CancellationToken);

        var outcome = scenario.Run(cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(outcome.Measures, inspection.Outcome.Measures);
        Assert.Equal((outcome.Steps, outcome.Time), (inspection.Outcome.Steps, inspection.Outcome.Time));
        Assert.Equal(
            ["R-over-time", "log-R-over-time", "R-over-cycle", "C-over-time", "log-C-over-time", "C-over-cycle"],
            inspection.Pictures.Select(picture => picture.Name));
    }
}

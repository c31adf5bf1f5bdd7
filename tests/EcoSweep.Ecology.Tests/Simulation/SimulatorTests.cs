using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Simulation;

public class SimulatorTests
{
    [Fact]
    public void A_limit_cycle_gives_its_period_and_its_average()
    {
        var ending = Oscillate(growth: 0.2, drift: 0);

        Assert.Equal(RunStatus.Cycle, ending.Status);
        Assert.Equal(Math.Tau, ending.Period, 1e-4);
        AssertClose([1, 2, 0], ending.Values, 1e-4);
    }

    [Fact]
    public void A_weakly_damped_oscillation_is_no_cycle()
    {
        var ending = Oscillate(growth: -1e-4, drift: 0, radius: 0.02, steps: 50_000);

        Assert.Equal(RunStatus.Equilibrium, ending.Status);
        AssertClose([1, 2, 0], ending.Values, 1e-9);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.1)]
    public void A_cycle_that_attracts_very_slowly_is_found_from_either_side(double radius)
    {
        var ending = Oscillate(growth: 1e-4, drift: 0, radius, steps: 50_000);

        Assert.Equal((RunStatus.Cycle, ""), (ending.Status, ending.Message));
        Assert.Equal(Math.Tau, ending.Period, 1e-6);
    }

    [Fact]
    public void An_oscillation_over_a_slow_drift_is_no_cycle()
    {
        var ending = Oscillate(growth: 0.2, drift: 1e-8);

        Assert.Equal(RunStatus.StepLimit, ending.Status);
        Assert.Equal("Still oscillating, and drifting slowly from round to round.", ending.Message);
    }

    [Fact]
    public void Slow_evolution_is_not_mistaken_for_rest()
    {
        var scenario = Of("evo", ("growth", "quadratic"), ("mean", List(0.3)), ("sigma", 1e-4), ("h2", 0.01));

        var (early, late) = (scenario.With("end_time", 1e6).Solve(), scenario.Solve());

        Assert.Equal((RunStatus.EndTime, 1e6), (early.Status, early.Time));
        Assert.Equal(RunStatus.Equilibrium, late.Status);
        Assert.Equal(0, late.Column("mean")[0], 1e-9);
    }

    [Fact]
    public void A_run_that_starts_on_an_unstable_point_leaves_it()
    {
        var outcome = Of("evo", ("growth", "quadratic"), ("mean", List(0, 0)), ("sigma", 0.02), ("h2", 0.1)).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.True(outcome.Measures["min_gap"] > 0.1);
        Assert.True(outcome.Measures["leading_eigenvalue"] < 0);
    }

    [Fact]
    public void A_rare_species_that_can_grow_is_waited_for()
    {
        var outcome = Of("evo", ("mean", List(-0.3, 0.3)), ("h2", 0), ("density", List(1, 1e-10)), ("floor", 0)).Solve();

        Assert.Equal((RunStatus.Equilibrium, 2), (outcome.Status, outcome.Survivors.Count));
    }

    [Fact]
    public void The_floor_decides_whether_a_species_can_return()
    {
        var scenario = Of("hier", ("sigma", new Value.Uniform(0.001, 0.002)));

        Assert.True(scenario.With("floor", 0).Solve().Survivors.Count > scenario.Solve().Survivors.Count + 3);
    }

    [Fact]
    public void Densities_stay_positive_and_extinct_species_never_come_back()
    {
        var rows = Of("hier").Inspect(1, TestContext.Current.CancellationToken).Trajectory.Rows;
        var times = rows.Select(row => row.Time).Distinct().ToArray();

        Assert.All(rows, row => Assert.True(row.Values[0] > 0));
        Assert.All(
            rows.GroupBy(row => row.Species),
            course => Assert.Equal(times.Take(course.Count()), course.Select(row => row.Time)));
    }

    [Fact]
    public void The_step_limit_is_a_result() =>
        Assert.Equal(
            (RunStatus.StepLimit, 20),
            Of("evo", ("max_steps", 20)).Solve() is var outcome ? (outcome.Status, outcome.Steps) : default);

    [Fact]
    public void A_run_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => Of("evo").Run(1, new CancellationToken(canceled: true)));

    private static Ending Oscillate(double growth, double drift, double radius = 0.1, int steps = 5000)
    {
        using var workspace = new Workspace();
        var settings = new SolverSettings(1e-6, MaxSteps: steps, EndTime: 1e14, 0, 0);
        var oscillator = new Oscillator(workspace, settings, growth, drift);
        return new Simulator(workspace, oscillator, TestContext.Current.CancellationToken).Run([1 + radius, 2, 0]);
    }

    /// <summary>The normal form of a Hopf bifurcation around (1, 2), and a third unknown that drifts.</summary>
    private sealed class Oscillator(Workspace workspace, SolverSettings settings, double growth, double drift)
        : Dynamics(workspace, new(Quantity.InSlots(0, 3, isDensity: false, isLogarithmic: false)), settings)
    {
        private readonly DenseSolver _jacobian = new(workspace, 3);

        public override void Rates(Block state, Block rates)
        {
            var (x, y) = (state[0] - 1, state[1] - 2);
            var gain = growth - (x * x) - (y * y);
            (rates[0], rates[1], rates[2]) = ((gain * x) - y, (gain * y) + x, drift);
        }

        public override ILinearSolver Linearise(Block state, Block rates)
        {
            Rates(state, rates);
            var (x, y) = (state[0] - 1, state[1] - 2);
            var gain = growth - (x * x) - (y * y);
            var jacobian = _jacobian.Resize(3);
            (jacobian[0][0], jacobian[1][0]) = (gain - (2 * x * x), -1 - (2 * x * y));
            (jacobian[0][1], jacobian[1][1]) = (1 - (2 * x * y), gain - (2 * y * y));
            return _jacobian;
        }

        public override void AllowedErrors(Block before, Block after, Block allowed) => allowed.First(3).Fill(1e-6);
    }
}

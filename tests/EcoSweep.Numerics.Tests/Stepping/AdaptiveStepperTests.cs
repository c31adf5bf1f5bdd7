using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace EcoSweep.Numerics.Tests.Stepping;

public sealed class AdaptiveStepperTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Steps_converge_with_order_five(bool isExplicit)
    {
        double Error(int steps)
        {
            var (system, state, next, rates) = (
                TestProblem.RigidBody(_workspace, 1),
                _workspace.Copy([0, 1, 1]),
                _workspace.Block(3),
                _workspace.Block(3));
            var step = Method(system, isExplicit);
            for (var taken = 0; taken < steps; taken++)
            {
                step.Begin(state, rates);
                step.Take(state, rates, 2.0 / steps, next);
                (state, next) = (next, state);
            }

            return DistanceFromRigidBody(state, 2);
        }

        Assert.InRange(Math.Log2(Error(10) / Error(20)), 4.7, 5.5);
        Assert.InRange(Math.Log2(Error(20) / Error(40)), 4.7, 5.5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_interpolant_has_order_four(bool isExplicit)
    {
        double Error(double length)
        {
            var (system, start, state, rates) = (
                TestProblem.RigidBody(_workspace, 1),
                _workspace.Copy([0, 1, 1]),
                _workspace.Block(3),
                _workspace.Block(3));
            var step = Method(system, isExplicit);
            step.Begin(start, rates);
            step.Take(start, rates, length, state);
            step.Interpolate(start, 0.4, state);
            return DistanceFromRigidBody(state, 0.4 * length);
        }

        // The error within one step is one order higher.
        Assert.InRange(Math.Log2(Error(0.1) / Error(0.05)), 4.7, 6);
    }

    /// <summary>The end values of this and of HIRES are those of the Bari test set for initial value problems.</summary>
    [Fact]
    public void It_solves_Robertsons_problem()
    {
        var stepper = Integrate(TestProblem.Robertson(_workspace, 1e-8), [1, 0, 0], 1e11);

        AssertNear([0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050], stepper, 1e-5);
        Assert.InRange(stepper.Steps, 50, 800);
    }

    [Fact]
    public void It_solves_HIRES()
    {
        var stepper = Integrate(TestProblem.Hires(_workspace, 1e-8), [1, 0, 0, 0, 0, 0, 0, 0.0057], 321.8122);

        double[] expected =
        [
            0.7371312573325668e-3,
            0.1442485726316185e-3,
            0.5888729740967575e-4,
            0.1175651343283149e-2,
            0.2386356198831331e-2,
            0.6238968252742796e-2,
            0.2849998395185769e-2,
            0.2850001604814231e-2,
        ];
        AssertNear(expected, stepper, 1e-6);
        Assert.InRange(stepper.Steps, 50, 900);
    }

    [Fact]
    public void A_solution_that_blows_up_stops_it()
    {
        var stepper = new AdaptiveStepper(
            _workspace,
            new TestProblem(_workspace, 1, 1e-6, 1e-6, (y, f) => f[0] = y[0] * y[0]));
        stepper.State[0] = 1;

        while (stepper.Steps < 100_000 && stepper.Time < 2 && stepper.TryStep(2)) { }

        Assert.InRange(stepper.Time, 0.999, 1.001);
    }

    [Fact]
    public void A_growing_mode_is_not_damped_by_long_steps()
    {
        var stepper = Integrate(new TestProblem(_workspace, 1, 1e-6, 1e-6, (y, f) => f[0] = y[0] * (1 - y[0])), [1e-12], 1e6);

        Assert.Equal(1, stepper.State[0], 1e-6);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-12)]
    public void Explicit_steps_end_once_the_fastest_mode_has_died_away(double tolerance)
    {
        var system = new TestProblem(_workspace, 2, tolerance, tolerance, (y, f) => (f[0], f[1]) = (1000 * (y[1] - y[0]), -y[1]));
        var stepper = new AdaptiveStepper(_workspace, system);
        stepper.State[1] = 1;

        while (!stepper.IsImplicit)
        {
            Assert.True(stepper.TryStep(10));
        }

        Assert.InRange(stepper.Time, 0.004, 0.008);
    }

    [Fact]
    public void A_start_at_rest_takes_few_steps()
    {
        var stepper = Integrate(new TestProblem(_workspace, 1, 1e-6, 1e-6, (y, f) => f[0] = 1000 * (1 - y[0])), [1], 1e14);

        Assert.Equal(1, stepper.State[0]);
        Assert.InRange(stepper.Steps, 1, 10);
    }

    private StepMethod Method(OdeSystem system, bool isExplicit) =>
        isExplicit ? new ExplicitMethod(_workspace, system) : new RosenbrockMethod(_workspace, system);

    private static double DistanceFromRigidBody(Block state, double time)
    {
        var vectors = Vector<double>.Build;
        var exact = RungeKutta.FourthOrder(
            vectors.Dense([0, 1, 1]),
            0,
            time,
            4000,
            (_, y) => vectors.Dense([y[1] * y[2], -y[0] * y[2], -0.51 * y[0] * y[1]])
        )[^1];
        return (exact - vectors.Dense(state.First(3).ToArray())).L2Norm();
    }

    private static void AssertNear(double[] expected, AdaptiveStepper stepper, double relative) =>
        Assert.All(expected, (value, i) => Assert.Equal(1, stepper.State[i] / value, relative));

    private AdaptiveStepper Integrate(OdeSystem system, double[] start, double end)
    {
        var stepper = new AdaptiveStepper(_workspace, system);
        start.CopyTo(stepper.State.First(start.Length));
        while (stepper.Time < end)
        {
            Assert.True(stepper.TryStep(end));
        }

        return stepper;
    }
}

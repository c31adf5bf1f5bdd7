using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Models.Traits;

/// <summary>Counts that catch a slowdown without a clock. Each budget is about a tenth above what is needed.</summary>
public class CostTests
{
    [Theory]
    [InlineData("evo", 1700, 14000)]
    [InlineData("evoHOI", 1600, 13700)]
    [InlineData("hier", 6500, 54700)]
    [InlineData("hierHOI", 11500, 97000)]
    public void Five_runs_stay_within_their_steps_and_evaluations(string model, long steps, long evaluations)
    {
        var steppers = Enumerable.Range(1, 5).Select(replicate =>
        {
            using var workspace = new Workspace();
            var dynamics = Of(model).Begin(workspace, replicate).Dynamics;
            var simulator = new Simulator(workspace, dynamics, TestContext.Current.CancellationToken);
            simulator.Run(dynamics.StartValues);
            return (AdaptiveStepper)simulator.Stepper;
        }).ToArray();

        Assert.InRange(steppers.Sum(stepper => stepper.Steps), steps / 2, steps);
        Assert.InRange(steppers.Sum(stepper => stepper.Evaluations), evaluations / 2, evaluations);
    }

    [Theory]
    [InlineData("evo")]
    [InlineData("evoHOI")]
    [InlineData("intraHOI")]
    [InlineData("hier")]
    [InlineData("hierHOI")]
    [InlineData("densityHOI")]
    [InlineData("twoAxes")]
    public void Steps_allocate_nothing(string model)
    {
        using var workspace = new Workspace();
        var scenario = Of(model, ("max_steps", 90), ("end_time", 1e14));
        var allocated = new Allocations();

        // The runtime makes some helpers once in a process, as for sorting.
        scenario.Solve();
        var dynamics = scenario.Begin(workspace).Dynamics;

        new Simulator(workspace, dynamics, TestContext.Current.CancellationToken).Run(dynamics.StartValues, allocated);

        // What does allocate is the odd test for an equilibrium or a cycle.
        var counts = allocated.AfterSteps.Skip(1).ToList();
        Assert.Equal(89, counts.Count);
        Assert.InRange(counts.Zip(counts.Skip(1)).Count(pair => pair.Second > pair.First), 0, 2);
    }

    private sealed class Allocations : Observer
    {
        public List<long> AfterSteps { get; } = new(capacity: 90);

        protected override void Observe(Step step) => AfterSteps.Add(GC.GetAllocatedBytesForCurrentThread());
    }
}

using EcoSweep.Ecology.Simulation;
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
        var integrators = Enumerable.Range(1, 5).Select(replicate =>
        {
            using var workspace = new Workspace();
            var settler = new Settler(workspace, Of(model).Begin(workspace, replicate).Dynamics, SolverSettings.From(Of(model)));
            settler.Run(TestContext.Current.CancellationToken);
            return settler.Integrator;
        }).ToArray();

        Assert.InRange(integrators.Sum(integrator => integrator.Steps), steps / 2, steps);
        Assert.InRange(integrators.Sum(integrator => integrator.Evaluations), evaluations / 2, evaluations);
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
        var allocated = new long[91];

        // The runtime makes some helpers once in a process, as for sorting.
        scenario.Solve();
        var settler = new Settler(workspace, scenario.Begin(workspace).Dynamics, SolverSettings.From(scenario))
        {
            Observer = integrator => allocated[integrator.Steps] = GC.GetAllocatedBytesForCurrentThread(),
        };

        settler.Run(TestContext.Current.CancellationToken);

        Assert.Equal(allocated[2], allocated[90]);
    }
}

namespace EcoSweep.Ecology.Tests.Simulation;

public class StartBelowFloorTests
{
    [Theory]
    [InlineData(1e-4, true)]
    [InlineData(0, false)]
    [InlineData(0.1, false)]
    public void Every_model_with_a_floor_tells_of_a_species_that_starts_below_it(double density, bool isTold)
    {
        var written = Model.FromEquations("parameter start = 1\ndensity N = start\ndN/dt = N * (1 - N)");
        Scenario[] scenarios =
        [
            Of("evo", ("density", List(1, density))),
            Of("twoAxes", ("density", List(1, density))),
            Of("finiteLoci", ("density", List(1, density)), ("background", 0), ("loci", 2)),
            Of("essentialDynamics", ("N1_start", density)),
            new Scenario(written).With("start", density),
        ];

        Assert.All(scenarios, scenario =>
            Assert.Equal(isTold, scenario.With("floor", 1e-3).Solve().Message.Contains("started below floor")));
    }
}

using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Models.Traits;

public class JacobianTests
{
    private static readonly Dictionary<string, Scenario> Cases = new()
    {
        ["evo"] = Of("evo"),
        ["tilted quadratic"] = Of("evo", ("growth", "quadratic"), ("tilt", 1)),
        ["wide triangular"] = Of("evo", ("growth", "triangular"), ("sigma", new Value.Uniform(0.5, 2))),
        ["overlap on the grid"] = Of("evoHOI", ("species", 21)),
        ["overlap on the grid, alone"] = Of("evoHOI", ("species", 21), ("kernel", "none")),
        ["overlap term by term"] = Of("evoHOI", ("species", 4)),
        ["widened overlap"] = Of("evoHOI", ("hoi_width", 0.03)),
        ["gaussian triples"] = Of("evoHOI", ("hoi", "gaussian"), ("hoi_width", 0.1), ("sigma", 0)),
        ["random triples"] = Of("intraHOI"),
        ["hier"] = Of("hier"),
        ["gaussian pairs on the grid"] = Of("evo", ("species", 30), ("omega", 0.3)),
        ["hierarchical pairs as a series"] = Of("hier", ("species", 30), ("omega", 0.3)),
        ["narrow hierarchical triples"] = Of("hierHOI", ("species", 21), ("sigma", new Value.Uniform(0.001, 0.002))),
        ["hierarchical triples"] = Of("hierHOI"),
        ["hierarchical series"] = Of("hierHOI", ("species", 30), ("sigma", new Value.Uniform(0.05, 0.1))),
        ["density"] = Of("densityHOI"),
        ["literal density"] = Of("densityHOI", ("reading", "literal")),
        ["two axes"] = Of("twoAxes"),
        ["on both ramps"] = Of("evo", ("allee", 0.3), ("evolution_cutoff", 0.4)),
        ["typed along a line"] = Of(
            "evo",
            ("growth", Formula("max(0, 1 - abs(z))")),
            ("kernel", Formula("exp(-abs(z - 2*y))")),
            ("hoi", Formula("tanh(z - y/3 + x)"))),
        ["typed on a grid"] = Of("evo", ("kernel", Formula("exp(-30 * (z - y)^2) * (2 + y)"))),
        ["typed in general"] = Of(
            "evo",
            ("species", 3),
            ("kernel", Formula("exp(-abs(z - y)) * (2 + y)")),
            ("hoi", Formula("exp(z*y - x*x*z)"))),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_analytic_Jacobian_matches_differences(string name)
    {
        using var workspace = new Workspace();
        var scenario = Cases[name].With("density", new Value.Uniform(0.05, 0.5));
        var dynamics = (scenario.Values.ContainsKey("species") ? scenario : scenario.With("species", 11))
            .Begin(workspace)
            .Dynamics;
        var state = workspace.Block(dynamics.Capacity);
        dynamics.Introduce(dynamics.StartValues, state);

        Jacobians.AssertMatchesDifferences(workspace, dynamics, state);
    }
}

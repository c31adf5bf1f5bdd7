using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Models.Traits;

public class AllowedErrorTests
{
    [Theory]
    [InlineData("evo", 0.5, 1e-5, 1e-5 * 0.1)]
    [InlineData("evo", 0.015, 1e-5, 1e-5 * 0.025)]
    [InlineData("hier", 0.015, 1e-5, 1e-5 * 0.025)]
    [InlineData("hierHOI", 0.5, 1e-5, 1e-5 * 0.02)]
    [InlineData("hierHOI", 0.5, 1e-13, 1e-13 * 0.2)]
    public void A_mean_is_held_to_the_narrowest_kernel_but_not_below_rounding(
        string model, double omega, double rtol, double expected)
    {
        using var workspace = new Workspace();
        var dynamics = Of(model, ("species", 1), ("sigma", 0.01), ("omega", omega), ("rtol", rtol)).Begin(workspace).Dynamics;
        var (state, allowed) = (workspace.Block(2), workspace.Block(2));
        dynamics.Introduce(dynamics.StartValues, state);

        dynamics.AllowedErrors(state, state, allowed);

        Assert.Equal(rtol, allowed[0]);
        Assert.Equal(1, allowed[1] / expected, 1e-12);
    }
}

using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Distributions;

namespace EcoSweep.Ecology.Tests.Formulas;

/// <summary>Formulas whose average comes from far out in the tail of the trait distribution.</summary>
public sealed class SteepFormulaTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void A_lone_species_with_exponential_growth_reaches_its_lognormal_mean()
    {
        var outcome = Of("evo", ("mean", List(-0.2)), ("sigma", 0.3), ("h2", 0))
            .With(("growth", Formula("exp(20*z)")), ("kernel", Formula("1")))
            .Solve();

        Assert.Equal((RunStatus.Equilibrium, ""), (outcome.Status, outcome.Message));
        Assert.Equal(1, outcome.Column("density")[0] / Math.Exp(14), 1e-8);
    }

    [Fact]
    public void An_exponential_is_averaged_wherever_its_weight_lies()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 60; trial++)
        {
            var sigma = Math.Pow(10, (2.5 * random.NextDouble()) - 2);
            var shift = (24 * random.NextDouble()) - 12;
            var slope = shift / sigma;
            var mean = -shift * sigma * random.NextDouble() / 2;
            var field = Growth(FormattableString.Invariant($"exp({slope:R}*z)"), mean, sigma);

            var expected = Math.Exp((slope * mean) + (shift * shift / 2));
            Assert.Equal(1, field.Fitness.Growth[0] / expected, 1e-8);
            Assert.Equal(1, field.Fitness.Gradient[0] / (slope * expected), 1e-6);
            Assert.Null(field.Caution);
        }
    }

    [Theory]
    [InlineData("z^30", 6190283353629375)]
    [InlineData("exp(0.2*z^2)", 1.2909944487358056)]
    public void So_are_powers_and_squared_exponents(string formula, double expected) =>
        Assert.Equal(1, Growth(formula, 0, 1).Fitness.Growth[0] / expected, 1e-8);

    [Fact]
    public void So_is_a_high_step_far_out() =>
        Assert.Equal(1, Growth("1e40*(z > 1.3)", 0, 0.1).Fitness.Growth[0] / (1e40 * Normal.CDF(0, 1, -13)), 1e-7);

    [Theory]
    [InlineData("exp(z^2)")]
    [InlineData("exp(25*z - 300)")]
    public void A_tail_that_cannot_be_reached_is_reported(string formula) =>
        Assert.Contains("The growth formula grows too fast", Growth(formula, 0, 1).Caution);

    [Theory]
    [InlineData("exp(20*(z - y))", 36)]
    [InlineData("exp(20*z) * exp(y)", 18.045)]
    [InlineData("exp(20*y) * exp(z)", 18.045)]
    [InlineData("exp(20*z) * exp(y) * (z > -1)", 18.045)]
    public void A_steep_kernel_is_right_or_says_that_it_is_not(string formula, double logarithm)
    {
        var field = Of("evo", ("kernel", Formula(formula)), ("mean", List(0)), ("sigma", 0.3), ("density", 0))
            .AtStart(_workspace);

        var error = Math.Abs((-field.Derivatives.GrowthByDensity[0][0] / Math.Exp(logarithm)) - 1);
        Assert.InRange(error, 0, 1e-6);
        Assert.True(error <= 1e-8 || field.Caution is not null, $"Off by {error}, without a word");
    }

    private FitnessField Growth(string formula, double mean, double sigma) =>
        Of("evo", ("growth", Formula(formula)), ("mean", List(mean)), ("sigma", sigma), ("density", 0)).AtStart(_workspace);
}

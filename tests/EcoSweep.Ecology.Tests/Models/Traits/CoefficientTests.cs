using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Ecology.Models.Traits.Growth;
using EcoSweep.Ecology.Models.Traits.HigherOrder;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EcoSweep.Ecology.Tests.Models.Traits;

public sealed class CoefficientTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Pair_and_triple_coefficients_match_quadrature() =>
        Assert.All(
            Row.Reference("coefficients"),
            row =>
            {
                var scenario = Of(
                        row.Text("model"),
                        ("mean", List(row["mean_i"], row["mean_j"], row["mean_k"])),
                        ("sigma", List(row["sigma_i"], row["sigma_j"], row["sigma_k"])))
                    .WithColumns(row, "omega", "kappa", "hoi_width", "z0");
                var variance = row["sigma_i"] * row["sigma_i"];
                FitnessField With(double j, double k) => scenario.With("density", List(0, j, k)).AtStart(_workspace);

                // With nobody there, the effect of j is pairwise. What j and k do together, beyond what each does alone, is 2ε.
                var (none, onlyJ, onlyK, both) = (With(0, 0), With(1, 0), With(0, 1), With(1, 1));
                double Joint(int part) =>
                    (
                        onlyJ.Fitness.Parts[part][0]
                        + onlyK.Fitness.Parts[part][0]
                        - both.Fitness.Parts[part][0]
                        - none.Fitness.Parts[part][0]
                    ) / 2;
                Assert.Equal(row["alpha"], -none.Derivatives.GrowthByDensity[1][0], 1e-12);
                Assert.Equal(row["beta"], -variance * none.Derivatives.GradientByDensity[1][0], 1e-12);
                Assert.Equal(row["epsilon"], Joint(0), 1e-12);
                Assert.Equal(row["gamma"], variance * Joint(1), 1e-12);
            });

    [Fact]
    public void Growth_integrals_match_quadrature() =>
        Assert.All(
            Row.Reference("growth-shape-integrals"),
            row =>
            {
                var b = BoundedGrowth.Named(row.Text("shape"), row["theta"], row["c"]).Average(All(row["mu"]), All(row["sigma"]));
                var variance = row["sigma"] * row["sigma"];

                Assert.Equal(row["b"], b.Value[0], 1e-12);
                Assert.Equal(row["b_bar"], variance * b.Slope[0], 1e-12);
                Assert.Equal(row["b_hat"], variance * ((variance * b.Curvature[0]) + b.Value[0]), 1e-12);
            });

    [Theory]
    [InlineData(0.999)]
    [InlineData(1.001)]
    [InlineData(50)]
    [InlineData(1e6)]
    public void Growth_stays_accurate_for_a_distribution_far_wider_than_the_viable_range(double sigma)
    {
        var expected = Integrate.GaussLegendre(z => (1 - (4 * z * z)) * (1 + z) * Normal.PDF(0.3, sigma, z), -0.5, 0.5, 32);

        Assert.Equal(1, BoundedGrowth.Named("quadratic", 0.5, 1).Average(All(0.3), All(sigma)).Value[0] / expected, 1e-12);
    }

    [Theory]
    [InlineData(0.2, 0, 0.7)]
    [InlineData(0.5, 0, 1)]
    [InlineData(0.5, 1e-30, 0.5)]
    [InlineData(0.2, 1e-300, 0.7)]
    [InlineData(0.6, 0, 0)]
    [InlineData(1e6, 1e-9, 0)]
    public void Growth_has_its_limit_for_a_tiny_distribution(double mean, double sigma, double expected)
    {
        var b = BoundedGrowth.Named("triangular", 0.5, 0).Average(All(mean), All(sigma));

        Assert.Equal(expected, b.Value[0], 1e-15);
        Assert.True(double.IsFinite(b.Slope[0] + b.Curvature[0]));
    }

    [Fact]
    public void Two_axis_coefficients_match_quadrature() =>
        Assert.All(
            Row.Reference("two-axis-coefficients"),
            row =>
            {
                var field = Of("twoAxes", ("density", 0), ("sigma", List(row["sigma_i"], row["sigma_j"])))
                    .With(("mean", List(row["mu_i1"], row["mu_j1"])), ("mean2", List(row["mu_i2"], row["mu_j2"])))
                    .WithColumns(row, "theta", "omega")
                    .AtStart(_workspace);
                double Scale(int part) => part == 0 ? 1 : row["sigma_i"] * row["sigma_i"];

                AssertClose(
                    [row["b"], row["b_bar1"], row["b_bar2"]],
                    Enumerable.Range(0, 3).Select(part => Scale(part) * field.Fitness.Parts[part][0]),
                    1e-12);
                AssertClose(
                    [row["alpha"], row["beta1"], row["beta2"]],
                    Enumerable.Range(0, 3).Select(part => -Scale(part) * field.Derivatives.Of(part, 0)[1][0]),
                    1e-12);
            });

    [Theory]
    [InlineData("evoHOI", 0.003, 0.009)]
    [InlineData("evoHOI", 0.01, 0.1)]
    [InlineData("hierHOI", 0.001, 0.002)]
    [InlineData("hierHOI", 0.01, 0.03)]
    [InlineData("hierHOI", 0.05, 0.3)]
    public void The_factorised_sums_equal_the_triple_sums(string model, double least, double most)
    {
        var scenario = Of(
            model,
            ("species", 90),
            ("sigma", new Value.Uniform(least, most)),
            ("density", new Value.Uniform(0, 0.1)));
        var run = scenario.Begin(_workspace);
        var parts = new Interactions(scenario, run.Species);
        Term direct = model == "evoHOI" ? OverlapHoi.Widened(10, 0.1, 0) : new HierarchicalHoi(_workspace, 90, 0.2, 0.01, 0.15);

        var fast = FitnessField.Evaluated(_workspace, 1, run.Start, parts.Competition);
        var slow = FitnessField.Evaluated(
            _workspace,
            1,
            run.Start,
            (workspace, count) => new TermSum(parts.Pairs(workspace, count), direct));

        // The narrowest kernels take the series only for rates alone.
        fast.Evaluate(withDerivatives: false);

        static double[] Numbers(FitnessField field, int part) =>
            [
                .. field.Fitness.Parts[part].First(90),
                .. Enumerable.Range(0, 180).SelectMany(j => field.Derivatives.Of(part, j / 90)[j % 90].First(90).ToArray()),
            ];
        Assert.NotEqual(Numbers(slow, 0), Numbers(fast, 0));
        Assert.All(
            [0, 1],
            part => AssertClose(Numbers(slow, part), Numbers(fast, part), 1e-12 * Numbers(slow, part).Max(Math.Abs)));
    }

    [Fact]
    public void The_effective_kernel_adds_each_third_species_to_the_pair()
    {
        double[] means = [-0.1, 0.05, 0.2],
            densities = [0.5, 1, 2];
        var scenario = Of(
            "evoHOI",
            ("hoi", "gaussian"),
            ("hoi_width", 0.05),
            ("kappa", 2),
            ("sigma", 0),
            ("mean", List(means)),
            ("density", List(densities)));
        var run = scenario.Begin(_workspace);
        double Gap2(int a, int b) => Math.Pow(means[a] - means[b], 2);

        var kernel = EffectiveKernel.Among(run.Start, new Interactions(scenario, run.Species));

        var triples = Enumerable
            .Range(0, 3)
            .Sum(k => 2 * Math.Exp(-2 * 0.01 * (Gap2(0, 1) + Gap2(1, k) + Gap2(k, 0)) / 0.0025) * densities[k]);
        Assert.Equal(Math.Exp(-Gap2(0, 1) / 0.01) + triples, kernel[0, 1], 1e-13);
    }

    [Fact]
    public void Random_coefficients_are_larger_within_species()
    {
        var field = Of(
                "intraHOI",
                ("kernel", "none"),
                ("hoi_intra", 1),
                ("hoi_inter", 0.01),
                ("mean", List(0, 0)),
                ("density", List(2, 3)))
            .AtStart(_workspace);

        // ε_iik N_i N_k over both k, and the rest at 0.01.
        Assert.Equal(1 - (2 * 5) - (0.01 * 3 * 5), field.Fitness.Growth[0], 1e-12);
        Assert.Equal(1 - (3 * 5) - (0.01 * 2 * 5), field.Fitness.Growth[1], 1e-12);
    }

    [Fact]
    public void A_level_rises_at_the_growth_rate_over_the_whole_ramp()
    {
        var scale = new DensityScale(1e-6);

        Assert.All(
            Generate.LogSpaced(200, -10, -5),
            density =>
            {
                var level = scale.Level(density);
                var perDensity = 1 / (density * Ramp.Q(Math.Min(1, density / 1e-6)));
                var step = 1e-4 * density * perDensity;
                Assert.Equal(1, scale.Density(All(level))[0] / density, 1e-13);
                Assert.Equal(
                    1,
                    (scale.Density(All(level + step))[0] - scale.Density(All(level - step))[0]) / (2 * step) * perDensity,
                    1e-6);
            });
    }
}

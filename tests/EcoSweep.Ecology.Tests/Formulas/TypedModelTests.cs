using EcoSweep.Numerics.Vectors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EcoSweep.Ecology.Tests.Formulas;

public sealed class TypedModelTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("evo", 40, "growth", "rectangular", "if(abs(z) <= theta, 1, 0)")]
    [InlineData("evo", 40, "growth", "quadratic", "max(0, 1 - (z/theta)^2)")]
    [InlineData("evo", 40, "growth", "triangular", "(z >= -theta & z <= theta) * (1 + z/theta) / 2")]
    [InlineData("hier", 40, "growth", "saturating", "1 - exp(-z/theta)")]
    [InlineData("evo", 40, "kernel", "gaussian", "exp(-(z - y)^2 / omega^2)")]
    [InlineData("densityHOI", 40, "kernel", "gaussian", "exp(-abs(y - z)^2 / omega^2)")]
    [InlineData("evo", 40, "kernel", "gaussian", "exp(-(z*z - 2*z*y + y*y) / omega^2)")]
    [InlineData("hier", 40, "kernel", "hierarchical", "(1 + erf((z - y)/omega)) / 2")]
    [InlineData("hierHOI", 8, "hoi", "hierarchical", "kappa/2 * erfc(-(z0 + z - (y + x)/2) / hoi_width)")]
    [InlineData(
        "evoHOI",
        3,
        "hoi",
        "overlap",
        "2*kappa / sqrt(3*sqrt(pi)*omega) * exp(-2*((z - y)^2 + (y - x)^2 + (x - z)^2) / (3*omega^2))"
    )]
    public void A_built_in_part_typed_as_a_formula_gives_the_built_in_end_state(
        string model,
        int species,
        string part,
        string name,
        string formula)
    {
        var scenario = Of(model, ("species", species));

        var typed = scenario.With(part, Formula(formula)).Solve();

        var builtIn = scenario.With(part, name).Solve();
        Assert.Equal(builtIn.Message, typed.Message);
        AssertSameEnd(builtIn, typed, 1e-5);
    }

    [Fact]
    public void Without_variation_a_formula_is_taken_at_the_means()
    {
        var scenario = Of("evo", ("sigma", 0), ("species", 21), ("mean", new Value.Spaced(-0.5, 0.5)));

        var typed = scenario.With(("growth", Formula("abs(z) <= theta")), ("kernel", Formula("exp(-((z - y)/omega)^2)")));

        AssertSameEnd(scenario.Solve(), typed.Solve(), 1e-9);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.02)]
    [InlineData(0.3)]
    public void Averages_are_accurate_across_jumps_kinks_and_narrow_peaks(double sigma) =>
        Assert.All(
            [-1.7, -0.2, 0, 0.4, 3],
            distance =>
            {
                var mean = 0.5 + (distance * sigma);
                void Check(string formula, double expected)
                {
                    var field = Of("evo", ("growth", Formula(formula)), ("mean", List(mean)), ("sigma", sigma), ("density", 0))
                        .AtStart(_workspace);
                    Assert.Equal(expected, field.Fitness.Growth[0], 1e-9);
                    Assert.Null(field.Caution);
                }

                Check("z > 0.5", Normal.CDF(0, 1, distance));
                Check("max(z - 0.5, 0)", sigma * ((distance * Normal.CDF(0, 1, distance)) + Normal.PDF(0, 1, distance)));
                Check(
                    "exp(-(z - 0.5)^2 / 2e-12) * 1e3",
                    1e-3 * Math.Sqrt(Math.Tau) * Normal.PDF(mean, Math.Sqrt((sigma * sigma) + 1e-12), 0.5));
                Check(
                    "sqrt(abs(z - 0.5))",
                    Integrate.GaussLegendre(
                        t => 2 * t * t * (Normal.PDF(mean, sigma, 0.5 + (t * t)) + Normal.PDF(mean, sigma, 0.5 - (t * t))),
                        0,
                        Math.Sqrt(12 * sigma),
                        128));
            });

    [Fact]
    public void A_kernel_with_a_jump_and_a_second_factor_is_averaged_accurately()
    {
        var field = Of(
                "evo",
                ("kernel", Formula("if(z < y, exp(y), 0)")),
                ("mean", List(0.1, 0.13)),
                ("sigma", List(0.03, 0.04)),
                ("density", 0))
            .AtStart(_workspace);

        // Weighting by exp(y) moves y's mean up by its variance.
        Assert.Equal(
            Math.Exp(0.13 + 0.0008) * Normal.CDF(0, 0.05, 0.13 + 0.0016 - 0.1),
            -field.Derivatives.GrowthByDensity[1][0],
            1e-9);
        Assert.Null(field.Caution);
    }

    [Theory]
    [InlineData("growth", "sqrt(z)", "is not a finite number")]
    [InlineData("growth", "0.01 / z", "could not be averaged accurately")]
    [InlineData("kernel", "(z > y) + (z > 0)", "could not be averaged accurately")]
    public void A_formula_that_cannot_be_averaged_says_so(string part, string formula, string message) =>
        Assert.Contains(
            $"The {part} formula {message}",
            Of("evo", (part, Formula(formula)), ("mean", List(0.01, 0.03)), ("max_steps", 20)).Solve().Message);

    [Fact]
    public void The_grid_follows_means_that_travel_beyond_it()
    {
        var scenario = Of("evo", ("species", 4), ("mean", new Value.Uniform(-0.01, 0.01)));

        var typed = scenario.With("kernel", Formula("exp(-(z*z - 2*z*y + y*y) / omega^2)"));

        AssertSameEnd(scenario.Solve(), typed.Solve(), 1e-5);
    }

    [Fact]
    public void A_gap_that_can_be_filled_is_no_trouble() =>
        Assert.Equal("", Of("evo", ("growth", Formula("sin(9*z)/(9*z)")), ("mean", List(0.01))).Solve().Message);

    [Fact]
    public void A_result_does_not_depend_on_what_ran_before()
    {
        static Scenario Typed(string spelling) =>
            Of("evo", ("species", 8), ("kernel", Formula($"exp(-abs(z - y)^1.25 / {spelling})")));

        // Halving and doubling are exact, so this spelling gives the same numbers from patches of its own.
        var fresh = Typed("0.1 / 2 * 2").Solve(3);
        Typed("0.1").Solve(1);
        Typed("0.1").Solve(2);

        AssertSameEnd(fresh, Typed("0.1").Solve(3), 0);
    }

    [Fact]
    public void Only_the_constants_and_parameters_that_a_formula_names_belong_to_the_run()
    {
        var scenario = Of("evo", ("kernel", Formula("exp(-abs(z - y)^shape * kappa)")), ("kappa", 3), ("omega", 0.3))
            .WithConstant("shape", 2)
            .WithConstant("spare", 1);

        var canonical = scenario.Canonical();

        Assert.Equal(["kappa", "kernel"], canonical.Values.Keys);
        Assert.Equal(["shape"], canonical.Constants.Keys);
    }

    [Fact]
    public void A_mistake_in_a_formula_is_a_problem_with_its_column()
    {
        var problem = Assert.Single(Of("evo", ("growth", Formula("1 - y"))).Check());

        Assert.Equal(("growth", 5), (problem.Parameter, problem.FormulaColumn));
    }
}

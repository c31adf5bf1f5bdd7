using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Ecology.Models.Traits.Growth;
using EcoSweep.Ecology.Models.Traits.Pairs;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.ClosedForms;

/// <summary>Two species without integration (Barabás and D'Andrea 2016, supplement, section 3).</summary>
internal sealed class TwoSpeciesModel : ClosedFormModel
{
    public override string Name => "twoSpecies";

    public override string Summary => "Two species: robustness and feasibility at fixed traits, and whether their means converge";

    public override int Revision => 2;

    internal override string RevisionReason => RevisionReasons.OwnArctangent;

    public override IReadOnlyList<string> Citations => [Citation.BarabasDAndrea];

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("sigma1", ParameterKind.Number, 0.3, "Trait standard deviation of species 1") { Range = new(0, 1e6), Label = "σ₁" },
        new("sigma2", ParameterKind.Number, 0.45, "Trait standard deviation of species 2") { Range = new(0, 1e6), Label = "σ₂" },
        Distance,
        TraitParameters.Omega,
        TraitParameters.Theta,
        TraitParameters.Growth with
        {
            Choices = ["rectangular", "quadratic"],
            Help = "A symmetric growth shape, for the convergence criteria",
        },
    ];

    public override IReadOnlyList<Column> Measures { get; } =
    [
        new("determinant", ColumnKind.Number, "Determinant Δ", "α₁₁α₂₂ - α₁₂², at the given distance"),
        new("determinant_ratio", ColumnKind.Number, "Δ over that without variation", "That over its value without variation"),
        new("feasibility", ColumnKind.Number, "Feasibility domain Ξ", "Share of growth rate pairs with which both persist"),
        new("feasibility_ratio", ColumnKind.Number, "Ξ over that without variation", "That over its value without variation"),
        new(
            "density1",
            ColumnKind.Number,
            "Density of species 1",
            "With both means at 0: species 1's equilibrium, negative if infeasible"),
        new("density2", ColumnKind.Number, "Density of species 2", "The same for species 2"),
        new("feasible", ColumnKind.Flag, "Feasible at equal means", "Whether both of those are positive"),
        new("trait_trace", ColumnKind.Number, "Trace of the trait Jacobian", "Trace of the means' Jacobian there, for h² = 1"),
        new("trait_determinant", ColumnKind.Number, "Determinant of the trait Jacobian", "Its determinant"),
        new("converges", ColumnKind.Flag, "Means converge", "Feasible, with a negative trace and a positive determinant"),
    ];

    internal override string Methods =>
        "The determinant and feasibility domain of the competition matrix, and the Routh-Hurwitz criteria for equal mean "
        + "traits, were evaluated in closed form.";

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        var reach = Math.Max(
            scenario.Number("distance"),
            3 * Math.Max(scenario.Number("omega"), Math.Max(scenario.Number("sigma1"), scenario.Number("sigma2"))));
        return Inspection(
            scenario,
            AlongDistance(scenario, "determinant", 0, reach),
            AlongDistance(scenario, "feasibility", 0, reach));
    }

    protected override Dictionary<string, double> Measure(Scenario scenario)
    {
        var (sigma1, sigma2, distance) = (scenario.Number("sigma1"), scenario.Number("sigma2"), scenario.Number("distance"));
        var kernel = new GaussianKernel(scenario.Number("omega"));
        var varied = Competition.Between(kernel, sigma1, sigma2, distance);
        var uniform = Competition.Between(kernel, 0, 0, distance);
        var measures = AtEqualMeans(scenario, kernel, sigma1, sigma2);
        measures["determinant"] = varied.Determinant;
        measures["determinant_ratio"] = Ratio(varied.Determinant, uniform.Determinant);
        measures["feasibility"] = varied.Feasibility;
        measures["feasibility_ratio"] = Ratio(varied.Feasibility, uniform.Feasibility);
        return measures;
    }

    /// <summary>J = [slope₁ + k₁, -k₁; -k₂, slope₂ + k₂], with slope_i = v_i b''_i and k_i = -v_i α''₁₂ N_j.</summary>
    private static Dictionary<string, double> AtEqualMeans(Scenario scenario, GaussianKernel kernel, double sigma1, double sigma2)
    {
        var alpha = Competition.Between(kernel, sigma1, sigma2, 0);
        var growth = BoundedGrowth.Named(scenario.Choice("growth"), scenario.Number("theta"), tilt: 0);
        var (b1, b2) = (growth.Average(Vec.Zero, All(sigma1)), growth.Average(Vec.Zero, All(sigma2)));
        var density1 = Ratio((alpha.Second * b1.Value[0]) - (alpha.Mutual * b2.Value[0]), alpha.Determinant);
        var density2 = Ratio((alpha.First * b2.Value[0]) - (alpha.Mutual * b1.Value[0]), alpha.Determinant);
        var (v1, v2) = (sigma1 * sigma1, sigma2 * sigma2);
        var (k1, k2) = (-v1 * alpha.MutualCurvature * density2, -v2 * alpha.MutualCurvature * density1);
        var (slope1, slope2) = (v1 * b1.Curvature[0], v2 * b2.Curvature[0]);
        var (trace, determinant) = (slope1 + k1 + slope2 + k2, (slope1 * slope2) + (slope1 * k2) + (slope2 * k1));
        var isFeasible = density1 > 0 && density2 > 0;
        return new()
        {
            ["density1"] = density1,
            ["density2"] = density2,
            ["feasible"] = isFeasible ? 1 : 0,
            ["trait_trace"] = trace,
            ["trait_determinant"] = determinant,
            ["converges"] = isFeasible && trace < 0 && determinant > 0 ? 1 : 0,
        };
    }

    /// <summary>α₁₁, α₂₂, α₁₂, and the second derivative of α₁₂ by a mean.</summary>
    private readonly record struct Competition(double First, double Second, double Mutual, double MutualCurvature)
    {
        /// <summary>Equation 3.4.</summary>
        public double Determinant => (First * Second) - (Mutual * Mutual);

        /// <summary>Ξ, equation 3.10, in a form that cannot overflow.</summary>
        public double Feasibility => 2 / Math.PI * (Trigonometry.Angle(Mutual, Second) - Trigonometry.Angle(First, Mutual));

        public static Competition Between(GaussianKernel kernel, double sigma1, double sigma2, double distance)
        {
            Profile Alpha(double one, double other, double gap) =>
                kernel.At(All(gap), kernel.Constant(All((one * one) + (other * other))));
            var mutual = Alpha(sigma1, sigma2, distance);
            return new(
                Alpha(sigma1, sigma1, 0).Value[0],
                Alpha(sigma2, sigma2, 0).Value[0],
                mutual.Value[0],
                mutual.Curvature[0]);
        }
    }
}

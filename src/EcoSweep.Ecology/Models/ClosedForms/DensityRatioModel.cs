using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Ecology.Models.Traits.Pairs;

namespace EcoSweep.Ecology.Models.ClosedForms;

/// <summary>
/// Baruah and John's equation 5: richness scales as (1 - ε) / α with ε = α N_k, and the ratio compares that with and without
/// variation. The preprint states neither the trait distance in α nor N_k, so both are inputs.
/// </summary>
internal sealed class DensityRatioModel : ClosedFormModel
{
    private const string Result = "richness_ratio";

    public override string Name => "densityRatio";

    public override string Summary =>
        "The predicted effect of variation on richness under density-mediated three-way interactions";

    public override int Revision => 1;

    public override IReadOnlyList<string> Citations => [Citation.BaruahJohn];

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        TraitParameters.Omega with
        {
            Default = 0.4,
        },
        new("variance", ParameterKind.Number, 0.05, "Trait variance of both species")
        {
            Range = new(0, 1e12),
            Label = "Trait variance σ²",
        },
        Distance,
        new("density", ParameterKind.Number, 1, "Density of the third species")
        {
            Range = new(0, 1e12),
            Label = "Density of the third species",
        },
    ];

    public override IReadOnlyList<Column> Measures { get; } =
    [new(Result, ColumnKind.Number, "Predicted richness ratio", "(1 - ε)/α with variation, over the same without")];

    internal override string Methods =>
        "The predicted ratio of richness with and without trait variation was evaluated in closed form.";

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        var (omega, distance) = (scenario.Number("omega"), scenario.Number(Distance.Name));
        return Inspection(
            scenario,
            AlongDistance(
                scenario,
                Result,
                distance > 0 ? Math.Min(distance, omega / 4) : omega / 4,
                Math.Max(distance, 2 * omega)));
    }

    protected override Dictionary<string, double> Measure(Scenario scenario)
    {
        var kernel = new GaussianKernel(scenario.Number("omega"));
        var (distance, density) = (All(scenario.Number(Distance.Name)), scenario.Number("density"));
        double Richness(double variance) => (1 / kernel.At(distance, kernel.Constant(All(2 * variance))).Value[0]) - density;
        var without = Richness(0);
        return new()
        {
            [Result] = Math.Abs(without) <= 1e-15 * density ? double.NaN : Ratio(Richness(scenario.Number("variance")), without),
        };
    }
}

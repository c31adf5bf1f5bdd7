using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Traits.Growth;
using EcoSweep.Ecology.Models.Traits.Pairs;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>Competition on a square of two traits, each species having the same σ on both.</summary>
internal sealed class TwoAxisModel : TraitModel
{
    public override string Name => "twoAxes";

    public override string Summary => "evo on a plane of two traits";

    public override int Revision => 3;

    internal override string RevisionReason => RevisionReasons.UnitFreeEndings;

    public override IReadOnlyList<string> Citations => [Citation.BarabasDAndrea];

    public override IReadOnlyList<Parameter> Parameters { get; } =
        TraitParameters
            .Population.Append(
                new(
                    "mean2",
                    ParameterKind.PerSpecies,
                    null,
                    "Mean of the second trait at the start; by default uniform within theta of centre2")
                {
                    Range = TraitParameters.Trait,
                    Label = "Mean of trait 2",
                })
            .Append(TraitParameters.Centre with { Help = "Middle of the viable range of the first trait" })
            .Append(new("centre2", ParameterKind.Number, null, "The same for the second trait; by default centre")
            {
                Range = TraitParameters.Trait,
                Label = "Centre of trait 2",
                YieldsItsName = true,
            })
            .Append(TraitParameters.Theta)
            .Append(TraitParameters.Omega)
            .Concat(TraitParameters.Integration)
            .WithDefaults(("species", 51), ("sigma", new Value.Uniform(0.05, 0.2)), ("h2", 0.1), ("omega", 0.2));

    public override IReadOnlyList<Column> Measures { get; } =
    [
        CommunityMeasures.Richness,
        CommunityMeasures.Diversity,
        CommunityMeasures.MinGap,
        .. StabilityMeasures.Columns,
        CommunityMeasures.Period,
    ];

    protected override IReadOnlyList<Column> MeanColumns { get; } =
    [
        new("mean", ColumnKind.Number, "Mean of trait 1", "Mean of the first trait at the end"),
        new("mean2", ColumnKind.Number, "Mean of trait 2", "Mean of the second trait at the end"),
    ];

    internal override void MeasurePattern(TraitRun run, double gapResolution, Dictionary<string, double> measures) =>
        measures[CommunityMeasures.MinGap.Name] = run
            .Survivors.SelectMany((one, at) => run.Survivors.Take(at).Select(other => Distance(one, other)))
            .Select(gap => gap < gapResolution ? 0 : gap)
            .DefaultIfEmpty(double.NaN)
            .Min();

    protected override TermFactory Terms(Scenario scenario, StartingSpecies species) =>
        (_, _) =>
            new TwoAxisTerm(
                BoundedGrowth.Named("rectangular", scenario.Number("theta"), tilt: 0),
                new GaussianKernel(scenario.Number("omega")));

    protected override IEnumerable<Picture> Draw(TraitRun run) =>
        TwoAxisPictures.All(run).Select(picture => picture.Shifted(run.Axes[0].Centre, run.Axes[1].Centre));

    private static double Distance(TraitSpecies one, TraitSpecies other) =>
        Math.Sqrt(one.Means.Zip(other.Means, (a, b) => (a - b) * (a - b)).Sum());
}

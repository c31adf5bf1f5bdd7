using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Traits.HigherOrder;
using EcoSweep.Ecology.Models.Traits.Typed;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Loop;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>Competition along one trait axis. The named models differ only in their defaults.</summary>
internal sealed class OneAxisModel(
    string name,
    string summary,
    string[] citations,
    params (string Name, Value? Default)[] defaults) : TraitModel
{
    private static readonly string[] TraitPapers = [Citation.BaruahBarabasJohn, Citation.BarabasDAndrea];

    private static readonly (string, Value?)[] Hierarchy =
    [
        ("growth", "saturating"),
        ("kernel", "hierarchical"),
        ("theta", 1),
        ("mean", new Value.Uniform(0, 2)),
        ("kappa", 0.2),
        ("hoi_width", 0.01),
    ];

    public static IReadOnlyList<Model> Presets { get; } =
    [
        new OneAxisModel("evo", "Evolving species compete most with similar ones", TraitPapers),
        new OneAxisModel("evoHOI", "evo, with three-way interactions where niches overlap", TraitPapers, ("hoi", "overlap")),
        new OneAxisModel(
            "intraHOI",
            "evo, with random three-way interactions that are strongest within species",
            TraitPapers,
            ("hoi", "random")),
        new OneAxisModel("hier", "Evolving species trade growth against rank in a competitive hierarchy", TraitPapers, Hierarchy),
        new OneAxisModel(
            "hierHOI",
            "hier, with hierarchical three-way interactions",
            TraitPapers,
            [.. Hierarchy, ("hoi", "hierarchical")]),
        new OneAxisModel(
            "densityHOI",
            "evo, with competition that total density makes stronger",
            [Citation.BaruahJohn, Citation.BarabasDAndrea],
            ("hoi", "density"),
            ("omega", 0.2),
            ("sigma", null),
            ("variance", new Value.Uniform(0.003, 0.009)),
            ("h2", 0.1),
            ("allee", 0),
            ("evolution_cutoff", 0),
            ("floor", 1e-30),
            ("survival_threshold", 1e-3),
            ("end_time", 1e4)),
    ];

    public override string Name => name;

    public override string Summary => summary;

    public override int Revision => 3;

    internal override string RevisionReason => RevisionReasons.UnitFreeEndings;

    public override IReadOnlyList<string> Citations => citations;

    public override IReadOnlyList<Parameter> Parameters { get; } =
        TraitParameters
            .Population.Concat(TraitParameters.Interactions)
            .Concat(TraitParameters.Integration)
            .Append(TraitParameters.NullDraws)
            .WithDefaults(defaults);

    public override IReadOnlyList<Column> Measures { get; } =
    [
        CommunityMeasures.Richness,
        CommunityMeasures.Diversity,
        CommunityMeasures.SpacingCv,
        CommunityMeasures.ClusteringP,
        CommunityMeasures.MinGap,
        .. StabilityMeasures.Columns,
        CommunityMeasures.Period,
    ];

    protected override IReadOnlyList<Column> MeanColumns => [CommunityMeasures.Mean];

    internal override bool Uses(Scenario scenario, string name) => Interactions.Use(scenario, name);

    internal override bool Draws(Scenario scenario) => base.Draws(scenario)
        || (scenario.Names("hoi", "random")
            && (scenario.Find("hoi_intra")!.IsRandom() || scenario.Find("hoi_inter")!.IsRandom()));

    internal override string? WhyIdle(Scenario scenario, string name) => name switch
    {
        _ when TypedParts.Mention(scenario, name) => null,
        "theta" or "centre" when scenario.Find("growth") is Value.Formula && AreMeansGiven(scenario) =>
            "the means are given and no formula names it",
        "hoi_width" or "z0" when scenario.Number("kappa") == 0 => "kappa is 0",
        "entropy_stop" when scenario.Number("end_time") < EntropyStop.FirstTime => "the run ends before it begins to look",
        _ => base.WhyIdle(scenario, name),
    };

    internal override IEnumerable<Problem> Check(Scenario scenario) =>
        base.Check(scenario).Concat(CheckHoi(scenario)).Concat(TypedParts.Check(scenario));

    internal override double NarrowestKernel(Scenario scenario, double variance)
    {
        var hasOmega = scenario.Names("kernel", "gaussian", "hierarchical") || scenario.Names("hoi", "overlap");
        var ofPairs = hasOmega ? base.NarrowestKernel(scenario, variance) : double.PositiveInfinity;
        var width = scenario.Names("hoi", "hierarchical") ? scenario.Number("hoi_width") : double.PositiveInfinity;
        return Math.Min(ofPairs, Math.Sqrt((width * width) + (3 * variance)));
    }

    internal override RunMonitor? StopRule(Scenario scenario, TraitDynamics dynamics) =>
        scenario.Flag("entropy_stop") ? new EntropyStop(dynamics) : null;

    internal override void MeasurePattern(TraitRun run, double gapResolution, Dictionary<string, double> measures) =>
        CommunityMeasures.AddSpacing(
            measures,
            CommunityMeasures.Gaps(run.Survivors.Select(species => species.Mean), gapResolution),
            (int)run.Scenario.Number("null_draws"),
            run.Species.Stream("null_draws"));

    protected override TermFactory Terms(Scenario scenario, StartingSpecies species) => new Interactions(scenario, species).All;

    protected override IEnumerable<Picture> Draw(TraitRun run) =>
        new OneAxisPictures(run, new Interactions(run.Scenario, run.Species)).All();

    protected override IEnumerable<Problem?> RangeCautions(Scenario scenario) => scenario.Find("growth") switch
    {
        Value.Formula => [],
        Value.Choice { Name: "saturating" } => [ViableRange.CautionOnSaturating(scenario)],
        _ => base.RangeCautions(scenario),
    };

    private static bool AreMeansGiven(Scenario scenario) =>
        new StartingSpecies(scenario, 1).GivenSpans("mean").Count == StartingSpecies.CountIn(scenario);

    private static IEnumerable<Problem> CheckHoi(Scenario scenario)
    {
        if (scenario.Names("hoi", "gaussian"))
        {
            if (scenario.Number("hoi_width") < 1e-9)
            {
                yield return new("hoi_width", "hoi = \"gaussian\" needs a hoi_width above 0.");
            }

            if (Spreads.AreZero(scenario).Contains(false))
            {
                yield return new(
                    "hoi",
                    "hoi = \"gaussian\" is defined without trait variation only. Set sigma = 0, or use \"overlap\".");
            }
        }

        if (scenario.Names("hoi", "random") && StartingSpecies.CountIn(scenario) > RandomHoi.MostSpecies)
        {
            yield return new("species", $"hoi = \"random\" takes at most {RandomHoi.MostSpecies} species.");
        }

        if (
            scenario.Names("hoi", "density")
            && scenario.Names("reading", "literal")
            && Spreads.AreZero(scenario).Contains(true))
        {
            yield return new("reading", "reading = \"literal\" divides by sigma, so sigma must be above 0.");
        }
    }
}

using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Loci;

/// <summary>
/// Competition in which each trait distribution follows from a finite number of loci, and is free to take any shape.
/// </summary>
internal sealed class FiniteLociModel : Model
{
    private const int MostGridPoints = 1024;

    /// <summary>Species × genotypes × (grid points + genotypes). A run takes 24 bytes for each.</summary>
    private const double MostEntries = 2e7;

    private static readonly Column Clusters = new(
        "clusters",
        ColumnKind.Count,
        "Trait clusters",
        "Groups of survivors whose means are within cluster_gap of a neighbour");
    private static readonly Column GeneticSigma = new(
        "genetic_sigma",
        ColumnKind.Number,
        "Genetic standard deviation",
        "Standard deviation of the genotypic values");

    public override string Name => "finiteLoci";

    public override string Summary => "evo with traits from a finite number of diploid loci";

    public override int Revision => 3;

    internal override string RevisionReason => RevisionReasons.UnitFreeEndings;

    public override IReadOnlyList<string> Citations => [Citation.BarabasDAndrea];

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        TraitParameters.Species with
        {
            Default = 51,
        },
        new("loci", ParameterKind.Count, 25, "Number of loci") { Range = new(1, 200), Label = "Loci" },
        new("inheritance", ParameterKind.Choice, "heterozygous", "How gametes form: as in the authors' code, or as in their text")
        {
            Choices = ["heterozygous", "hypergeometric"],
            Label = "Inheritance",
        },
        new("sigma_e", ParameterKind.PerSpecies, new Value.Uniform(0.01, 0.05), "Environmental standard deviation of the trait")
        {
            Range = new(0, 1e6),
            Label = "Environmental standard deviation",
        },
        new("z_max", ParameterKind.Number, 0.6, "How far above centre the genotype with only plus alleles lies")
        {
            Range = TraitParameters.Width,
        },
        new("background", ParameterKind.Distribution, new Value.Uniform(0, 0.1), "Density of every genotype at the start")
        {
            Range = new(0, 1e6),
        },
        new("density", ParameterKind.PerSpecies, 1, "Density added to one genotype at the start") { Range = new(0, 1e6) },
        TraitParameters.Mean with
        {
            Help = "The genotype nearest this trait gets that density; by default any, with equal chances",
        },
        DrawBy.RowOrName,
        TraitParameters.Omega,
        TraitParameters.Centre with { Help = "Middle of the viable trait range, and of the genotypes" },
        TraitParameters.Theta with
        {
            Help = "Half width θ of the viable trait range",
        },
        .. SolverSettings.Parameters(endTime: 2e4, floor: 1e-8, survivalThreshold: 1e-3),
        new("cluster_gap", ParameterKind.Number, 0.05, "A larger gap between means starts a new cluster") { Range = new(0, 1e6) },
        TraitParameters.NullDraws,
    ];

    public override IReadOnlyList<Column> Measures { get; } =
    [
        CommunityMeasures.Richness,
        CommunityMeasures.Diversity,
        Clusters,
        CommunityMeasures.SpacingCv,
        CommunityMeasures.ClusteringP,
        CommunityMeasures.MinGap,
        CommunityMeasures.Period,
    ];

    public override IReadOnlyList<Column> SpeciesColumns { get; } =
    [
        CommunityMeasures.Density,
        CommunityMeasures.Mean,
        GeneticSigma,
        new("sigma_e", ColumnKind.Number, "Environmental standard deviation", "Environmental standard deviation"),
    ];

    internal override string Methods =>
        "The density of every genotype of every species was integrated under random mating within species, with the "
        + "Dormand-Prince method and, once the system was stiff, the Rosenbrock method Rodas5P. Species whose total density "
        + "fell below the extinction floor were removed.";

    internal override IEnumerable<Problem> Check(Scenario scenario) =>
        StartingSpecies.Check(scenario).ToList() is { Count: > 0 } problems ? problems : CheckSize(scenario);

    internal override bool Draws(Scenario scenario)
    {
        var species = new StartingSpecies(scenario, 1);
        return scenario.Find("background")!.IsRandom()
            || species.IsDrawn("density")
            || species.IsDrawn("sigma_e")
            || (species.IsDrawn("mean") && AddsDensity(scenario));
    }

    internal override string? WhyIdle(Scenario scenario, string name) => name switch
    {
        "mean" when !AddsDensity(scenario) => "density is 0",
        DrawBy.Name when !Draws(scenario) => "nothing is drawn",
        _ => null,
    };

    internal override IEnumerable<Problem> Cautions(Scenario scenario)
    {
        Problem?[] cautions =
            [ViableRange.CautionOnBounded(scenario, "mean"), ViableRange.CautionOnGenotypes(scenario), FloorCaution(scenario)];
        return cautions.OfType<Problem>();
    }

    internal override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        using var workspace = new Workspace();
        var run = new LociRun(workspace, scenario, replicate);
        var states = Recorder(workspace, scenario, run);
        return Conclude(scenario, run, run.Finish(observer: null, states, cancellation), states);
    }

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        using var workspace = new Workspace();
        var run = new LociRun(workspace, scenario, replicate);
        Column[] columns = [CommunityMeasures.Density, CommunityMeasures.Mean, GeneticSigma];
        var recorder = new TrajectoryRecorder(
            workspace,
            run.Dynamics,
            values => run.Present(values).Select(pool => (pool.Name, new[] { pool.Density, pool.Mean, pool.GeneticSigma })));
        var states = Recorder(workspace, scenario, run);
        var end = run.Finish(recorder, states, cancellation);
        var outcome = Conclude(scenario, run, end, states);
        var trajectory = recorder.ToTrajectory([.. columns.Select(column => column.Name)]);
        var (centre, theta) = (scenario.Number("centre"), scenario.Number("theta"));
        return new(
            outcome,
            trajectory,
            [
                .. TrajectoryPictures.Draw(trajectory, outcome, columns),
                LociPictures.Genotypes("start", run.Start, end.Survivors, theta).Shifted(centre, 0),
                LociPictures.Genotypes("end", end.Survivors, end.Survivors, theta).Shifted(centre, 0),
            ]);
    }

    private static bool AddsDensity(Scenario scenario)
    {
        var species = new StartingSpecies(scenario, 1);
        return Enumerable.Range(0, species.Count).Any(i => species.Fixed("density", i) != 0);
    }

    /// <summary>Every species has the background too.</summary>
    private static Problem? FloorCaution(Scenario scenario)
    {
        var background = scenario.Find("background")!.Quantile(0.5, Bounds.NonNegative);
        return StartBelowFloor.CautionOnSpecies(scenario, background * LociRun.SettingIn(scenario).Genotypes);
    }

    private static IEnumerable<Problem> CheckSize(Scenario scenario)
    {
        var species = new StartingSpecies(scenario, 1);
        var setting = LociRun.SettingIn(scenario);
        var (least, most) = species.Extremes("sigma_e");
        var points = setting.Grid(least, most).Points;
        if (points > MostGridPoints)
        {
            yield return new(
                "omega",
                "omega is too small beside z_max and sigma_e: "
                    + $"competition would need {points} grid points, and {MostGridPoints} are the most."
            );
        }
        else if ((double)species.Count * setting.Genotypes * (points + setting.Genotypes) > MostEntries)
        {
            yield return new(
                "loci",
                $"{species.Count} species with {setting.Loci} loci would take over 500 MB. Use fewer of either.");
        }
    }

    private Outcome Conclude(Scenario scenario, LociRun run, (Ending Ending, GenePool[] Survivors) end, StateRecorder? states)
    {
        var (ending, survivors) = end;
        if (ending.Status == RunStatus.Failed)
        {
            return ending.ToOutcome();
        }

        var measures = CommunityMeasures.OfDensities([.. survivors.Select(pool => pool.Density)], ending);
        var resolution = CommunityMeasures.GapResolution(scenario, isRefined: ending.Status == RunStatus.Equilibrium);
        var gaps = CommunityMeasures.Gaps(survivors.Select(pool => pool.Mean), resolution);
        measures[Clusters.Name] = Math.Min(survivors.Length, 1) + gaps.Count(gap => gap > scenario.Number("cluster_gap"));
        CommunityMeasures.AddSpacing(measures, gaps, (int)scenario.Number("null_draws"), run.Species.Stream("null_draws"));
        return RecordTimes.OutcomeOf(ending.WithRemark(CommunityMeasures.RemarkOnGaps(measures)), states) with
        {
            Measures = measures,
            Survivors = [.. survivors.Select(Report)],
        };
    }

    private StateRecorder? Recorder(Workspace workspace, Scenario scenario, LociRun run) =>
        RecordTimes.Recorder(workspace, scenario, run.Dynamics, values =>
            RecordTimes.OfSpecies([.. run.Start.Select(pool => pool.Name)], SpeciesColumns, run.Present(values).Select(Report)));

    private Survivor Report(GenePool pool) =>
        Survivor.From(pool.Name, SpeciesColumns, [pool.Density, pool.Mean, pool.GeneticSigma, pool.EnvironmentalSigma]);
}

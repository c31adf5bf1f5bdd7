using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>What all models of species with normal trait distributions share: the start, the run and the survivors.</summary>
internal abstract class TraitModel : Model
{
    public override IReadOnlyList<Column> SpeciesColumns =>
        [
            CommunityMeasures.Density,
            .. MeanColumns,
            new("sigma", ColumnKind.Number, "Trait standard deviation σ", "Trait standard deviation"),
            new("h2", ColumnKind.Number, "Heritability h²", "Heritability"),
        ];

    internal override string Methods =>
        "Densities and mean traits were integrated with two fifth-order methods: Dormand-Prince until the system turned "
        + "stiff, then the Rosenbrock method Rodas5P with analytic Jacobians. Species that fell below the extinction floor "
        + "were removed. A run ended at an equilibrium once Newton's method "
        + "found one beside the trajectory that was linearly stable and that no rare species could invade, or on a cycle once "
        + "shooting found a periodic orbit with no Floquet multiplier outside the unit circle; "
        + "cycles are reported as averages over one period.";

    /// <summary>One for each trait axis, named as the parameter that gives its start.</summary>
    protected abstract IReadOnlyList<Column> MeanColumns { get; }

    internal override IEnumerable<Problem> Check(Scenario scenario)
    {
        foreach (var problem in StartingSpecies.Check(scenario))
        {
            yield return problem;
        }

        if (scenario.Values.ContainsKey("sigma") && scenario.Values.ContainsKey("variance"))
        {
            yield return new("variance", "sigma and variance say the same thing. Set one of them.");
        }
    }

    /// <summary>Default means lie around the centre, and given ones where they are given.</summary>
    internal override bool IsDefault(Scenario scenario, string name, Value value) =>
        base.IsDefault(scenario, name, value) && (name != "mean" || scenario.Number("centre") == 0);

    internal override bool Draws(Scenario scenario)
    {
        var species = new StartingSpecies(scenario, 1);
        return MeanColumns.Any(column => species.IsDrawn(column.Name))
            || species.IsDrawn("density")
            || Spreads.AreDrawn(scenario)
            || Spreads.AreZero(scenario).Index().Any(spread => !spread.Item && species.Fixed("h2", spread.Index) is null);
    }

    internal override string? WhyIdle(Scenario scenario, string name) => name switch
    {
        "h2" when !Spreads.AreZero(scenario).Contains(false) => "no species has trait variation",
        "evolution_cutoff" when !Evolves(scenario) => "no species evolves",
        DrawBy.Name when !Draws(scenario) => "nothing is drawn",
        _ => null,
    };

    internal override IEnumerable<Problem> Cautions(Scenario scenario) =>
        RangeCautions(scenario).Append(StartBelowFloor.CautionOnSpecies(scenario, added: 0)).OfType<Problem>();

    internal sealed override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        using var workspace = new Workspace();
        return Start(workspace, scenario, replicate).Finish(observer: null, cancellation);
    }

    internal sealed override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        using var workspace = new Workspace();
        var run = Start(workspace, scenario, replicate);
        var recorder = new TrajectoryRecorder(workspace, run.Dynamics, run.Describe);
        var outcome = run.Finish(recorder, cancellation);
        var trajectory = recorder.ToTrajectory(["density", .. MeanColumns.Select(column => column.Name)]);
        var course = TrajectoryPictures.Draw(trajectory, outcome, [CommunityMeasures.Density, .. MeanColumns]);
        return new(outcome, trajectory, [.. course, .. outcome.Status == RunStatus.Failed ? [] : Draw(run)]);
    }

    internal TraitRun Start(Workspace workspace, Scenario scenario, int replicate)
    {
        var species = new StartingSpecies(scenario, replicate);
        var theta = scenario.Number("theta");
        var densities = species.Values("density");
        CentredAxis[] axes =
            [.. MeanColumns.Select(column => new CentredAxis(scenario, species, column.Name, new Value.Uniform(-theta, theta)))];
        var sigmas = Spreads.Sigmas(scenario, species);
        var heritabilities = species.Values("h2");
        var members = Enumerable
            .Range(0, species.Count)
            .Select(
                i => new TraitSpecies(i, densities[i], [.. axes.Select(axis => axis.Offsets[i])], sigmas[i], heritabilities[i]));
        return new TraitRun(workspace, this, scenario, species, [.. members], Terms(scenario, species)) { Axes = axes };
    }

    /// <summary>The measures that depend on where the survivors sit in trait space.</summary>
    internal abstract void MeasurePattern(TraitRun run, double gapResolution, Dictionary<string, double> measures);

    /// <summary>The least width √V of a kernel among species of this variance; infinity if none is known.</summary>
    internal virtual double NarrowestKernel(Scenario scenario, double variance) =>
        Math.Sqrt((scenario.Number("omega") * scenario.Number("omega")) + (4 * variance));

    internal virtual RunMonitor? StopRule(Scenario scenario, TraitDynamics dynamics) => null;

    protected abstract TermFactory Terms(Scenario scenario, StartingSpecies species);

    protected abstract IEnumerable<Picture> Draw(TraitRun run);

    protected virtual IEnumerable<Problem?> RangeCautions(Scenario scenario) =>
        MeanColumns.Select(column => ViableRange.CautionOnBounded(scenario, column.Name));

    private static bool Evolves(Scenario scenario)
    {
        var species = new StartingSpecies(scenario, 1);
        return Spreads.AreZero(scenario).Index().Any(spread => !spread.Item && species.Fixed("h2", spread.Index) != 0);
    }
}

/// <summary>Makes a model's terms for a community of at most <paramref name="capacity"/> species.</summary>
internal delegate Term TermFactory(Workspace workspace, int capacity);

using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>Both consumers and both resources, followed in time.</summary>
internal sealed class ResourceDynamicsModel : ResourceModel
{
    private static readonly string[] ResourceNames = ["resource 1", "resource 2"];
    private static readonly string[] ConsumerNames = ["invader", "resident"];
    private static readonly string[] ConsumerStarts = ["N1_start", "N2_start"];

    public override string Name => "essentialDynamics";

    public override string Summary => "Two consumers of two essential resources, followed in time";

    public override int Revision => 3;

    internal override string RevisionReason => RevisionReasons.UnitFreeEndings;

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        .. Setting,
        new("N1_start", ParameterKind.Number, 0.01, "The invader's density at the start") { Range = new(0, 1e12) },
        new("N2_start", ParameterKind.Number, 0.1, "The resident's density at the start") { Range = new(0, 1e12) },
        new("R1_start", ParameterKind.Number, null, "Resource 1 at the start; by default its supply") { Range = Amount },
        new("R2_start", ParameterKind.Number, null, "Resource 2 at the start; by default its supply") { Range = Amount },
        .. SolverSettings.Parameters(endTime: 1e10, floor: 1e-12, survivalThreshold: 1e-6),
    ];

    public override IReadOnlyList<Column> Measures { get; } =
    [
        OutcomeColumn,
        new("N1", ColumnKind.Number, "Density of the invader", "The invader's density at the end; 0 unless it is a survivor"),
        new("N2", ColumnKind.Number, "Density of the resident", "The same for the resident"),
        new("R1", ColumnKind.Number, "Resource 1", "Resource 1 at the end"),
        new("R2", ColumnKind.Number, "Resource 2", "Resource 2 at the end"),
        CommunityMeasures.Richness,
        CommunityMeasures.Diversity,
        CommunityMeasures.Period,
    ];

    public override IReadOnlyList<Column> SpeciesColumns => [CommunityMeasures.Density];

    internal override string Methods =>
        "Growth was averaged over each consumer's trait distribution, and consumers and resources were integrated with the "
        + "Dormand-Prince method and the Rosenbrock method Rodas5P until they reached a stable equilibrium.";

    internal override IEnumerable<Problem> Cautions(Scenario scenario) =>
        from consumer in ConsumerStarts.Zip(ConsumerNames)
        let density = scenario.Number(consumer.First)
        where StartBelowFloor.Holds(density, scenario.Number("floor"))
        select StartBelowFloor.Caution(
            consumer.First, $"The {consumer.Second}", density, scenario.Number("floor"), isDrawn: false);

    internal override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        using var workspace = new Workspace();
        var dynamics = Dynamics(workspace, scenario);
        return Finish(workspace, scenario, dynamics, observer: null, cancellation);
    }

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        using var workspace = new Workspace();
        var dynamics = Dynamics(workspace, scenario);
        var recorder = new TrajectoryRecorder(workspace, dynamics, Describe);
        var outcome = Finish(workspace, scenario, dynamics, recorder, cancellation);
        var trajectory = recorder.ToTrajectory([CommunityMeasures.Density.Name]);
        var pictures = new ResourcePictures(scenario);
        return new(
            outcome,
            trajectory,
            [.. ResourcePictures.OverTime(trajectory), pictures.Isoclines(trajectory)]);
    }

    internal static ResourceDynamics Dynamics(Workspace workspace, Scenario scenario) =>
        new(workspace, ChemostatIn(scenario), [ConsumerIn(scenario, '1'), ConsumerIn(scenario, '2')],
            SolverSettings.From(scenario));

    internal static double[] StartValues(Scenario scenario)
    {
        double Resource(int number) =>
            scenario.Number(scenario.Find($"R{number}_start") is null ? $"S{number}" : $"R{number}_start");
        return [Resource(1), Resource(2), .. ConsumerStarts.Select(scenario.Number)];
    }

    private static IEnumerable<(string Name, double[] Values)> Describe(double[] values) =>
        ResourceNames.Concat(ConsumerNames).Zip(values, (name, amount) => (name, new[] { amount }))
            .Where(part => part.Item2[0] > 0);

    private Outcome Finish(
        Workspace workspace, Scenario scenario, ResourceDynamics dynamics, Observer? observer, CancellationToken cancellation)
    {
        var states = RecordTimes.Recorder(workspace, scenario, dynamics, values => RecordTimes.OfSpecies(
            [.. ResourceNames, .. ConsumerNames],
            SpeciesColumns,
            Describe(values).Select(part => Survivor.From(part.Name, SpeciesColumns, part.Values))));
        var ending = new Simulator(workspace, dynamics, cancellation).Run(StartValues(scenario), observer, states);
        if (ending.Status == RunStatus.Failed)
        {
            return ending.ToOutcome();
        }

        var survivors = ending.Values[ResourceDynamics.Resources..]
            .Select((density, consumer) => (Consumer: consumer, Density: density))
            .Where(entry => entry.Density > scenario.Number("survival_threshold"))
            .ToArray();
        var measures = CommunityMeasures.OfDensities([.. survivors.Select(entry => entry.Density)], ending);
        (measures["R1"], measures["R2"]) = (ending.Values[0], ending.Values[1]);
        measures["N1"] = survivors.Where(entry => entry.Consumer == 0).Sum(entry => entry.Density);
        measures["N2"] = survivors.Where(entry => entry.Consumer == 1).Sum(entry => entry.Density);
        measures[OutcomeColumn.Name] = Verdict(measures["N1"] > 0, measures["N2"] > 0);
        ending = ending.WithRemark(StartBelowFloor.Remark(ConsumerStarts.Select(scenario.Number), scenario.Number("floor")));
        return RecordTimes.OutcomeOf(ending, states) with
        {
            Measures = measures,
            Survivors =
            [
                .. survivors.Select(entry => Survivor.From(ConsumerNames[entry.Consumer], SpeciesColumns, [entry.Density])),
            ],
        };
    }
}

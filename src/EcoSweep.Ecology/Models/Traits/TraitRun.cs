using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>One replicate of a trait model, from its starting species to its outcome.</summary>
internal sealed class TraitRun
{
    private const double NegligibleDensity = 1e-19;

    private readonly Workspace _workspace;
    private readonly TraitModel _model;
    private readonly TermFactory _terms;
    private readonly SolverSettings _settings;

    public TraitRun(
        Workspace workspace,
        TraitModel model,
        Scenario scenario,
        StartingSpecies species,
        TraitSpecies[] start,
        TermFactory terms)
    {
        (_workspace, _model, _terms, _settings) = (workspace, model, terms, SolverSettings.From(scenario));
        (Scenario, Species, Start) = (scenario, species, start);

        // With neighbours in one vector, kernels can pass over whole vectors that lie on their flat parts.
        var community = new Community(workspace, start[0].Means.Length, start.OrderBy(member => member.Mean))
        {
            Negligible = NegligibleDensity,
        };
        var scales = new TraitScales(
            scenario.Number("allee"),
            scenario.Number("evolution_cutoff"),
            scenario.Number("theta") / 5,
            model.NarrowestKernel(scenario, start.Min(member => member.Sigma * member.Sigma)));
        Dynamics = new TraitDynamics(
            workspace,
            new FitnessField(workspace, community, terms(workspace, start.Length)),
            scales,
            _settings);
    }

    public Scenario Scenario { get; }

    public StartingSpecies Species { get; }

    public IReadOnlyList<TraitSpecies> Start { get; }

    /// <summary>The means of <see cref="TraitSpecies"/> are offsets on these.</summary>
    public required IReadOnlyList<CentredAxis> Axes { get; init; }

    /// <summary>Known once the run has finished.</summary>
    public IReadOnlyList<TraitSpecies> Survivors { get; private set; } = [];

    public TraitDynamics Dynamics { get; }

    public Outcome Finish(Observer? observer, CancellationToken cancellation)
    {
        var recorder = RecordTimes.Recorder(_workspace, Scenario, Dynamics, values => RecordTimes.OfSpecies(
            [.. Start.Select(species => Species.Name(species.Index))],
            _model.SpeciesColumns,
            Dynamics.SpeciesIn(values).Select(Report)));
        var simulator = new Simulator(_workspace, Dynamics, cancellation) { StopRule = _model.StopRule(Scenario, Dynamics) };
        var ending = simulator.Run(Dynamics.StartValues, observer, recorder);
        if (ending.Status == RunStatus.Failed)
        {
            return ending.ToOutcome() with { Message = Dynamics.Field.Caution ?? ending.Message };
        }

        Survivors = [.. Dynamics.SpeciesIn(ending.Values).Where(species => species.Density > _settings.SurvivalThreshold)];
        var measures = CommunityMeasures.OfDensities([.. Survivors.Select(species => species.Density)], ending);
        var areMeansRefined = ending.Status == RunStatus.Equilibrium || Dynamics.Kinds == 1;
        _model.MeasurePattern(this, CommunityMeasures.GapResolution(Scenario, areMeansRefined), measures);
        var survivors = Evaluate(_workspace, Survivors);
        StabilityMeasures.Add(measures, survivors, ending);
        ending = ending
            .WithRemark(StartBelowFloor.Remark(Start.Select(species => species.Density), _settings.Floor))
            .WithRemark(Dynamics.Field.Caution ?? survivors.Caution)
            .WithRemark(CommunityMeasures.RemarkOnGaps(measures))
            .WithRemark(StabilityMeasures.Remark(measures));
        return RecordTimes.OutcomeOf(ending, recorder) with { Measures = measures, Survivors = [.. Survivors.Select(Report)] };
    }

    /// <summary>Growth, selection and their derivatives in another community under this run's terms.</summary>
    public FitnessField Evaluate(Workspace workspace, IReadOnlyList<TraitSpecies> members) =>
        FitnessField.Evaluated(workspace, Dynamics.Community.Axes, members, _terms);

    /// <summary>Each present species' name, density and means, from the value in each slot.</summary>
    public IEnumerable<(string Species, double[] Values)> Describe(double[] values) => Dynamics.SpeciesIn(values)
        .Select(species => (Species.Name(species.Index), (double[])[species.Density, .. Traits(species)]));

    private Survivor Report(TraitSpecies species) => Survivor.From(
        Species.Name(species.Index),
        _model.SpeciesColumns,
        [species.Density, .. Traits(species), species.Sigma, species.Heritability]);

    private IEnumerable<double> Traits(TraitSpecies species) =>
        Axes.Zip(species.Means, (axis, offset) => axis.TraitOf(species.Index, offset));
}

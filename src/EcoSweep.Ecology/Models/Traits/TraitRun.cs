using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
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

    public Outcome Finish(Action<StiffIntegrator>? observer, CancellationToken cancellation)
    {
        var recorder = RecordTimes.Recorder(_workspace, Scenario, Dynamics, natural => RecordTimes.OfSpecies(
            [.. Start.Select(species => Species.Name(species.Index))], _model.SpeciesColumns, Present(natural).Select(Report)));
        var settler = new Settler(_workspace, Dynamics, _settings)
        {
            Recorder = recorder,
            Observer = observer,
            StopRule = () => _model.StopRule(Scenario, Dynamics.Community),
        };
        var ending = settler.Run(cancellation);
        if (ending.Status == RunStatus.Failed)
        {
            return ending.ToOutcome() with { Message = Dynamics.Field.Caution ?? ending.Message };
        }

        Survivors = [.. Present(ending.Natural).Where(species => species.Density > _settings.SurvivalThreshold)];
        var measures = CommunityMeasures.OfDensities([.. Survivors.Select(species => species.Density)], ending);
        var areMeansRefined = ending.Status == RunStatus.Equilibrium || Dynamics.Kinds == 1;
        _model.MeasurePattern(this, CommunityMeasures.GapResolution(Scenario, areMeansRefined), measures);
        var survivors = Evaluate(_workspace, Survivors);
        var rare = Present(ending.Natural)
            .Where(species => species.Density > NegligibleDensity && species.Density <= _settings.SurvivalThreshold)
            .ToArray();
        StabilityMeasures.Add(measures, survivors, rare.Length > 0 ? Evaluate(_workspace, [.. Survivors, .. rare]) : survivors);
        ending = ending
            .WithRemark(StartBelowFloor.Remark(Start.Select(species => species.Density), _settings.Floor))
            .WithRemark(Dynamics.Field.Caution ?? survivors.Caution)
            .WithRemark(CommunityMeasures.RemarkOnGaps(measures))
            .WithRemark(StabilityMeasures.Remark(measures));
        return ending.ToOutcome(recorder) with { Measures = measures, Survivors = [.. Survivors.Select(Report)] };
    }

    /// <summary>Growth, selection and their derivatives in another community under this run's terms.</summary>
    public FitnessField Evaluate(Workspace workspace, IReadOnlyList<TraitSpecies> members) =>
        FitnessField.Evaluated(workspace, Dynamics.Community.Axes, members, _terms);

    /// <summary>Each present species' name, density and means, from natural values.</summary>
    public IEnumerable<(string Species, double[] Values)> Describe(double[] natural) =>
        Present(natural).Select(species => (Species.Name(species.Index), (double[])[species.Density, .. Traits(species)]));

    private Survivor Report(TraitSpecies species) => Survivor.From(
        Species.Name(species.Index),
        _model.SpeciesColumns,
        [species.Density, .. Traits(species), species.Sigma, species.Heritability]);

    private IEnumerable<double> Traits(TraitSpecies species) =>
        Axes.Zip(species.Means, (axis, offset) => axis.TraitOf(species.Index, offset));

    private IEnumerable<TraitSpecies> Present(double[] natural)
    {
        var members = Dynamics.Community.Members;
        return members
            .Select(
                (member, i) =>
                    member with
                    {
                        Density = natural[i],
                        Means =
                        [
                            .. member.Means.Select(
                                (mean, axis) =>
                                    Dynamics.Kinds > 1 && member.Heritability * member.Sigma > 0
                                        ? natural[((1 + axis) * members.Count) + i]
                                        : mean),
                        ],
                    })
            .OrderBy(member => member.Index);
    }
}

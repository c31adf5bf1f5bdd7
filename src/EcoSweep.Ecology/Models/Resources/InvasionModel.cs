using EcoSweep.Ecology.Inspecting;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>Can each consumer grow on the resources that the other leaves?</summary>
internal sealed class InvasionModel : ResourceModel
{
    public override string Name => "essential";

    public override string Summary =>
        "Two consumers of two essential resources: mutual invasion, and the best amount of variation";

    public override int Revision => 2;

    internal override string RevisionReason => RevisionReasons.OwnArctangent;

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        .. Setting,
        new(
            "delta_search",
            ParameterKind.Choice,
            "none",
            "report finds the invader's best delta and window; optimal also uses that delta for delta1")
        {
            Choices = ["none", "report", "optimal"],
        },
        new("delta_limit", ParameterKind.Number, 10, "The largest delta searched") { Range = new(1e-6, 1e4) },
    ];

    public override IReadOnlyList<Column> Measures { get; } =
    [
        OutcomeColumn,
        new("I1", ColumnKind.Number, "Invasion rate of the invader", "The invader's growth on what the resident leaves"),
        new("I2", ColumnKind.Number, "Invasion rate of the resident", "The resident's growth on what the invader leaves"),
        .. Alone(1, "invader"),
        .. Alone(2, "resident"),
        new("delta_opt", ColumnKind.Number, "Optimal δ", "The smallest delta1 that maximises I1"),
        new("I_opt", ColumnKind.Number, "Best invasion rate", "I1 at that delta"),
        new("delta_min", ColumnKind.Number, "Least δ needed to invade", "Lower end of the range of delta1 with I1 > 0"),
        new("delta_max", ColumnKind.Number, "Greatest δ that invades", "Its upper end, at most delta_limit"),
    ];

    internal override string Methods =>
        "Growth was averaged over each consumer's trait distribution, and its equilibrium alone was found by root finding. The "
        + "outcome follows from the signs of the two invasion rates at those equilibria.";

    internal override bool Uses(Scenario scenario, string name) =>
        name switch
        {
            "delta_limit" => !scenario.Names("delta_search", "none"),
            "delta1" => !scenario.Names("delta_search", "optimal"),
            _ => base.Uses(scenario, name),
        };

    internal override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        var (chemostat, invader, resident) = (ChemostatIn(scenario), ConsumerIn(scenario, '1'), ConsumerIn(scenario, '2'));
        var withResident = chemostat.Alone(resident);
        Dictionary<string, double> measures = [];
        if (!scenario.Names("delta_search", "none"))
        {
            var search = VariationSearch.Over(
                delta => withResident.InvasionRate(invader with { Delta = delta }),
                scenario.Number("delta_limit"),
                1e-13 * invader.Death);
            (measures["delta_opt"], measures["I_opt"], measures["delta_min"], measures["delta_max"]) = search;
            invader = scenario.Names("delta_search", "optimal") ? invader with { Delta = search.Optimal } : invader;
        }

        var withInvader = chemostat.Alone(invader);
        (measures["N1_alone"], measures["R1_with1"], measures["R2_with1"]) = withInvader;
        (measures["N2_alone"], measures["R1_with2"], measures["R2_with2"]) = withResident;
        var (rate1, rate2) = (measures["I1"], measures["I2"]) = (
            withResident.InvasionRate(invader),
            withInvader.InvasionRate(resident));
        measures[OutcomeColumn.Name] =
            withInvader.Density > 0 && withResident.Density > 0
                ? Verdict(rate1 > 0, rate2 > 0, isPriority: true)
                : Verdict(withInvader.Density > 0, withResident.Density > 0);
        return new(RunStatus.Equilibrium) { Measures = measures };
    }

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        var outcome = Run(scenario, replicate, cancellation);
        var used = scenario.Names("delta_search", "optimal") ? scenario.With("delta1", outcome.Measures["delta_opt"]) : scenario;
        var pictures = new ResourcePictures(used);
        return new(
            outcome,
            new([], []),
            [pictures.Isoclines(path: null), pictures.InvasionOverVariation(scenario.Number("delta_limit"))]);
    }

    private static Column[] Alone(int number, string role) =>
        [
            new($"N{number}_alone", ColumnKind.Number, $"Density of the {role} alone", $"The {role}'s equilibrium density alone"),
            new($"R1_with{number}", ColumnKind.Number, $"Resource 1 left by the {role}", "Resource 1 at that equilibrium"),
            new($"R2_with{number}", ColumnKind.Number, $"Resource 2 left by the {role}", "Resource 2 at that equilibrium"),
        ];
}

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>What both models of two consumers on two essential resources share (Holdridge and Vasseur 2022).</summary>
internal abstract class ResourceModel : Model
{
    protected static Bounds Amount { get; } = new(1e-12, 1e12);

    protected static Column OutcomeColumn { get; } =
        new("outcome", ColumnKind.Category, "Outcome", "Who persists")
        {
            Categories = ["coexist", "invader_wins", "resident_wins", "priority", "neither"],
        };

    protected static IReadOnlyList<Parameter> Setting { get; } =
    [
        .. ConsumerParameters(1, "invader", "₁", yield1: 0.5, yield2: 1),
        .. ConsumerParameters(2, "resident", "₂", yield1: 1, yield2: 0.5),
        new("map", ParameterKind.Choice, "arctan", "How the trait sets the preference")
        {
            Choices = [.. TraitMap.All.Select(map => map.Name)],
            Label = "Trait map",
        },
        new(
            "distribution",
            ParameterKind.Choice,
            "uniform",
            "Of the trait over its range; normal has a standard deviation of delta / 3")
        {
            Choices = ["uniform", "normal"],
            Label = "Trait distribution",
        },
        new("S1", ParameterKind.Number, 1, "Supply of resource 1") { Range = Amount, Label = "Supply of resource 1" },
        new("S2", ParameterKind.Number, 1, "Supply of resource 2") { Range = Amount, Label = "Supply of resource 2" },
        new("D", ParameterKind.Number, 0.1, "Rate at which resources are renewed") { Range = Amount, Label = "Dilution rate" },
    ];

    public override IReadOnlyList<string> Citations => [Citation.HoldridgeVasseur];

    internal sealed override bool Draws(Scenario scenario) => false;

    internal override string? WhyIdle(Scenario scenario, string name) =>
        name is "map" or "distribution" && scenario.Number("delta1") == 0 && scenario.Number("delta2") == 0
            && !scenario.Names("delta_search", "report", "optimal")
            ? "neither consumer has trait variation"
            : null;

    internal static Chemostat ChemostatIn(Scenario scenario) =>
        new(scenario.Number("S1"), scenario.Number("S2"), scenario.Number("D"));

    /// <summary>Consumer 1 is the invader, and 2 the resident.</summary>
    internal static Consumer ConsumerIn(Scenario scenario, char number) =>
        new(
            TraitMap.All.First(map => scenario.Names("map", map.Name)),
            scenario.Names("distribution", "normal"),
            scenario.Number($"u{number}"),
            scenario.Number($"delta{number}"),
            scenario.Number($"y1{number}"),
            scenario.Number($"y2{number}"),
            scenario.Number($"d{number}"));

    /// <summary>The index in <see cref="OutcomeColumn"/>, given who prevails and what to call it when nobody does.</summary>
    protected static double Verdict(bool invader, bool resident, bool isPriority = false) =>
        invader ? (resident ? 0 : 1)
        : resident ? 2
        : isPriority ? 3
        : 4;

    private static Parameter[] ConsumerParameters(int number, string role, string subscript, double yield1, double yield2) =>
        [
            new(
                $"u{number}",
                ParameterKind.Number,
                0.5,
                $"The {role}'s preference for resource 1, at the middle of its trait range")
            {
                Range = new(0, 1, ExcludesMinimum: true, ExcludesMaximum: true),
                Label = $"Preference of the {role}, u{subscript}",
            },
            new($"delta{number}", ParameterKind.Number, 0, $"Half of the {role}'s trait range")
            {
                Range = new(0, 1e4),
                Label = $"Variation of the {role}, δ{subscript}",
            },
            new($"y1{number}", ParameterKind.Number, yield1, $"The {role}'s yield on resource 1") { Range = Amount },
            new($"y2{number}", ParameterKind.Number, yield2, $"The {role}'s yield on resource 2") { Range = Amount },
            new($"d{number}", ParameterKind.Number, 0.1, $"The {role}'s death rate") { Range = Amount },
        ];
}

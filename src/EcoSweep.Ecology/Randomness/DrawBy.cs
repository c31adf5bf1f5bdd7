namespace EcoSweep.Ecology.Randomness;

/// <summary>The parameter <c>draw_by</c>: what a species' random draws belong to.</summary>
internal static class DrawBy
{
    public const string Name = "draw_by";

    public static Parameter RowOrName { get; } =
        new(Name, ParameterKind.Choice, "row", "Whether a species' random draws follow its row in the table, or its name")
        {
            Choices = ["row", "name"],
            YieldsItsName = true,
        };

    /// <summary>For model files.</summary>
    public static Parameter NameOnly { get; } = RowOrName with
    {
        Default = "name",
        Choices = ["name"],
        Help = "Random draws follow the members' names",
    };

    public static bool IsByRow(Scenario scenario) => scenario.Names(Name, "row");
}

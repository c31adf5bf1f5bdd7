namespace EcoSweep.Ecology;

/// <summary>The values that a parameter takes.</summary>
public enum ParameterKind
{
    /// <summary>One number.</summary>
    Number,

    /// <summary>One whole number.</summary>
    Count,

    /// <summary>One of <see cref="Parameter.Choices"/>, or a formula where the parameter takes one.</summary>
    Choice,

    /// <summary>True or false.</summary>
    Flag,

    /// <summary>A number for each species: a constant, a list, evenly spaced or drawn. A species table can give it.</summary>
    PerSpecies,

    /// <summary>A constant or a distribution, from which the model draws as many numbers as it needs.</summary>
    Distribution,

    /// <summary>A number for each combination of members: a constant, drawn, or a <see cref="Value.Array"/>.</summary>
    Array,

    /// <summary>One time, or a list of them.</summary>
    Times,

    /// <summary>One name of the model's, or <see cref="Value.NameList"/>.</summary>
    Names,
}

/// <summary>An input of a model, declared once. Validation, help and docs follow from it.</summary>
public sealed record Parameter
{
    internal Parameter(string name, ParameterKind kind, Value? defaultValue, string help) =>
        (Name, Kind, Default, Help, Label) = (name, kind, defaultValue, help, name);

    /// <summary>The key in a campaign file.</summary>
    public string Name { get; }

    /// <summary>The values it takes.</summary>
    public ParameterKind Kind { get; }

    /// <summary>The default, or null where it follows from other parameters as <see cref="Help"/> says.</summary>
    public Value? Default { get; internal init; }

    /// <summary>One line of help.</summary>
    public string Help { get; internal init; }

    /// <summary>The range of its numbers.</summary>
    public Bounds Range { get; internal init; } = Bounds.Any;

    /// <summary>The names that a <see cref="ParameterKind.Choice"/> takes.</summary>
    public IReadOnlyList<string> Choices { get; internal init; } = [];

    /// <summary>The phenotypes that a formula for it may name; empty when it takes no formula.</summary>
    public IReadOnlyList<string> FormulaVariables { get; internal init; } = [];

    /// <summary>In a model from equations, the set of each of its indices.</summary>
    internal IReadOnlyList<string> Sets { get; init; } = [];

    /// <summary>The names that its declaration gives those indices.</summary>
    internal IReadOnlyList<string> Indices { get; init; } = [];

    /// <summary>Whether it is the start of a state of such a model.</summary>
    internal bool IsStart { get; init; }

    /// <summary>Whether it is a set of a model from equations, which takes a size or <see cref="Value.Members"/>.</summary>
    internal bool IsSet { get; init; }

    /// <summary>The parameter that says the same in another way, as variance does for sigma.</summary>
    internal string? Alternative { get; init; }

    /// <summary>
    /// Whether it is newer than its model. Users' constants and labels that had its name, or one like it, then keep working.
    /// </summary>
    internal bool YieldsItsName { get; init; }

    /// <summary>What a figure's axis calls it.</summary>
    internal string Label { get; init; }

    /// <summary>Whether the table of a set's members can give it.</summary>
    internal bool IsColumnOf(string set) => Kind == ParameterKind.PerSpecies && (Sets is [var own] ? own : "species") == set;
}

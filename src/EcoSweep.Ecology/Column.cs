namespace EcoSweep.Ecology;

/// <summary>How to read the numbers of a result column. NaN always means that there is no value.</summary>
public enum ColumnKind
{
    /// <summary>A real number.</summary>
    Number,

    /// <summary>A whole number.</summary>
    Count,

    /// <summary>1 for true, 0 for false.</summary>
    Flag,

    /// <summary>An index into <see cref="Column.Categories"/>.</summary>
    Category,
}

/// <summary>A result of a model, declared once. Tables, summaries and figures follow from it.</summary>
public sealed record Column
{
    internal Column(string name, ColumnKind kind, string label, string help) =>
        (Name, Kind, Label, Help) = (name, kind, label, help);

    /// <summary>The header in the result tables.</summary>
    public string Name { get; }

    /// <summary>How to read its numbers.</summary>
    public ColumnKind Kind { get; }

    /// <summary>One line of help.</summary>
    public string Help { get; }

    /// <summary>The names behind the numbers of a <see cref="ColumnKind.Category"/>.</summary>
    public IReadOnlyList<string> Categories { get; internal init; } = [];

    /// <summary>What a figure's axis calls it.</summary>
    internal string Label { get; }

    /// <summary>Whether it is a number that is 0 or 1, unless a run has averaged it.</summary>
    internal bool IsYesOrNo { get; init; }
}

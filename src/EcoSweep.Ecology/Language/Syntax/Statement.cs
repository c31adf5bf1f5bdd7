using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

internal enum StatementKind
{
    Set,
    Parameter,
    Density,
    Resource,
    Variable,
    Helper,
    Rate,
    Measure,
    Peaks,
    Stage,
    Event,
    Random,
    Noise,
    Requirement,

    // The formulas of an event, a stage or a draw.
    EventTime,
    Condition,
    EventRate,
    StagePlan,
    Change,
    Argument,
}

/// <summary>One statement of a model. Columns count from the start of its text. A rate has the name of its state.</summary>
internal sealed class Statement(StatementKind kind, Expression.Symbol name, StatementText text)
{
    public StatementKind Kind => kind;

    public string Name => name.Name;

    public StatementText Text => text;

    /// <summary>Its comment, or else its name.</summary>
    public string Label => text.Comment == "" ? Name : text.Comment;

    public TextPlace Place => text.PlaceOf(name.Column);

    /// <summary>Those in its square brackets; of a set, those that it declares.</summary>
    public IReadOnlyList<Expression.Symbol> Indices { get; init; } = [];

    public IReadOnlyList<Expression.Symbol> Arguments { get; init; } = [];

    /// <summary>Null for a set, a draw, an input without a default, or after a mistake.</summary>
    public Expression? Body { get; init; }

    /// <summary>Of an event, which has its keyword as its name.</summary>
    public EventParts? Event { get; init; }

    public StageParts? Stage { get; init; }

    public DrawParts? Draw { get; init; }

    /// <summary>Of a set, whether its first member follows its last.</summary>
    public bool IsRing { get; init; }

    /// <summary>Of a rate, whether it gives the value one generation later.</summary>
    public bool IsNext { get; init; }

    /// <summary>Of a helper, whether it is the unknown that makes its body 0.</summary>
    public bool IsSolved { get; init; }

    /// <summary>Where the search for such an unknown starts, if it is not linear.</summary>
    public Expression? Guess { get; init; }

    /// <summary>Its body and any guess, or else the arguments of its distribution.</summary>
    public Expression[] Formulas => Body is null ? Draw?.Distribution.Arguments ?? [] : Guess is null ? [Body] : [Body, Guess];

    /// <summary>Its name with its indices, as in N[i, k].</summary>
    public string Head => Indices is [] ? Name : $"{Name}[{string.Join(", ", Indices.Select(index => index.Name))}]";

    /// <summary>Whether only its name could be read, so that its uses cannot be checked.</summary>
    public bool IsUnreadable { get; init; }

    public bool IsState => IsAmount || kind == StatementKind.Variable;

    /// <summary>Whether it is a state that is never below 0.</summary>
    public bool IsAmount => kind is StatementKind.Density or StatementKind.Resource;

    /// <summary>Whether a campaign can give its values.</summary>
    public bool IsInput => IsState || kind == StatementKind.Parameter;

    /// <summary>A statement for one formula within this one.</summary>
    public Statement WithFormula(StatementKind role, Expression formula, Expression.Symbol[] indices) =>
        new(role, name, text) { Body = formula, Indices = indices };

    public ModelMistake MistakeAt(int column, string message) => new(text.PlaceOf(column), message);
}

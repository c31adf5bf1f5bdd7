namespace EcoSweep.Ecology;

/// <summary>A reason why a scenario cannot run.</summary>
/// <param name="Parameter">The parameter to change.</param>
/// <param name="Message">What is wrong with it, and the fix.</param>
public sealed record Problem(string Parameter, string Message)
{
    /// <summary>Where in a formula the mistake is, counted from 1.</summary>
    public int? FormulaColumn { get; internal init; }

    /// <summary>A word that was not understood, and the words that would have been.</summary>
    internal (string Given, IReadOnlyList<string> Known)? Misspelling { get; init; }

    /// <summary>Whether something was not given, which may only mean that it could not be read.</summary>
    internal bool IsOmission { get; init; }

    /// <summary>Whether the value is of another kind than the parameter takes, as a list for a number.</summary>
    internal bool IsWrongKind { get; init; }

    /// <summary>The row of the species table that is wrong, counted from 0.</summary>
    internal int? SpeciesRow { get; init; }
}

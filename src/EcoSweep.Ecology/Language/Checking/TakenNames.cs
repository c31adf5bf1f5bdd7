using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>
/// The names that a model cannot have. No list here grows: a later setting or column must yield to a model's own.
/// </summary>
internal static class TakenNames
{
    private static readonly string[] LanguageWords = [Vocabulary.Time, "pi", "and", "or", "not"];

    private static readonly string[] Settings =
        ["model", "average_from", "draw_by", "floor", "survival_threshold", "end_time", "rtol", "max_steps", "record_times"];

    private static readonly string[] InRuns = ["run", "replicate", "status", "time", "message", "confirmed"];
    private static readonly string[] InRunsWithStates = ["richness", "diversity", "period", "leading_eigenvalue"];
    private static readonly string[] InSpecies = ["run", "species", "variable", "density"];
    private static readonly string[] InStates = ["run", "time", "variable", "value"];

    /// <summary>Null if anything may have that name.</summary>
    public static string? WhyNot(string name) => name switch
    {
        { Length: > ModelLimits.NameLength } => $"A name may have at most {ModelLimits.NameLength} characters.",
        _ when LanguageWords.Contains(name) => WordOfLanguage(name),
        _ when Settings.Contains(name) => $"{name} is a setting of the solver. Choose another name.",
        _ => null,
    };

    /// <summary>Null if the statement may have its name.</summary>
    public static string? WhyNot(Statement statement, ModelSource source)
    {
        var name = statement.Name;
        var isFunction = statement is { Indices: [], Arguments: [_, ..] } or { Kind: StatementKind.Stage };
        var hasStates = source.Statements.Any(each => each.IsState);
        var table = statement switch
        {
            { Kind: StatementKind.Measure, Indices: [] }
                when InRuns.Contains(name) || (hasStates && InRunsWithStates.Contains(name)) => "runs.csv",
            { Kind: StatementKind.Variable or StatementKind.Measure, Indices: [_] } when InSpecies.Contains(name) =>
                "species.csv",
            { Kind: StatementKind.Set } when InStates.Contains(name) => "states.csv",
            _ => null,
        };
        return isFunction && Vocabulary.ReservedFunctions.Contains(name) ? WordOfLanguage(name)
            : table is null ? WhyNot(name)
            : $"{name} is a column of the results, in {table}, where this would have one too. Choose another name.";
    }

    private static string WordOfLanguage(string name) => $"{name} is a word of the language. Choose another name.";
}

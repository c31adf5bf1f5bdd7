using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>What follows a stage's name, as in stage NAME[k] from ORIGIN in turn for DURATION: CHANGE.</summary>
internal sealed record StageParts(Reference? Origin, bool IsInTurn, Expression? Duration, Arrow[] Change);

/// <summary>Cuts a stage into its clauses, which may stand in any order.</summary>
internal sealed partial class StageParser(StatementText text, FormulaReader reader)
{
    private const string In = "in", For = "for";

    private StageParts _parts = new(Origin: null, IsInTurn: false, Duration: null, Change: []);

    /// <returns>Null after a mistake.</returns>
    public Statement? Parse(Expression.Symbol name)
    {
        var colon = text.Code.IndexOf(':');
        var end = colon < 0 ? text.Code.Length : colon;
        if (text.Code.AsSpan(0, end).Contains(Arrow.Sign, StringComparison.Ordinal))
        {
            reader.Report(name.Column, $"A stage needs a colon before its change, as in stage {name.Name}: N -> N / 2");
            return null;
        }

        var firstClause = NextClause(name.Column - 1, end);
        var indices = reader.ReadIndices(name, firstClause);
        if (indices is null)
        {
            reader.Report(name.Column, Usage);
        }

        var hasClauses = indices is not null && TryReadClauses(firstClause, end);
        var change = colon < 0 ? [] : new ChangeParser(text, reader).Parse(colon);
        return hasClauses && change is not null
            ? new(StatementKind.Stage, name, text) { Indices = indices!, Stage = _parts with { Change = change } }
            : null;
    }

    private int NextClause(int start, int end) => reader.FindWordAfterFormula(start, end, Vocabulary.From, In, For);

    private static string Usage =>
        "After a stage's name and indices may stand from STAGE, in turn and for TIME, each once, and then a colon and a change.";

    private bool TryReadClauses(int start, int end)
    {
        while (start < end)
        {
            var word = Word().Match(text.Code, start).Value;
            var next = NextClause(start + word.Length, end);
            if (ReadClause(word, start + word.Length, next) is not { } parts)
            {
                return false;
            }

            (_parts, start) = (parts, next);
        }

        return true;
    }

    private StageParts? ReadClause(string word, int start, int end)
    {
        switch (word)
        {
            case In when !_parts.IsInTurn && text.Code[start..end].Trim() == "turn":
                return _parts with { IsInTurn = true };
            case For when _parts.Duration is null:
                return reader.Read(start, end) is { } duration ? _parts with { Duration = duration } : null;
            case Vocabulary.From when _parts.Origin is null:
                var origin = reader.Read(start, end);
                if (origin is Expression.Symbol or Expression.Indexed { Arguments: null })
                {
                    return _parts with { Origin = Reference.Of(origin) };
                }

                if (origin is not null)
                {
                    reader.Report(start + 1, "After from stands start or an earlier stage. For a length of time, write for.");
                }

                return null;
            default:
                reader.Report(start - word.Length + 1, Usage);
                return null;
        }
    }

    [GeneratedRegex(@"\G\p{L}+")]
    private static partial Regex Word();
}

using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>The formulas of an event, as in every TRIGGER from FROM: TARGET -> VALUE, TARGET -> VALUE.</summary>
internal sealed record EventParts(Expression Trigger, Expression? From, (Expression Target, Expression Value)[] Change);

/// <summary>Cuts an event into its formulas.</summary>
internal sealed partial class EventParser(StatementText text, FormulaReader reader)
{
    private const string Arrow = "->";

    /// <summary>The word that begins an event, if this is one. No formula holds a colon or an arrow.</summary>
    public static Expression.Symbol? KeywordOf(StatementText text) =>
        Keyword().Match(text.Code) is { Success: true } match && (text.Code.Contains(':') || text.Code.Contains(Arrow))
            ? new(match.Groups["word"].Value, match.Groups["word"].Index + 1)
            : null;

    /// <returns>Null after a mistake.</returns>
    public EventParts? Parse(Expression.Symbol keyword)
    {
        var start = keyword.Column - 1 + keyword.Name.Length;
        var colon = text.Code.IndexOf(':');
        if (colon < 0)
        {
            reader.Report(keyword.Column, $"An event needs a colon before its change, as in {Example(keyword.Name)}");
            return null;
        }

        var from = keyword.Name == Vocabulary.Every ? FindFrom(start, colon) : null;
        var trigger = reader.Read(start, from?.Index ?? colon);
        var first = from is null ? null : reader.Read(from.Index + from.Length, colon);
        int[] ends = [colon, .. Enumerable.Range(colon, text.Code.Length - colon).Where(IsSeparator), text.Code.Length];
        var change = ends.Zip(ends[1..], (before, end) => ReadAssignment(before + 1, end)).ToList();
        return trigger is null || (from is not null && first is null) || change.Contains(null)
            ? null
            : new(trigger, first, [.. change.Select(assignment => assignment!.Value)]);
    }

    private static string Example(string keyword) =>
        keyword == Vocabulary.When ? "when N > 1: N -> N / 2" : $"{keyword} 10: N -> N / 2";

    /// <summary>Where a value belongs, the word is a name of the model's.</summary>
    private Group? FindFrom(int start, int end) => FromAfterValue().Matches(text.Code[..end])
        .Where(match => match.Index >= start)
        .Select(match => match.Groups["word"])
        .FirstOrDefault(word => IsOutsideBrackets(word.Index));

    private bool IsSeparator(int at) => text.Code[at] == ',' && IsOutsideBrackets(at);

    private bool IsOutsideBrackets(int at)
    {
        var before = text.Code.AsSpan(0, at);
        return before.CountAny('(', '[') <= before.CountAny(')', ']');
    }

    private (Expression Target, Expression Value)? ReadAssignment(int start, int end)
    {
        var column = end - text.Code.AsSpan(start..end).TrimStart().Length + 1;
        var arrow = text.Code.IndexOf(Arrow, start, end - start, StringComparison.Ordinal);
        if (arrow < 0)
        {
            reader.Report(column, "A change is a state, an arrow and its new value, as in N -> N / 2. Commas separate several.");
            return null;
        }

        var target = reader.Read(start, arrow);
        var value = reader.Read(arrow + Arrow.Length, end);
        if (target is not (null or Expression.Symbol or Expression.Indexed { Arguments: null }))
        {
            reader.Report(column, "Left of -> stands only a state, as in N, N[i] or N[1].");
            return null;
        }

        return target is null || value is null ? null : (target, value);
    }

    [GeneratedRegex(@"^\s*(?<word>at|every|when)(?![\p{L}\p{Nd}_])")]
    private static partial Regex Keyword();

    [GeneratedRegex(@"(?:[\p{L}\p{Nd}_.]\s+|[)\]]\s*)(?<word>from)(?![\p{L}\p{Nd}_])")]
    private static partial Regex FromAfterValue();
}

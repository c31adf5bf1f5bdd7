using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>The formulas of an event, as in every TRIGGER from FROM: TARGET -> VALUE, TARGET -> VALUE.</summary>
internal sealed record EventParts(Expression Trigger, Expression? From, (Expression Target, Expression Value)[] Change);

/// <summary>Cuts an event into its formulas.</summary>
internal sealed partial class EventParser(StatementText text, FormulaReader reader)
{
    private const string Arrow = "->";

    private static readonly string[] Keywords = [Vocabulary.At, Vocabulary.Every, Vocabulary.When];

    /// <summary>The first word of an event, or of what is meant as one. No other statement holds an arrow.</summary>
    public static Expression.Symbol? KeywordOf(StatementText text)
    {
        var word = FirstWord().Match(text.Code).Groups["word"];
        var isEvent = word.Success && (text.Code.Contains(Arrow) || (Keywords.Contains(word.Value) && text.Code.Contains(':')));
        return isEvent ? new(word.Value, word.Index + 1) : null;
    }

    /// <returns>Null after a mistake.</returns>
    public EventParts? Parse(Expression.Symbol keyword)
    {
        var start = keyword.Column - 1 + keyword.Name.Length;
        var colon = text.Code.IndexOf(':');
        if (FaultOfHead(keyword.Name, hasColon: colon >= 0) is { } fault)
        {
            reader.Report(keyword.Column, fault);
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

    private static string? FaultOfHead(string word, bool hasColon) => (Keywords.Contains(word), hasColon) switch
    {
        (true, true) => null,
        (true, false) => "An event needs a colon before its change, as in at 10: N -> N / 2",
        (false, true) => $"Unknown kind of event '{word}'."
            + (ModelMistake.Hint(word, Keywords) is [_, ..] hint ? hint : $" The kinds are {string.Join(", ", Keywords)}."),
        _ => "A change needs a time or a condition before it, as in at 10: N -> N / 2. To continue an event, indent this line.",
    };

    /// <summary>Where a value belongs, the word is a name of the model's.</summary>
    private Match? FindFrom(int start, int end) => FromAfterValue().Matches(text.Code[..end])
        .FirstOrDefault(word => !string.IsNullOrWhiteSpace(text.Code[start..word.Index]) && IsOutsideBrackets(word.Index));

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

    [GeneratedRegex(@"^\s*(?<word>[\p{L}_][\p{L}\p{Nd}_]*)")]
    private static partial Regex FirstWord();

    [GeneratedRegex(@"(?<=[\p{L}\p{Nd}_.]\s+|[)\]]\s*)from(?![\p{L}\p{Nd}_])")]
    private static partial Regex FromAfterValue();
}

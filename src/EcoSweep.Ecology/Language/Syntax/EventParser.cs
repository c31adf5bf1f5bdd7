using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

internal enum EventKind
{
    At,
    Every,
    When,
    AtRate,
}

/// <summary>The formulas of an event, as in every TRIGGER from FROM: CHANGE.</summary>
internal sealed record EventParts(EventKind Kind, Expression Trigger, Expression? From, Arrow[] Change);

/// <summary>Cuts an event into its formulas.</summary>
internal sealed partial class EventParser(StatementText text, FormulaReader reader)
{
    private static readonly string[] Keywords = [Vocabulary.At, Vocabulary.Every, Vocabulary.When];

    /// <summary>
    /// The first word of an event, or of what is meant as one. Beside a stage, no other statement holds an arrow.
    /// </summary>
    public static Expression.Symbol? KeywordOf(StatementText text)
    {
        var word = FirstWord().Match(text.Code).Groups["word"];
        var hasHead = Keywords.Contains(word.Value) && text.Code.Contains(':');
        return word.Success && (hasHead || text.Code.Contains(Arrow.Sign)) ? new(word.Value, word.Index + 1) : null;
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

        var rate = RateWord().Match(text.Code, start);
        var kind = keyword.Name switch
        {
            Vocabulary.At => rate.Success ? EventKind.AtRate : EventKind.At,
            Vocabulary.Every => EventKind.Every,
            _ => EventKind.When,
        };
        start += kind == EventKind.AtRate ? rate.Length : 0;
        var from = kind == EventKind.Every ? reader.FindWordAfterFormula(start, colon, Vocabulary.From) : colon;
        var trigger = reader.Read(start, from);
        var first = from == colon ? null : reader.Read(from + Vocabulary.From.Length, colon);
        var change = new ChangeParser(text, reader).Parse(colon);
        return trigger is null || (from < colon && first is null) || change is null ? null : new(kind, trigger, first, change);
    }

    private static string? FaultOfHead(string word, bool hasColon) => (Keywords.Contains(word), hasColon) switch
    {
        (true, true) => null,
        (true, false) => "An event needs a colon before its change, as in at 10: N -> N / 2",
        (false, true) when word == Vocabulary.Stage => "A stage needs a name, as in stage drought: rain -> 0",
        (false, true) => $"Unknown kind of event '{word}'." + ModelMistake.Hint(word, [.. Keywords, Vocabulary.Stage]) switch
        {
            "" => $" The kinds are {string.Join(", ", Keywords)}.",
            var hint => hint,
        },
        _ => "A change needs a time or a condition before it, as in at 10: N -> N / 2. To continue an event, indent this line.",
    };

    [GeneratedRegex(@"^\s*(?<word>[\p{L}_][\p{L}\p{Nd}_]*)")]
    private static partial Regex FirstWord();

    /// <summary>Before an operator or the colon, it is a model's own name.</summary>
    [GeneratedRegex(@"\G\s+rate(?=\s+(?!(and|or)\b)[\p{L}\p{Nd}_.(])")]
    private static partial Regex RateWord();
}

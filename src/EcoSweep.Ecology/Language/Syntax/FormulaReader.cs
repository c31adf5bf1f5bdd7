using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>Reads stretches of one statement as formulas, and reports what is wrong in it.</summary>
internal sealed partial class FormulaReader(StatementText text, List<ModelMistake> mistakes)
{
    /// <summary>Spaces stand in for what comes before, so that columns count from the start of the statement.</summary>
    public Expression? Read(int start, int end)
    {
        var expression = FormulaParser.Parse(new string(' ', start) + text.Code[start..end], Grammar.Equation, out var error);
        if (error is not null)
        {
            Report(error.Column, error.Message);
        }
        else if (DepthOf(expression!) > ModelLimits.Depth)
        {
            Report(start + 1, $"A formula may chain at most {ModelLimits.Depth} operations. Use a set and a sum.");
            return null;
        }

        return expression;
    }

    /// <summary>
    /// Where one of some words ends a formula, or else the end. Where a value belongs, such a word is a model's name.
    /// </summary>
    public int FindWordAfterFormula(int start, int end, params string[] words) => WordAfterValue().Matches(text.Code[..end])
        .Where(word => word.Index > start && !string.IsNullOrWhiteSpace(text.Code[start..word.Index]))
        .FirstOrDefault(word => words.Contains(word.Value) && text.IsOutsideBrackets(word.Index))?.Index ?? end;

    /// <summary>Those in the square brackets after a name, if any. Null if anything else stands before the end.</summary>
    public Expression.Symbol[]? ReadIndices(Expression.Symbol name, int end) =>
        IndexList().Match(text.Code[..end], name.Column - 1 + name.Name.Length) is { Success: true } list
            ? [.. list.Groups["index"].Captures.Select(index => new Expression.Symbol(index.Value, index.Index + 1))]
            : null;

    public void Report(int column, string message) => mistakes.Add(new(text.PlaceOf(column), message));

    private static int DepthOf(Expression expression)
    {
        var depth = 0;
        for (Expression[] level = [expression]; level.Length > 0; level = [.. level.SelectMany(part => part.Children())])
        {
            depth++;
        }

        return depth;
    }

    [GeneratedRegex(@"\G\s*(\[\s*(?<index>[\p{L}_][\p{L}\p{Nd}_]*)(\s*,\s*(?<index>[\p{L}_][\p{L}\p{Nd}_]*))*\s*\])?\s*$")]
    private static partial Regex IndexList();

    [GeneratedRegex(@"(?<=[\p{L}\p{Nd}_.]\s+|[)\]]\s*)[\p{L}_][\p{L}\p{Nd}_]*")]
    private static partial Regex WordAfterValue();
}

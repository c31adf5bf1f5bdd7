using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>The two sides of one arrow in a change.</summary>
internal sealed record Arrow(Expression Target, Expression Value)
{
    public const string Sign = "->";
}

/// <summary>Reads what follows the colon of an event or a stage: TARGET -> VALUE, TARGET -> VALUE.</summary>
internal sealed class ChangeParser(StatementText text, FormulaReader reader)
{
    /// <returns>Null after a mistake.</returns>
    public Arrow[]? Parse(int colon)
    {
        int[] ends = [colon, .. Enumerable.Range(colon, text.Code.Length - colon).Where(IsSeparator), text.Code.Length];
        var arrows = ends.Zip(ends[1..], (before, end) => ReadArrow(before + 1, end)).ToList();
        return arrows.Contains(null) ? null : [.. arrows.OfType<Arrow>()];
    }

    private bool IsSeparator(int at) => text.Code[at] == ',' && text.IsOutsideBrackets(at);

    private Arrow? ReadArrow(int start, int end)
    {
        var column = end - text.Code.AsSpan(start..end).TrimStart().Length + 1;
        var arrow = text.Code.IndexOf(Arrow.Sign, start, end - start, StringComparison.Ordinal);
        if (arrow < 0)
        {
            reader.Report(column, "A change is a state, an arrow and its new value, as in N -> N / 2. Commas separate several.");
            return null;
        }

        var target = reader.Read(start, arrow);
        var value = reader.Read(arrow + Arrow.Sign.Length, end);
        if (target is not (null or Expression.Symbol or Expression.Indexed { Arguments: null }))
        {
            reader.Report(column, "Left of -> stands only a state, as in N, N[i] or N[1].");
            return null;
        }

        return target is null || value is null ? null : new(target, value);
    }
}

using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>Reads solve NAME[i] near GUESS: LEFT = RIGHT, as a helper whose formula is the difference of the sides.</summary>
internal sealed partial class SolveParser(StatementText text, FormulaReader reader)
{
    public const string Near = "near";

    /// <returns>Null after a mistake.</returns>
    public Statement? Parse(Expression.Symbol name)
    {
        var colon = text.Code.IndexOf(':');
        var signs = EqualsSign().Matches(text.Code).Select(sign => sign.Index).Where(text.IsOutsideBrackets).ToList();
        if (colon < 0 || signs is not [var equals] || equals < colon)
        {
            reader.Report(name.Column, "After the unknown stand a colon and one equation with a single =, as in "
                + $"solve {name.Name}[i]: sum(j, A[i, j] * {name.Name}[j]) = b[i]");
            return null;
        }

        var near = reader.FindWordAfterFormula(name.Column - 1, colon, Near);
        var indices = ReadIndices(name, near);
        var guess = near < colon ? reader.Read(near + Near.Length, colon) : null;
        var (left, right) = (reader.Read(colon + 1, equals), reader.Read(equals + 1, text.Code.Length));
        return indices is null || left is null || right is null || (near < colon && guess is null)
            ? null
            : new(StatementKind.Helper, name, text)
            {
                Indices = indices,
                Body = new Expression.Operator("-", left, right),
                IsSolved = true,
                Guess = guess,
            };
    }

    private Expression.Symbol[]? ReadIndices(Expression.Symbol name, int end)
    {
        var indices = reader.ReadIndices(name, end);
        if (indices is null)
        {
            reader.Report(name.Column, "Before the colon stand one unknown, its indices, and perhaps near and a guess. "
                + "For several unknowns, make them the members of a set.");
        }

        return indices;
    }

    [GeneratedRegex("(?<![=<>!])=(?!=)")]
    private static partial Regex EqualsSign();
}

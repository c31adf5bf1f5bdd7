using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>A line of a model that is not empty.</summary>
/// <param name="Number">From 1, as an editor counts.</param>
/// <param name="Code">What stands before its comment.</param>
/// <param name="Comment">Without the sign.</param>
internal sealed record CodeLine(int Number, PlainText Code, string Comment)
{
    /// <summary>
    /// Pasted text brings these along. They part statements, but an editor shows no line end there, so they end no comment.
    /// </summary>
    private static readonly char[] HiddenBreaks = ['\f', '\u0085', '\u2028', '\u2029'];

    public static IEnumerable<CodeLine> AllIn(string line, int number)
    {
        var parts = line.Split('#', 2);
        var (pieces, column) = (parts[0].Split(HiddenBreaks), 1);
        foreach (var (at, piece) in pieces.Index())
        {
            var code = TypesetSigns.ToPlain(piece.TrimEnd(), column);
            if (!string.IsNullOrWhiteSpace(code.Text))
            {
                yield return new(number, code, at == pieces.Length - 1 ? Tidy(parts.ElementAtOrDefault(1) ?? "") : "");
            }

            column += piece.Length + 1;
        }
    }

    public static string Tidy(string comment) => string.Join(' ', comment.Split(HiddenBreaks)).Trim();

    /// <summary>With \n for each line end. A text that has no usual one is parted by the others.</summary>
    public static string WithPlainEnds(string text) => text.AsSpan().TrimEnd().ContainsAny('\r', '\n')
        ? text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
        : text.ReplaceLineEndings("\n");
}

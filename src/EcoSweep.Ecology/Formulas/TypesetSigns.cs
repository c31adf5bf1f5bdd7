using System.Text;

namespace EcoSweep.Ecology.Formulas;

/// <summary>A text with plain signs, and for each of its characters the column that it had, from 1.</summary>
internal sealed record PlainText(string Text, int[] Columns)
{
    /// <summary>Past its end, columns go on from the last.</summary>
    public int TypedColumn(int column) =>
        column <= Columns.Length ? Columns[column - 1] : Columns.LastOrDefault() + column - Columns.Length;
}

/// <summary>Turns the signs that are pasted from a paper into those of a keyboard. None of them had another meaning.</summary>
internal static class TypesetSigns
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", Lowered = "0123456789-+";

    /// <summary>Unicode has thirteen styles of the Latin alphabet for mathematics, and then five of the Greek.</summary>
    private const int FirstLatin = 0x1D400, LatinStyles = 13, FirstGreek = 0x1D6A8, GreekStyles = 5;

    private const string Latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";

    public static PlainText ToPlain(string typed, int firstColumn = 1)
    {
        var text = new StringBuilder();
        List<int> columns = [];
        for (var at = 0; at < typed.Length; at += char.IsSurrogatePair(typed, at) ? 2 : 1)
        {
            var plain = PlainAt(typed, at);
            text.Append(plain);
            columns.AddRange(Enumerable.Repeat(firstColumn + at, plain.Length));
        }

        return new(text.ToString(), [.. columns]);
    }

    private static string PlainAt(string typed, int at) => typed[at] switch
    {
        '−' or '–' or '—' or '‐' or '‑' or '‒' or '﹣' => "-",
        '×' or '·' or '⋅' or '∙' or '∗' or '•' => "*",
        '÷' or '∕' or '⁄' => "/",
        '≤' or '⩽' or '≦' => "<=",
        '≥' or '⩾' or '≧' => ">=",
        '≠' => "!=",
        '→' or '⟶' or '↦' => "->",
        '∼' or '˜' => "~",
        '∆' => "Δ",
        '√' when typed.AsSpan(at + 1).StartsWith('(') => "sqrt",
        '\u200b' or '\u2060' or '\u2061' or '\ufeff' or '\u00ad' => "",
        '\u2062' => "*",
        var sign when Raised.IndexOf(sign) is >= 0 and var place =>
            at > 0 && Raised.Contains(typed[at - 1]) ? $"{Lowered[place]}" : $"^{Lowered[place]}",
        _ when char.IsSurrogatePair(typed, at) => PlainLetter(char.ConvertToUtf32(typed, at)) ?? typed.Substring(at, 2),
        var other => $"{other}",
    };

    private static string? PlainLetter(int code) =>
        code >= FirstLatin && code < FirstLatin + (LatinStyles * Latin.Length) ? $"{Latin[(code - FirstLatin) % Latin.Length]}"
        : code >= FirstGreek && code < FirstGreek + (GreekStyles * Greek.Length) ? $"{Greek[(code - FirstGreek) % Greek.Length]}"
        : null;
}

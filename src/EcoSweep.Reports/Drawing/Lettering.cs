using System.Globalization;
using System.Text;
using SkiaSharp;

namespace EcoSweep.Reports.Drawing;

/// <summary>Measures and breaks text in the font that ships inside this assembly, so that no installed font is needed.</summary>
internal static class Lettering
{
    /// <summary>Liberation Sans has Arial's and Helvetica's widths, so an SVG keeps its layout wherever it is opened.</summary>
    public const string Families = "'Liberation Sans', Arial, Helvetica, sans-serif";

    /// <summary>From the middle of a digit down to the baseline, as a share of the size.</summary>
    public const double MiddleToBaseline = 0.35;

    public const double ScriptScale = 0.75;

    // A viewer with none of those fonts is likely to use DejaVu Sans, which is this much wider.
    private const double Slack = 1.15;

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖ";

    private static readonly SKTypeface Face = Load();

    public static SKFont Font(double size) =>
        new(Face, (float)size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };

    public static double LineHeight(double size) => Math.Round(size * 1.25);

    /// <summary>
    /// Splits off raised and lowered characters, which are set as small ordinary ones: few fonts have them all.
    /// </summary>
    public static IEnumerable<TextRun> Runs(string text)
    {
        text = Printable(text);
        for (var start = 0; start < text.Length;)
        {
            var (rise, end) = (Rise(text[start]), start + 1);
            while (end < text.Length && Rise(text[end]) == rise)
            {
                end++;
            }

            yield return new TextRun(rise == 0 ? text[start..end] : string.Concat(text[start..end].Select(Ordinary)), rise);
            start = end;
        }
    }

    /// <summary>The room to leave for the text, whichever font shows it.</summary>
    public static double Width(string text, double size) => Runs(text).Sum(run =>
    {
        using var font = Font(run.Size(size));
        // Operators are wider still there, and so is a missing character, which a viewer takes from another font.
        var wide = run.Text.Count(char.IsSymbol) + font.GetGlyphs(run.Text).Count(glyph => glyph == 0);
        return (font.MeasureText(run.Text) * Slack) + (wide * 0.2 * size);
    });

    /// <summary>The exact width in the built-in font.</summary>
    public static double Advance(TextRun run, double size)
    {
        using var font = Font(run.Size(size));
        return font.MeasureText(run.Text);
    }

    public static double Widest(IEnumerable<string> texts, double size) =>
        texts.Select(text => Width(text, size)).DefaultIfEmpty().Max();

    /// <summary>Breaks at spaces where it can and inside words where it must. What does not fit ends in an ellipsis.</summary>
    public static List<string> Wrap(string text, double size, double width, int maximumLines)
    {
        List<string> lines = [];
        // No character is narrower than a pixel, so the rest of a very long text need not be measured.
        var longest = (int)Math.Min(text.Length, Math.Max(width, 1) * (maximumLines + 1));
        for (var rest = Printable(text[..longest]).Trim(); rest.Length > 0;)
        {
            var fits = Fitting(rest, size, width);
            if (fits < rest.Length && lines.Count == maximumLines - 1)
            {
                lines.Add(rest[..Fitting(rest, size, width - Width("…", size))].TrimEnd() + "…");
                break;
            }

            // A symbol at the end stays with the word before it.
            var latest = Math.Max(0, Math.Min(fits, rest.Length - 4));
            var end = fits < rest.Length && rest.LastIndexOf(' ', latest) is > 0 and var space ? space : fits;
            lines.Add(rest[..end].TrimEnd());
            rest = rest[end..].TrimStart();
        }

        return lines;
    }

    /// <summary>Replaces what XML cannot hold or a line cannot show.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            printable.Append(Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString());
        }

        return printable.ToString();
    }

    /// <summary>The length of the longest start of the text that fits, and at least one character.</summary>
    private static int Fitting(string text, double size, double width)
    {
        int[] ends = [.. StringInfo.ParseCombiningCharacters(text).Skip(1), text.Length];
        var (low, high) = (0, ends.Length - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = Width(text[..ends[middle]], size) <= width ? (middle, high) : (low, middle - 1);
        }

        return ends[low];
    }

    private static double Rise(char letter) => Superscripts.Contains(letter) ? 0.38 : Subscripts.Contains(letter) ? -0.18 : 0;

    private static char Ordinary(char letter) =>
        Superscripts.IndexOf(letter) is >= 0 and var index ? "0123456789+−"[index] : "0123456789ijk"[Subscripts.IndexOf(letter)];

    private static SKTypeface Load()
    {
        using var data = SKData.CreateCopy(Resources.Bytes("LiberationSans-Regular.ttf"));
        return SKTypeface.FromData(data) ?? throw new InvalidOperationException("The built-in font could not be read.");
    }
}

/// <summary>Text on one baseline, which is raised by a share of the size.</summary>
internal readonly record struct TextRun(string Text, double Rise)
{
    public double Size(double size) => Rise == 0 ? size : size * Lettering.ScriptScale;
}

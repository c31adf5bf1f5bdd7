using System.Globalization;

namespace EcoSweep.Campaigns.Text;

/// <summary>An apostrophe keeps a spreadsheet from running text as a formula. Tables that are read back lose it again.</summary>
internal static class SpreadsheetText
{
    public static string Guard(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Unguard(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    // Apostrophes in front are skipped, so that text which already has one comes back as it was.
    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..] start
        && !(double.TryParse(start, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number));
}

using System.Text.RegularExpressions;

namespace EcoSweep.Campaigns.Toml;

/// <summary>Explains the slips of people who know R, a spreadsheet or a word processor better than TOML.</summary>
internal static class SyntaxAdvice
{
    private static readonly (string Pattern, string Advice)[] Slips =
    [
        (@"^\s*```", "This line is a Markdown fence, copied along with the example. Remove it."),
        (@"=\s*$", "This line has no value after =. Give one, or remove the line to get the default."),
        ("[\u201c\u201d\u201e\u2018\u2019]", "Curly quotes come from a word processor. Use straight ones: \"...\"."),
        ("[\u2212\u2013\u2014]", "This dash is not a minus sign. Type it again as -."),
        (@"[^\S \t]|[\u200b\ufeff]", "This line has an invisible character, such as a thin space. Type its spaces again."),
        (@"""[^""]*\\[^""]*""",
            @"A backslash in double quotes starts an escape. Write paths with /, or in single quotes: 'C:\data'."),
        (@"=\s*-?\d+,\d", "Write decimals with a point, as in 0.5, and several values in brackets, as in [1, 2]."),
        (@"[=\[,]\s*-?\.\d|\d\.\s*($|[,\]}#])", "A decimal point needs a digit on each side, as in 0.5 or 5.0."),
        (@"=\s*(c|seq)\(", "Write a list in brackets, as in [0.1, 0.2], or a range as { from = 0.1, to = 0.5, count = 9 }."),
        (@"\[[^\]]*;", "Separate values with commas, and write decimals with a point, as in [0.1, 0.2]."),
        (@"=\s*(TRUE|FALSE|True|False)\b", "Write true and false in lower case."),
        (@"^\s*\w+\s*(<-|:)", "Give a value with =, as in seed = 1."),
        (@"=\s*\[?\s*(?!true|false|inf|nan)\p{L}", "Text needs quotes, as in name = \"example\"."),
        (@"^\s*\p{L}[^=\[\]{}""]*$", "This line sets nothing. Start a title or a comment with #."),
        (@"^\s*[\w-]*[^\x00-\x7f][\w-]*\s*=", "A name with letters other than a to z needs quotes, as in \"élevé\" = ..."),
    ];

    /// <summary>Advice on a line that is known to be wrong, if the slip is a common one.</summary>
    public static string? For(string line) => line.Length > 1000
        ? null
        : Slips.FirstOrDefault(slip => Regex.IsMatch(line.Split(" #")[0], slip.Pattern)).Advice;
}

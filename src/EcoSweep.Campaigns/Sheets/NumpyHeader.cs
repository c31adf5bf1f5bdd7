using System.Text.RegularExpressions;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>numpy.savetxt writes its header as a comment, and with whatever separators the user typed in it.</summary>
internal static partial class NumpyHeader
{
    private static readonly char[] Separators = DelimitedText.Separators;

    /// <summary>The text with its last leading comment as a plain header, if that names columns and no later line does.</summary>
    public static string Uncomment(string text, HeaderFinder headers)
    {
        if (Start().Match(text) is not { Success: true } start)
        {
            return text;
        }

        var (comment, firstRow) = (start.Groups["comment"], start.Groups["row"]);
        var header = comment.Value.TrimStart('#').Trim();
        var below = text[firstRow.Index..];
        if (KnownNames(header, headers) == 0 || KnownNames(below, headers) > 0 || IsLabelFirst(header, headers))
        {
            return text;
        }

        if (header.IndexOfAny(Separators) < 0 && firstRow.Value.IndexOfAny(Separators) is >= 0 and var at)
        {
            header = string.Join(firstRow.Value[at], header.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        }

        // Empty lines in place of the comments keep the line numbers.
        return new string('\n', text.AsSpan(0, comment.Index).Count('\n')) + header + text[(comment.Index + comment.Length)..];
    }

    /// <summary>A label may well be headed "# of nests".</summary>
    private static bool IsLabelFirst(string header, HeaderFinder headers) =>
        header.IndexOfAny(Separators) is >= 0 and var end && headers.Find([new SheetRow(0, [header[..end]])]).Known == 0;

    private static int KnownNames(string text, HeaderFinder headers) =>
        Separators.Append(' ').Max(separator => headers.Find(DelimitedText.Rows(text, separator, "", new Mistakes())).Known);

    [GeneratedRegex(@"\A\s*(?:(?<comment>#[^\n]*)\n\s*)+(?<row>[^#\s][^\n]*)")]
    private static partial Regex Start();
}

using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>Splits text into rows at commas, semicolons, tabs, bars or spaces.</summary>
internal static class DelimitedText
{
    private const char Space = ' ';

    /// <summary>No text file has the last character.</summary>
    private const string MarkedNa = SheetRow.Na + "\0";

    private const int MostRemembered = 10_000;

    public static readonly char[] Separators = [',', ';', '\t', '|'];

    /// <summary>The separator that shows the most known names in the header, and fits the most rows.</summary>
    public static char FindSeparator(string text, HeaderFinder headers)
    {
        var best = Separators.Select(Try).MaxBy(guess => (guess.Known, guess.Fitting, guess.Width));

        // A title has spaces too, so they separate only where nothing else does.
        return best.Width <= 1
            && Try(Space) is { Fitting: > 0 } and ({ Known: > 1 } or { Known: 1, Width: > 1, HasNumbers: true })
            ? Space
            : best.Separator;

        (char Separator, int Known, int Fitting, int Width, bool HasNumbers) Try(char separator)
        {
            var rows = Rows(text, separator, "", new Mistakes()).Take(HeaderFinder.Depth).ToList();
            var (index, known) = headers.Find(rows);
            var width = rows.Count == 0 ? 0 : rows[index].Fields.Length;
            var fitting = rows.Skip(index + 1)
                .Count(row => row.Fields.Length == width || (separator == Space && row.Fields.Length == width + 1));
            var hasNumbers = fitting == rows.Count - index - 1
                && rows.Skip(index + 1).All(row => row.Fields.Any(SheetNumbers.IsNumber));

            // Any text fits a single column, so that counts for less.
            return (separator, known, width > 1 ? fitting : known > 0 ? fitting / 2 : 0, width, hasNumbers);
        }
    }

    /// <summary>The rows that are not empty, with their fields trimmed. If asked, an NA in quotes keeps them.</summary>
    public static IEnumerable<SheetRow> Rows(
        string text, char separator, string file, Mistakes mistakes, bool marksQuotedNa = false)
    {
        // The parser does not say which fields had quotes.
        var hasMarks = marksQuotedNa && text.Contains(SheetRow.QuotedNa, StringComparison.Ordinal);
        text = hasMarks ? text.Replace(SheetRow.QuotedNa, $"\"{MarkedNa}\"", StringComparison.Ordinal) : text;
        var hasOpenQuote = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            TrimOptions = separator == Space ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = separator == Space ? [] : [Space],

            // A quote inside plain text, as in 5" pot, is just a character.
            BadDataFound = bad => hasOpenQuote |= bad.Field.TrimStart().StartsWith('"'),
        };
        HashSet<string> seen = [];
        using var parser = new CsvParser(new StringReader(text), configuration);
        while (parser.Read())
        {
            var fields = parser.Record!;
            for (var index = 0; index < fields.Length; index++)
            {
                // Most fields of a long table repeat earlier ones, and can share their memory.
                var item = SheetRow.Trim(hasMarks ? Unmarked(fields[index]) : fields[index]);
                fields[index] = seen.TryGetValue(item, out var same) ? same : item;
                if (same is null && seen.Add(item) && seen.Count == MostRemembered)
                {
                    seen.Clear();
                }
            }

            fields = separator == Space ? Array.FindAll(fields, item => item != "") : fields;
            var row = new SheetRow(parser.RawRow - fields.Sum(item => item.AsSpan().Count('\n')), fields);
            if (hasOpenQuote)
            {
                mistakes.Add(new Place(file, row.Line),
                    "A field opens with a quote, and does not end with one. Close it, and double any quote inside.");
                hasOpenQuote = false;
            }
            else if (row.Filled > 0)
            {
                yield return row;
            }
        }
    }

    private static string Unmarked(string field) =>
        field == MarkedNa ? SheetRow.QuotedNa : field.Replace(MarkedNa, SheetRow.Na, StringComparison.Ordinal);
}

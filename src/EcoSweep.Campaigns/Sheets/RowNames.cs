using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>The first column that R and pandas add to a table.</summary>
internal static class RowNames
{
    /// <summary>Heads a column that is to be dropped. No text file has this character.</summary>
    public const string Dropped = "\0";

    /// <summary>What R and pandas call the column once it has been through them.</summary>
    private static readonly string[] Headers = ["", "X", "...1", "Unnamed: 0"];

    /// <summary>
    /// The header with a name for that column, if the table has one. Row names that only count are dropped. Others name the rows,
    /// unless a column does: the first of <paramref name="knownNames"/>.
    /// </summary>
    public static SheetRow NameIn(SheetRow header, List<SheetRow> rows, char? separator, IReadOnlyList<string> knownNames)
    {
        var onlyCount = rows.Index().All(row => IsRowNumber(row.Item.Fields[0], row.Index));

        // R's write.table leaves them out of the header. Between commas, a decimal comma would look the same.
        var isMissingFromHeader = separator != ',' && onlyCount
            && rows.All(row => row.Fields.Length == header.Fields.Length + 1 && row.Fields[^1] != "");
        string[] fields = isMissingFromHeader ? ["", .. header.Fields] : [.. header.Fields];
        var mayBeUsersOwn = fields[0] == "X" && !onlyCount;
        if (Headers.Contains(fields[0]) && !mayBeUsersOwn)
        {
            var hasNameColumn = header.Fields.Any(name => Spelling.Match(name, knownNames) == knownNames[0]);
            var areNumbers = rows.All(row => row.Fields[0] == "" || int.TryParse(row.Fields[0], out _));
            fields[0] = hasNameColumn || areNumbers ? Dropped : knownNames[0];
        }

        return header with { Fields = fields };
    }

    /// <summary>pandas counts from 0, and R from 1.</summary>
    private static bool IsRowNumber(string text, int index) => int.TryParse(text, out var number) && number - index is 0 or 1;
}

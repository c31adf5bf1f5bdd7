using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>A user's table, cleaned: one header, and rows of trimmed text that have a field for each column.</summary>
/// <param name="File">Its path, for messages.</param>
/// <param name="Header">Known names are spelled as ecosweep spells them; the others as they were typed.</param>
/// <param name="Rows">None is empty. A missing value is an empty field.</param>
/// <param name="HasSemicolons">A sign that commas may be decimal marks.</param>
internal sealed record Sheet(string File, SheetRow Header, IReadOnlyList<SheetRow> Rows, bool HasSemicolons)
{
    public IReadOnlyList<string> Columns => Header.Fields;

    /// <summary>The columns in which an NA without quotes was taken for an empty cell, each with the first such line.</summary>
    public IReadOnlyDictionary<int, int> LinesOfNa { get; init; } = new Dictionary<int, int>();

    /// <summary>To end a message on a column's empty cells with.</summary>
    public string AdviceOnNa(int column) =>
        LinesOfNa.ContainsKey(column) ? " NA is taken for an empty cell; if it is a name, write it in quotes, as \"NA\"." : "";

    /// <summary>The index of a column, or -1.</summary>
    public int IndexOf(string column) => Array.IndexOf(Header.Fields, column);

    public Place PlaceOf(SheetRow row) => new(File, row.Line);
}

internal readonly record struct SheetRow(int Line, string[] Fields)
{
    /// <summary>How R writes a missing value.</summary>
    public const string Na = "NA";

    /// <summary>A field that had NA in quotes, which makes it text.</summary>
    public const string QuotedNa = "\"NA\"";

    public static string WithoutMark(string text) => text == QuotedNa ? Na : text;

    public int Filled => Fields.Count(text => text != "");

    /// <summary>pandas may write the member 1 as 1.0.</summary>
    public static string AsName(string text) =>
        text is [.. { Length: > 0 } whole, '.', '0'] && whole.All(char.IsAsciiDigit) ? whole : text;

    public static bool IsTotal(string text) => Spelling.Fold(text) is "total" or "totals" or "grandtotal" or "sum";

    /// <summary>Removes white space, and the invisible characters that pasting leaves.</summary>
    public static string Trim(string text) => text.Trim().Trim('\ufeff', '\u200b');

    /// <summary>With fields of its own, for a trial reading. Readers change those in place.</summary>
    public SheetRow Copy() => this with { Fields = [.. Fields] };
}

using EcoSweep.Campaigns.Sheets;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>A column of a file that is taken for a list, and what its cells are like.</summary>
internal sealed class ListColumn(Sheet sheet, int index)
{
    public int Index => index;

    public string Header => sheet.Columns[index];

    /// <summary>Whether the file gives it no header, or one such as V1.</summary>
    public bool IsUnnamed =>
        MappedColumn.NumberOf(Header) is not null || (Header is ['V' or 'X', _, ..] && Header[1..].All(char.IsAsciiDigit));

    /// <summary>Without those that are missing.</summary>
    public List<string> Cells => field ??= [.. All.Where(text => !SheetNumbers.IsMissing(text))];

    public HashSet<string> Members => field ??= [.. Cells];

    public bool IsText => 2 * Members.Count(text => !SheetNumbers.IsNumber(text) && !bool.TryParse(text, out _)) > Members.Count;

    public bool IsNumeric => Cells.Count > 0 && !IsText;

    public bool IsWhole => Cells.Count == sheet.Rows.Count && Members.All(text => text.All(char.IsAsciiDigit));

    /// <summary>Whether its cells could name members.</summary>
    public bool HoldsLabels => IsText || IsWhole;

    public bool HasRepeats => Members.Count < Cells.Count;

    public bool IsSorted => IsWhole && Cells.Zip(Cells.Skip(1)).All(pair => Compare(pair.First, pair.Second) <= 0);

    private IEnumerable<string> All => sheet.Rows.Select(row => SheetRow.AsName(row.Fields[index]));

    public static List<ListColumn> AllOf(Sheet sheet) => [.. sheet.Columns.Select((_, at) => new ListColumn(sheet, at))];

    /// <summary>Whether no two rows agree in all of some columns.</summary>
    public static bool TellRowsApart(IReadOnlyList<ListColumn> columns)
    {
        var keys =
            columns.Select(column => column.All).Aggregate((left, right) => left.Zip(right, (one, other) => $"{one}\0{other}"));
        return keys.CountBy(key => key).All(each => each.Value == 1);
    }

    private static int Compare(string one, string other) =>
        one.Length != other.Length ? one.Length.CompareTo(other.Length) : string.CompareOrdinal(one, other);
}

using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>Recognises a table's header by the names that its columns may have.</summary>
internal sealed class HeaderFinder(IReadOnlyList<string> names)
{
    /// <summary>How far down a header is looked for.</summary>
    public const int Depth = 50;

    private readonly HashSet<string> _folded = [.. names.Select(Spelling.Fold)];

    /// <summary>The row with the most known names, and then the most fields; the first of equals.</summary>
    public (int Index, int Known) Find(IEnumerable<SheetRow> rows) => rows.Take(Depth)
        .Select((row, index) => (Index: index, Known: CountKnownNames(row), row.Filled))
        .OrderByDescending(row => (row.Known, row.Filled))
        .Select(row => (row.Index, row.Known))
        .FirstOrDefault();

    /// <summary>The name that an unknown header comes suspiciously close to, also with a unit in brackets after it.</summary>
    public static string? NearMiss(string header, IReadOnlyList<string> names) =>
        Spelling.NearMiss(header, names) ?? Spelling.Match(header.Split('(', '[')[0].Trim('#', '"', '\'', '*', ':', ' '), names);

    private int CountKnownNames(SheetRow row) => row.Fields.Select(Spelling.Fold).Distinct().Count(_folded.Contains);
}

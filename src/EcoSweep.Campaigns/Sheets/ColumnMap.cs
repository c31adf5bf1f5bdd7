using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>The user's word that a column with one header is to be read under another name.</summary>
internal sealed record MappedColumn(string Name, string Header, Place Place);

/// <summary>Gives a table's columns the names that the campaign maps them to.</summary>
internal sealed class ColumnMap(string file, IReadOnlyList<MappedColumn> mapped, IReadOnlyList<string> names, Mistakes mistakes)
{
    /// <summary>A column that has a name which the map gives to another is dropped. Null after a mistake.</summary>
    public SheetRow? Apply(SheetRow header)
    {
        string[] typed = [.. header.Fields.Where(text => text != "")];
        string[] fields = [.. header.Fields];
        Dictionary<string, MappedColumn> byHeader = [];
        foreach (var column in mapped)
        {
            if (Spelling.Match(column.Header, typed) is not { } found)
            {
                mistakes.Add(
                    column.Place,
                    $"{file} has no column {Printable.Quoted(column.Header)}.{Spelling.Hint(column.Header, typed)}");
            }
            else if (!byHeader.TryAdd(found, column))
            {
                mistakes.Add(column.Place, $"The column {Printable.Quoted(found)} is named twice here. Use it for one thing.");
            }
        }

        for (var at = 0; at < fields.Length; at++)
        {
            if (byHeader.TryGetValue(fields[at], out var column))
            {
                fields[at] = column.Name;
            }
            else if (mapped.FirstOrDefault(other => other.Name == Spelling.Match(fields[at], names)) is { } taken)
            {
                mistakes.Note(file, $"The column {fields[at]} is ignored, since columns takes {taken.Name} from {taken.Header}.");
                fields[at] = RowNames.Dropped;
            }
        }

        return byHeader.Count == mapped.Count ? header with { Fields = fields } : null;
    }
}

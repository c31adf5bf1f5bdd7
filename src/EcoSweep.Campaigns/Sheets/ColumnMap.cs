using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>Gives a table's columns the names that the campaign maps them to.</summary>
internal sealed class ColumnMap(string file, IReadOnlyList<MappedColumn> mapped, IReadOnlyList<string> names, Mistakes mistakes)
{
    /// <summary>A column that has a name which the map gives to another is dropped. Null after a mistake.</summary>
    public SheetRow? Apply(SheetRow header)
    {
        string[] fields = [.. header.Fields];
        Dictionary<string, MappedColumn> byHeader = [];
        foreach (var column in mapped)
        {
            if (Find(column.Header, column.Place, fields) is { } found && !byHeader.TryAdd(found, column))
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

    /// <summary>Writes each joined name into the last of its columns, and drops the others. Null after a mistake.</summary>
    public SheetRow? Join(SheetRow header, List<SheetRow> rows)
    {
        string[] fields = [.. header.Fields];
        foreach (var column in mapped.Where(column => column.Headers.Count > 1))
        {
            int[] parts =
                [.. column.Headers.Select(part => Array.IndexOf(header.Fields, Find(part, column.Place, header.Fields)))];
            if (parts.Contains(-1))
            {
                return null;
            }

            // R's write.table leaves the column of row names out of the header.
            var shift = rows.TrueForAll(row => row.Fields.Length == fields.Length + 1) ? 1 : 0;
            foreach (var row in rows.Where(row => row.Fields.Length > parts.Max() + shift))
            {
                row.Fields[parts[^1] + shift] = MappedColumn.Join(parts.Select(part => row.Fields[part + shift]));
            }

            Array.ForEach(parts[..^1], part => fields[part] = part == parts[^1] ? fields[part] : RowNames.Dropped);
        }

        return header with { Fields = fields };
    }

    /// <summary>The header that was meant, or null after a mistake.</summary>
    public string? Find(string header, Place place, IEnumerable<string> all)
    {
        string[] typed = [.. all.Where(text => text is not ("" or RowNames.Dropped))];
        var found = Spelling.Match(header, typed);
        if (found is null)
        {
            mistakes.Add(place, $"{file} has no column {Printable.Quoted(header)}.{Spelling.Hint(header, typed)}");
        }

        return found;
    }
}

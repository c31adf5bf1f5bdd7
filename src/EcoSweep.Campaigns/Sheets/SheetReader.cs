using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>Makes a clean sheet of a table as a person, a spreadsheet, R or pandas saved it.</summary>
/// <param name="file">Its path, for messages.</param>
/// <param name="role">Its key under [tables].</param>
/// <param name="names">What its columns may be called. The first is the column that names a row.</param>
/// <param name="mistakes">Where to report.</param>
internal sealed class SheetReader(string file, string role, IReadOnlyList<string> names, Mistakes mistakes)
{
    private const string NoRows = "The table has a header, and no rows.";

    /// <summary>Marks a column of row names to drop. No text file has this character.</summary>
    private const string RowNames = "\0";

    /// <summary>What R and pandas call a column of row names once it has been through them.</summary>
    private static readonly string[] RowNameHeaders = ["", "X", "...1", "Unnamed: 0"];

    private readonly HeaderFinder _headers = new(names);

    public static string Trim(string text) => text.Trim().Trim('\ufeff', '\u200b');

    /// <summary>The sheet, or null after a mistake that leaves nothing to go on with.</summary>
    public Sheet? Read(byte[] bytes)
    {
        if (Workbook.IsOne(bytes))
        {
            return Workbook.Rows(bytes, file, role, _headers, mistakes) is { } rows ? Clean(rows, separator: null) : null;
        }

        if (TextDecoding.Decode(bytes, file, mistakes) is not { } text)
        {
            return null;
        }

        var separator = DelimitedText.FindSeparator(text, _headers);
        return Clean(
            [.. DelimitedText.Rows(text, separator, file, mistakes).Take(Limits.TableRows + HeaderFinder.Depth + 1)], separator);
    }

    private Sheet? Clean(List<SheetRow> rows, char? separator)
    {
        var (index, known) = _headers.Find(rows);
        var header = rows.ElementAtOrDefault(index);
        var fault = rows.Count == 0 ? "The table is empty."
            : header.Filled > Limits.TableColumns ? $"The limit is {Numbers.Grouped(Limits.TableColumns)} columns."
            : known == 0 && header.Fields.All(name => HeaderFinder.NearMiss(name, names) is null)
                ? $"The table needs a header that names its columns, such as {string.Join(", ", names.Take(5))}."
            : rows.Count == index + 1 ? NoRows
            : rows.Count - index - 1 > Limits.TableRows ? $"The limit is {Numbers.Grouped(Limits.TableRows)} rows."
            : null;
        if (fault is not null)
        {
            mistakes.Add(new Place(file, header.Line), fault);
            return null;
        }

        if (index > 0)
        {
            mistakes.Note($"{file}:{header.Line}", "This line is taken for the header, and what stands above it is skipped.");
        }

        rows.RemoveRange(0, index + 1);
        rows.RemoveAll(row => row.Fields.AsSpan().SequenceEqual(header.Fields) || IsComment(row, header));
        header = WithRowNames(header, rows, separator);
        var columns = Columns(header, rows);
        var width = Array.FindLastIndex(header.Fields, name => name != "") + 1;
        var misfits = rows.RemoveAll(row => !Fits(row, width, header.Fields.Length));
        for (var row = 0; row < rows.Count; row++)
        {
            rows[row] = Keep(rows[row], columns);
        }

        rows.RemoveAll(row => row.Filled == 0);
        foreach (var key in columns.Index().Where(column => column.Item.Name is ColumnNames.Run or ColumnNames.Species))
        {
            TrimWholeNumbers(rows, key.Index);
        }

        if (rows.Count == 0)
        {
            if (misfits == 0)
            {
                mistakes.Add(new Place(file, header.Line), NoRows);
            }

            return null;
        }

        var sheet = new Sheet(file, header with { Fields = [.. columns.Select(column => column.Name)] }, rows, separator == ';');
        CheckLastRow(sheet);
        return sheet;
    }

    /// <summary>A total or a note under the table would pass for one more run or species.</summary>
    private void CheckLastRow(Sheet sheet)
    {
        var last = sheet.Rows[^1];
        var name = last.Fields.First(text => text != "");
        var isNote = last.Filled == 1 && name.Contains(' ') && sheet.Rows.SkipLast(1).Any(row => row.Filled > 1);
        if (isNote || (sheet.Rows.Count > 1 && Spelling.Fold(name) is "total" or "totals" or "grandtotal" or "sum"))
        {
            mistakes.Add(sheet.PlaceOf(last), $"The last row, {Printable.Quoted(name)}, looks like a total or a note. "
                + "Remove it; or if it belongs to the table, move it up.");
        }
    }

    private static SheetRow Keep(SheetRow row, List<(int Index, string Name)> columns)
    {
        var kept = columns.Count == row.Fields.Length ? row.Fields : new string[columns.Count];
        for (var column = 0; column < kept.Length; column++)
        {
            var text = row.Fields[columns[column].Index];
            kept[column] = text == "NA" ? "" : SpreadsheetText.Unguard(text);
        }

        return row with { Fields = kept };
    }

    /// <summary>pandas may write the names 1 and 2 as 1.0 and 2.0, in one table and not in the other.</summary>
    private static void TrimWholeNumbers(List<SheetRow> rows, int column)
    {
        if (rows.All(row => row.Fields[column] is [.. { Length: > 0 } whole, '.', '0'] && whole.All(char.IsAsciiDigit)))
        {
            rows.ForEach(row => row.Fields[column] = row.Fields[column][..^2]);
        }
    }

    private static bool IsComment(SheetRow row, SheetRow header) =>
        row.Fields[0].StartsWith('#') && header.Filled > 1 && (row.Filled == 1 || row.Fields.Length != header.Fields.Length);

    /// <summary>Row names that only count are dropped. Others name the rows, unless a column does.</summary>
    private SheetRow WithRowNames(SheetRow header, List<SheetRow> rows, char? separator)
    {
        var isNamed = header.Fields.Any(name => Spelling.Match(name, names) == names[0]);
        var counts = rows.Index().All(row => int.TryParse(row.Item.Fields[0], out var number) && number - row.Index is 0 or 1);

        // R's write.table leaves them out of the header. Between commas, a decimal comma would look the same.
        var isUnheaded = separator != ',' && counts
            && rows.All(row => row.Fields.Length == header.Fields.Length + 1 && row.Fields[^1] != "");
        string[] fields = isUnheaded ? ["", .. header.Fields] : [.. header.Fields];
        if (RowNameHeaders.Contains(fields[0]) && (fields[0] != "X" || counts))
        {
            var areNumbers = rows.All(row => row.Fields[0] == "" || int.TryParse(row.Fields[0], out _));
            fields[0] = isNamed || areNumbers ? RowNames : names[0];
        }

        return header with { Fields = fields };
    }

    private List<(int Index, string Name)> Columns(SheetRow header, List<SheetRow> rows)
    {
        List<(int Index, string Name)> columns = [];
        foreach (var (index, typed) in header.Fields.Index().Where(column => column.Item != RowNames))
        {
            var name = Spelling.Match(typed, names) ?? SpreadsheetText.Unguard(typed);
            if (name == "")
            {
                if (rows.Find(
                    row => row.Fields.Length == header.Fields.Length && row.Fields[index] != "") is { Fields: { } fields })
                {
                    mistakes.Add(new Place(file, header.Line),
                        $"Column {index + 1} holds {Printable.Quoted(fields[index])}, and has no name. Give it one.");
                }
            }
            else if (columns.Any(column => column.Name == name))
            {
                mistakes.Add(
                    new Place(file, header.Line), $"Two columns are named {Printable.Quoted(name)}. Rename or remove one.");
            }
            else
            {
                columns.Add((index, name));
            }
        }

        return columns;
    }

    private bool Fits(SheetRow row, int named, int width)
    {
        var isLong = row.Fields.Length > width && row.Fields.Skip(named).Any(text => text != "");
        if (isLong || row.Fields.Length < named)
        {
            mistakes.Add(new Place(file, row.Line),
                $"This row has {Numbers.Counted(row.Fields.Length, "field")}, and the header has {named}. " + (isLong
                ? "A decimal comma, or text with the separator in it, needs quotes."
                : "Keep the separators of empty fields, and remove any text below the table."));
            return false;
        }

        return true;
    }
}

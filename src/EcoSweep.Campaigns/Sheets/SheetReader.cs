using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Text;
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
    private const int RowsThatExceedTheLimit = Limits.TableRows + HeaderFinder.Depth + 1;

    /// <summary>The columns in which an NA without quotes was taken for an empty cell, each with the first such line.</summary>
    private readonly Dictionary<int, int> _linesOfNa = [];

    public IReadOnlyList<MappedColumn> Mapped { get; init; } = [];

    /// <summary>Ends the message on a table in which no header is found.</summary>
    public string AdviceOnHeader { get; init; } = "";

    /// <summary>Whether ecosweep wrote it, so that it has no total, and its headers mean just what they say.</summary>
    public bool IsResult { get; init; }

    /// <summary>Whether its first column names its rows under any usual header, such as node or taxon.</summary>
    public bool TakesAnyNames { get; init; }

    private HeaderFinder Headers => field ??= new([.. names, .. Mapped.SelectMany(column => column.Headers)]);

    /// <summary>The sheet, or null after a mistake that leaves nothing to go on with.</summary>
    public Sheet? Read(byte[] bytes)
    {
        if (Workbook.IsOne(bytes))
        {
            var cells = Workbook.Rows(bytes, file, role, Headers, mistakes);
            return cells is null ? null : ToSheet(cells, separator: null);
        }

        if (TextDecoding.Decode(bytes, file, mistakes) is not { } decoded)
        {
            return null;
        }

        var text = NumpyHeader.Uncomment(decoded, Headers);
        var separator = DelimitedText.FindSeparator(text, Headers);
        var rows = DelimitedText.Rows(text, separator, file, mistakes, marksQuotedNa: true).Take(RowsThatExceedTheLimit);
        return ToSheet([.. rows], separator);
    }

    private Sheet? ToSheet(List<SheetRow> rows, char? separator) =>
        TakeHeader(rows) is { } header ? ToSheet(header, rows, separator) : null;

    /// <summary>For the rows below a header. It changes them in place, since a table may have millions.</summary>
    /// <param name="typedHeader">As it stands in the file.</param>
    /// <param name="rows">The others.</param>
    /// <param name="separator">Null for a workbook.</param>
    public Sheet? ToSheet(SheetRow typedHeader, List<SheetRow> rows, char? separator)
    {
        rows.RemoveAll(row => IsRepeatedHeader(row, typedHeader) || IsComment(row, typedHeader));
        var plainHeader = typedHeader with { Fields = Array.ConvertAll(typedHeader.Fields, SheetRow.WithoutMark) };
        var map = new ColumnMap(file, Mapped, names, mistakes);
        if (map.Join(plainHeader, rows) is not { } joinedHeader || map.Apply(joinedHeader) is not { } mappedHeader)
        {
            return null;
        }

        var header = RowNames.NameIn(mappedHeader, rows, separator, names);
        var columns = ChooseColumns(header, rows);
        var rowsOfWrongWidth = rows.RemoveAll(row => !CheckWidth(row, header));
        KeepColumns(rows, columns, isWorkbook: separator is null);
        if (rows.Count == 0)
        {
            if (rowsOfWrongWidth == 0)
            {
                mistakes.Add(new Place(file, header.Line), NoRows);
            }

            return null;
        }

        var cleanHeader = header with { Fields = [.. columns.Select(column => column.Name)] };
        var sheet = new Sheet(file, cleanHeader, rows, HasSemicolons: separator == ';') { LinesOfNa = _linesOfNa };
        if (!IsResult)
        {
            CheckLastRow(sheet);
        }

        return sheet;
    }

    /// <summary>Removes the header and what stands above it. Null after a mistake.</summary>
    private SheetRow? TakeHeader(List<SheetRow> rows)
    {
        if (rows.Count == 0)
        {
            mistakes.Add(new Place(file), "The table is empty.");
            return null;
        }

        var (index, knownNames) = Headers.Find(rows);
        var header = rows[index];
        if (ReasonToRefuse(header, knownNames, rowsBelow: rows.Count - index - 1) is { } reason)
        {
            mistakes.Add(new Place(file, header.Line), reason);
            return null;
        }

        if (index > 0)
        {
            mistakes.Note($"{file}:{header.Line}", "This line is taken for the header, and what stands above it is skipped.");
        }

        rows.RemoveRange(0, index + 1);
        return header;
    }

    private string? ReasonToRefuse(SheetRow header, int knownNames, int rowsBelow)
    {
        if (header.Filled > Limits.TableColumns)
        {
            return $"The limit is {Numbers.Grouped(Limits.TableColumns)} columns.";
        }

        var namesRows = TakesAnyNames && HeaderWords.IsOfNames(header.Fields.First(text => text != ""), role);
        if (knownNames == 0 && Mapped.Count == 0 && !namesRows
            && header.Fields.All(name => HeaderFinder.NearMiss(name, names) is null))
        {
            var examples = string.Join(", ", names.Take(5));
            return $"The table needs a header that names its columns, such as {examples}.{AdviceOnHeader}";
        }

        return rowsBelow switch
        {
            0 => NoRows,
            > Limits.TableRows => $"The limit is {Numbers.Grouped(Limits.TableRows)} rows.",
            _ => null,
        };
    }

    private static bool IsRepeatedHeader(SheetRow row, SheetRow header) => row.Fields.AsSpan().SequenceEqual(header.Fields);

    private static bool IsComment(SheetRow row, SheetRow header) =>
        row.Fields[0].StartsWith('#') && header.Filled > 1 && (row.Filled == 1 || row.Fields.Length != header.Fields.Length);

    private List<KeptColumn> ChooseColumns(SheetRow header, List<SheetRow> rows)
    {
        List<KeptColumn> columns = [];
        foreach (var (index, typed) in header.Fields.Index().Where(column => column.Item != RowNames.Dropped))
        {
            var name = (IsResult ? null : Spelling.Match(typed, names)) ?? SpreadsheetText.Unguard(typed);
            if (name == "")
            {
                CheckUnnamedColumnIsEmpty(index, header, rows);
            }
            else if (columns.Any(column => column.Name == name))
            {
                mistakes.Add(
                    new Place(file, header.Line), $"Two columns are named {Printable.Quoted(name)}. Rename or remove one.");
            }
            else
            {
                columns.Add(new KeptColumn(index, name));
            }
        }

        return columns;
    }

    private void CheckUnnamedColumnIsEmpty(int index, SheetRow header, List<SheetRow> rows)
    {
        var fields = rows.Where(row => row.Fields.Length == header.Fields.Length).Select(row => row.Fields[index]);
        if (fields.FirstOrDefault(text => text != "") is { } held)
        {
            mistakes.Add(new Place(file, header.Line),
                $"Column {index + 1} holds {Printable.Quoted(held)}, and has no name. Give it one.");
        }
    }

    /// <summary>Empty fields at the end of the header or of a row do not count.</summary>
    private bool CheckWidth(SheetRow row, SheetRow header)
    {
        var namedWidth = Array.FindLastIndex(header.Fields, name => name != "") + 1;
        var isLong = row.Fields.Length > header.Fields.Length && row.Fields.Skip(namedWidth).Any(text => text != "");
        var isShort = row.Fields.Length < namedWidth;
        if (!isLong && !isShort)
        {
            return true;
        }

        var advice = isLong
            ? "A decimal comma, or text with the separator in it, needs quotes."
            : "Keep the separators of empty fields, and remove any text below the table.";
        mistakes.Add(new Place(file, row.Line),
            $"This row has {Numbers.Counted(row.Fields.Length, "field")}, and the header has {namedWidth}. {advice}");
        return false;
    }

    /// <summary>Leaves each row a clean field for each column, and removes the rows that are then empty.</summary>
    private void KeepColumns(List<SheetRow> rows, List<KeptColumn> columns, bool isWorkbook)
    {
        // A workbook has no quotes to show that NA is text, and a name cannot be missing.
        bool[] takesNa = [.. columns.Select(column => isWorkbook && IsOfNames(column))];
        for (var row = 0; row < rows.Count; row++)
        {
            rows[row] = KeepColumns(rows[row], columns, takesNa);
        }

        rows.RemoveAll(row => row.Filled == 0);
        for (var column = 0; column < columns.Count; column++)
        {
            if (IsOfNames(columns[column]) || columns[column].Name == ColumnNames.Species)
            {
                TrimWholeNumbers(rows, column);
            }
        }
    }

    private bool IsOfNames(KeptColumn column) => column.Name == ColumnNames.Run || column.Name == names[0];

    private SheetRow KeepColumns(SheetRow row, List<KeptColumn> columns, bool[] takesNa)
    {
        var kept = columns.Count == row.Fields.Length ? row.Fields : new string[columns.Count];
        for (var column = 0; column < kept.Length; column++)
        {
            var text = row.Fields[columns[column].IndexInFile];
            var isMissing = text == SheetRow.Na && !takesNa[column];
            kept[column] = isMissing ? "" : SpreadsheetText.Unguard(SheetRow.WithoutMark(text));
            if (isMissing)
            {
                _linesOfNa.TryAdd(column, row.Line);
            }
        }

        return row with { Fields = kept };
    }

    /// <summary>pandas may write the names 1 and 2 as 1.0 and 2.0, in one table and not in the other.</summary>
    private static void TrimWholeNumbers(List<SheetRow> rows, int column)
    {
        if (rows.All(row => SheetRow.AsName(row.Fields[column]) != row.Fields[column]))
        {
            rows.ForEach(row => row.Fields[column] = row.Fields[column][..^2]);
        }
    }

    /// <summary>A total or a note under the table would pass for one more run or species.</summary>
    private void CheckLastRow(Sheet sheet)
    {
        var last = sheet.Rows[^1];
        var firstText = last.Fields.First(text => text != "");
        var isNote = last.Filled == 1 && firstText.Contains(' ') && sheet.Rows.SkipLast(1).Any(row => row.Filled > 1);
        var isTotal = sheet.Rows.Count > 1 && SheetRow.IsTotal(firstText);
        if (isNote || isTotal)
        {
            mistakes.Add(sheet.PlaceOf(last), $"The last row, {Printable.Quoted(firstText)}, looks like a total or a note. "
                + "Remove it; or if it belongs to the table, move it up.");
        }
    }

    private readonly record struct KeptColumn(int IndexInFile, string Name);
}

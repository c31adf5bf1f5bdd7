using System.Globalization;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>Reads a matrix, or one row or column, with names on both margins, on one or on none.</summary>
internal sealed class MatrixTable(Grid grid, ArraySource source)
{
    private static readonly char[] WordSeparators = ['#', ' ', .. DelimitedText.Separators];

    private readonly List<SheetRow> _rows = [.. grid.Rows];
    private readonly string _file = source.File;
    private readonly Parameter _parameter = source.Parameter;
    private readonly Mistakes _mistakes = source.Mistakes;

    /// <summary>A spreadsheet's #N/A is a missing number.</summary>
    public static bool IsComment(SheetRow row) => row.Fields[0].StartsWith('#') && !SheetNumbers.IsMissing(row.Fields[0]);

    /// <returns>Null after a mistake that leaves nothing to go on with.</returns>
    public ArrayReading? Read()
    {
        var lastComment = source.HasBothMargins ? default : _rows.TakeWhile(IsComment).LastOrDefault();
        if (!source.HasBothMargins)
        {
            RemoveCommentsAndTitles();
        }

        TrimRows();
        var header = source.HasBothMargins || (_rows.Count > 1 && HasHeader()) ? _rows[0] : (SheetRow?)null;

        // A comment that was kept as a possible header, and is none, must not become a row of numbers.
        var body = _rows[(header is null ? 0 : 1)..].FindAll(row => row.Line > lastComment.Line);
        if (body.Count == 0 || !HaveOneWidth(body, header))
        {
            return body.Count == 0 ? Refuse(0, "The table has no numbers.") : null;
        }

        var margins = new MatrixMargins(body, header, source);
        var (height, length) = (body.Count, body[0].Fields.Length - margins.LabelColumns);
        if (header is null)
        {
            NoteWhatMayBeNames(lastComment, length);
            NoteWhatMayBeHeader(body, margins.LabelColumns);
        }

        var amounts = Amounts(body, margins.LabelColumns, header);
        return (_parameter.Sets.Count, height, length) switch
        {
            (_, _, 0) => Refuse(0, "The table has names, and no numbers."),
            (2, _, _) => source.Describe(
                margins.Name(new([height, length], amounts), alongRows: true, alongColumns: true),
                $"a matrix, with {_parameter.Indices[0]} down{margins.Origin} and {_parameter.Indices[1]} across"),
            (_, _, 1) or (_, 1, _) => source.Describe(
                margins.Name(new([amounts.Length], amounts), alongRows: length == 1, alongColumns: length > 1),
                length == 1 ? $"one column{margins.Origin}" : "one row"),
            _ => Refuse(
                0, $"{_parameter.Name} has one index, so it needs one column of numbers, or one called {_parameter.Name}."),
        };
    }

    public static bool IsName(string text) => !SheetNumbers.IsMissing(text) && !SheetNumbers.IsNumber(text);

    /// <summary>One text, which merged cells may repeat.</summary>
    private static bool IsTitle(SheetRow row) => row.Fields.Except([""]).ToList() is [var only] && IsName(only);

    private void RemoveCommentsAndTitles()
    {
        var widest = _rows.Where(row => !IsComment(row)).Select(row => row.Filled).DefaultIfEmpty().Max();
        var numpyHeader =
            _rows.TakeWhile(IsComment).LastOrDefault(row => row.Filled == widest && widest > 1 && grid.Separator != ' ');
        _rows.RemoveAll(row => IsComment(row) && row != numpyHeader);
        if (_rows.IndexOf(numpyHeader) is >= 0 and var place)
        {
            _rows[place] =
                numpyHeader with { Fields = [SheetRow.Trim(numpyHeader.Fields[0].TrimStart('#')), .. numpyHeader.Fields[1..]] };
        }

        var titles = widest > 2 ? _rows.TakeWhile(IsTitle).Count() : 0;
        if (titles > 0 && titles < _rows.Count)
        {
            _mistakes.Note(
                $"{_file}:{_rows[titles].Line}", "The matrix is taken to start here, and what stands above it is skipped.");
            _rows.RemoveRange(0, titles);
        }
    }

    /// <summary>Spreadsheets leave empty columns on either side.</summary>
    private void TrimRows()
    {
        var first = _rows.Select(row => Array.FindIndex(row.Fields, text => text != "")).DefaultIfEmpty().Min();
        var end = _rows.Select(row => Array.FindLastIndex(row.Fields, text => text != "") + 1).DefaultIfEmpty().Max();
        for (var at = 0; at < _rows.Count; at++)
        {
            _rows[at] = _rows[at] with
            {
                Fields = [.. _rows[at].Fields.Take(end).Skip(first).Select(
                text => SpreadsheetText.Unguard(SheetRow.WithoutMark(text)))]
            };
        }
    }

    /// <summary>numpy writes names as a comment. Parted by spaces, they cannot be told from a sentence.</summary>
    private void NoteWhatMayBeNames(SheetRow comment, int columns)
    {
        var words = comment.Fields?.SelectMany(text => text.Split(WordSeparators, StringSplitOptions.RemoveEmptyEntries));
        if (columns > 1 && words?.Count() == columns)
        {
            _mistakes.Note(new Place(_file, comment.Line), "This comment has a word for each column, and is skipped. "
                + "If the words are names, remove the # and separate them as the numbers are.");
        }
    }

    /// <summary>Years or the numbers of sites rise, and are unlike the numbers below them.</summary>
    private void NoteWhatMayBeHeader(List<SheetRow> body, int labelColumns)
    {
        var top = body[0].Fields[labelColumns..];
        long[] whole = [.. top.Select(
            text => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1)];
        if (body.Count < 2 || whole is not [>= 0, _, ..] || whole.Zip(whole[1..]).Any(pair => pair.First >= pair.Second))
        {
            return;
        }

        var below = body.Skip(1).SelectMany(row => row.Fields[labelColumns..]).Where(SheetNumbers.IsNumber);
        if (below.All(text => !long.TryParse(text, CultureInfo.InvariantCulture, out var number) || number < whole[0] / 2))
        {
            _mistakes.Note(new Place(_file, body[0].Line), "This row is taken for numbers of the matrix. "
                + "If it names the columns, begin it with an empty cell above a column of names for the rows.");
        }
    }

    private bool HasHeader()
    {
        var (top, next) = (_rows[0].Fields, _rows[1].Fields);
        if (top.Skip(1).Any(IsName) || (top.Length == next.Length - 1 && next[^1] != ""))
        {
            return true;
        }

        string[] below = [.. _rows.Skip(1).Select(row => row.Fields[0])];
        var namesCorner =
            HeaderWords.IsOfNames(top[0], _parameter.Sets[0]) && !HeaderWords.IsOfNames(next[0], "") && top.Length > 2;
        if (IsName(top[0]) && (!below.Any(IsName) || namesCorner))
        {
            return true;
        }

        var areNames = AreNumbersAHeader(top, below);
        if (areNames && top[0] != "")
        {
            _mistakes.Note(
                $"{_file}:{_rows[0].Line}", "These numbers only count, so they are taken for the header of the matrix.");
        }

        return areNames;
    }

    /// <summary>That shows by an empty corner, by counting up, or within one set by being one row too many.</summary>
    private bool AreNumbersAHeader(string[] top, string[] below)
    {
        var names = top[1..];
        if (top[0] == "")
        {
            var areWhole = names.All(text => text != "" && text.All(char.IsAsciiDigit));
            var areIds = !source.IsOfOneSet && names.Length > 1 && below.All(text => text.All(char.IsAsciiDigit))
                && names.Distinct().Count() == names.Length && below.Distinct().Count() == below.Length
                && _rows.Skip(1).All(row => !row.Fields.Contains(""));
            var areLabels = areWhole && (MatrixMargins.OnlyCount(names) || areIds || below.ToHashSet().SetEquals(names));
            return !below.Contains("") && !names.Contains("") && (below.Any(IsName) || areLabels);
        }

        if (IsName(top[0]))
        {
            return source.IsOfOneSet
                ? below.Length == names.Length && MatrixMargins.OnlyCount(names)
                : names.Length > 1 && MatrixMargins.CountFrom(1, "", names);
        }

        return source.IsOfOneSet
            ? below.Length == top.Length && MatrixMargins.OnlyCount(top)
            : top.Length > 2 && MatrixMargins.CountFrom(0, "", top);
    }

    private bool HaveOneWidth(List<SheetRow> body, SheetRow? header)
    {
        var width = body.CountBy(row => row.Fields.Length).MaxBy(count => count.Value).Key;
        var wrong = body.FindAll(row => row.Fields.Length != width);
        if (header is { Fields.Length: var length } top && length != width && length != width - 1)
        {
            wrong.Add(top);
        }

        foreach (var row in wrong)
        {
            Refuse(row.Line, $"This row has {Numbers.Counted(row.Fields.Length, "field")}, and most have {width}. "
                + "Keep the separators of empty fields, and remove any text around the matrix.");
        }

        return wrong.Count == 0;
    }

    private double[] Amounts(List<SheetRow> body, int skipped, SheetRow? header)
    {
        var width = body[0].Fields.Length;
        string[] columns = [.. Enumerable.Range(1, width).Select(column => column.ToString(CultureInfo.InvariantCulture))];
        var sheet = new Sheet(_file, new(header?.Line ?? 0, columns), body, HasSemicolons: grid.Separator == ';');
        int[] valueColumns = [.. Enumerable.Range(skipped, width - skipped)];
        EmptyCells.Note(sheet, valueColumns, _parameter.Name, _mistakes);
        var numbers = new SheetNumbers(sheet, valueColumns);
        return [.. body.SelectMany(row =>
            row.Fields.Skip(skipped).Select(text => numbers.ReadOrReport(text, _parameter.Name, sheet.PlaceOf(row), _mistakes)))];
    }

    private ArrayReading? Refuse(int line, string message)
    {
        _mistakes.Add(new Place(_file, line), message);
        return null;
    }
}

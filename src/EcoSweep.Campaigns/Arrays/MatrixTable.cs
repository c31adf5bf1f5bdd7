using System.Globalization;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>Reads a matrix, or one row or column, with names on both margins, on one or on none.</summary>
internal sealed class MatrixTable(string file, List<SheetRow> rows, char? separator, Parameter parameter, Mistakes mistakes)
{
    private static readonly char[] WordSeparators = ['#', ' ', .. DelimitedText.Separators];

    private bool IsSquare => parameter.Sets is [var first, var second] && first == second;

    /// <summary>A spreadsheet's #N/A is a missing number.</summary>
    public static bool IsComment(SheetRow row) => row.Fields[0].StartsWith('#') && !SheetNumbers.IsMissing(row.Fields[0]);

    /// <returns>Null after a mistake that leaves nothing to go on with.</returns>
    public Value.Array? Read()
    {
        var lastComment = rows.TakeWhile(IsComment).LastOrDefault();
        RemoveWhatSurroundsIt();
        var header = rows.Count > 1 && HasHeader() ? rows[0] : (SheetRow?)null;

        // A comment that was kept as a possible header, and is none, must not become a row of numbers.
        var body = rows[(header is null ? 0 : 1)..].FindAll(row => row.Line > lastComment.Line);
        if (body.Count == 0 || !HaveOneWidth(body, header))
        {
            return body.Count == 0 ? Refuse(0, "The table has no numbers.") : null;
        }

        var width = body[0].Fields.Length;
        var skipped = HasRowNames(body, header) ? 1 : 0;
        var rowNames = skipped == 0 ? null : Names([.. body.Select(row => (row.Fields[0], row.Line))]);
        var columnNames = header is { } top
            ? Names([.. top.Fields.TakeLast(width - skipped).Select(name => (name, top.Line))])
            : null;
        if (header is null)
        {
            NoteWhatMayBeNames(lastComment, width - skipped);
        }

        var amounts = Amounts(body, skipped, header);
        return (parameter.Sets.Count, body.Count, width - skipped) switch
        {
            (_, _, 0) => Refuse(0, "The table has names, and no numbers."),
            (2, var height, var length) =>
                new([height, length], amounts) { Names = Margins(rowNames, columnNames, height == length) },
            (_, _, 1) => new([amounts.Length], amounts) { Names = [rowNames] },
            (_, 1, _) => new([amounts.Length], amounts) { Names = [columnNames] },
            _ => Refuse(0, $"{parameter.Name} has one index, so it needs one column of numbers, or one called {parameter.Name}."),
        };
    }

    private static bool IsName(string text) => !SheetNumbers.IsMissing(text) && !SheetNumbers.IsNumber(text);

    /// <summary>One text, which merged cells may repeat.</summary>
    private static bool IsTitle(SheetRow row) => row.Fields.Except([""]).ToList() is [var only] && IsName(only);

    /// <summary>Whether these are what R, pandas or numpy call the members when nobody has named them.</summary>
    private static bool OnlyCount(IReadOnlyList<string> names) =>
        ((string[])["", "V", "X"]).Any(prefix => CountFrom(0, prefix, names) || CountFrom(1, prefix, names));

    private static bool CountFrom(int first, string prefix, IReadOnlyList<string> names) =>
        names.Index().All(name => name.Item == prefix + (first + name.Index).ToString(CultureInfo.InvariantCulture));

    /// <summary>Comments, titles, and the empty columns that spreadsheets leave on either side.</summary>
    private void RemoveWhatSurroundsIt()
    {
        var widest = rows.Where(row => !IsComment(row)).Select(row => row.Filled).DefaultIfEmpty().Max();
        var numpyHeader = rows.TakeWhile(IsComment).LastOrDefault(row => row.Filled == widest && widest > 1 && separator != ' ');
        rows.RemoveAll(row => IsComment(row) && row != numpyHeader);
        numpyHeader.Fields?[0] = SheetRow.Trim(numpyHeader.Fields[0].TrimStart('#'));
        var titles = widest > 2 ? rows.TakeWhile(IsTitle).Count() : 0;
        if (titles > 0 && titles < rows.Count)
        {
            mistakes.Note(
                $"{file}:{rows[titles].Line}", "The matrix is taken to start here, and what stands above it is skipped.");
            rows.RemoveRange(0, titles);
        }

        var first = rows.Select(row => Array.FindIndex(row.Fields, text => text != "")).DefaultIfEmpty().Min();
        var end = rows.Select(row => Array.FindLastIndex(row.Fields, text => text != "") + 1).DefaultIfEmpty().Max();
        for (var at = 0; at < rows.Count; at++)
        {
            rows[at] = rows[at] with { Fields = [.. rows[at].Fields.Take(end).Skip(first).Select(SpreadsheetText.Unguard)] };
        }
    }

    /// <summary>numpy writes names as a comment. Parted by spaces, they cannot be told from a sentence.</summary>
    private void NoteWhatMayBeNames(SheetRow comment, int columns)
    {
        var words = comment.Fields?.SelectMany(text => text.Split(WordSeparators, StringSplitOptions.RemoveEmptyEntries));
        if (columns > 1 && words?.Count() == columns)
        {
            mistakes.Note(new Place(file, comment.Line), "This comment has a word for each column, and is skipped. "
                + "If the words are names, remove the # and separate them as the numbers are.");
        }
    }

    private bool HasHeader()
    {
        var (top, next) = (rows[0].Fields, rows[1].Fields);
        if (top.Skip(1).Any(IsName) || (top.Length == next.Length - 1 && next[^1] != ""))
        {
            return true;
        }

        string[] below = [.. rows.Skip(1).Select(row => row.Fields[0])];
        if (IsName(top[0]) && !below.Any(IsName))
        {
            return true;
        }

        var areNames = AreNumbersAHeader(top, below);
        if (areNames && top[0] != "")
        {
            mistakes.Note($"{file}:{rows[0].Line}", "These numbers only count, so they are taken for the header of the matrix.");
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
            return areWhole && !below.Contains("")
                && (below.Any(IsName) || OnlyCount(names) || below.ToHashSet().SetEquals(names));
        }

        if (IsName(top[0]))
        {
            return IsSquare ? below.Length == names.Length && OnlyCount(names) : names.Length > 1 && CountFrom(1, "", names);
        }

        return IsSquare ? below.Length == top.Length && OnlyCount(top) : top.Length > 2 && CountFrom(0, "", top);
    }

    private bool HasRowNames(List<SheetRow> body, SheetRow? header)
    {
        var width = body[0].Fields.Length;
        if (header is not { Fields: var top })
        {
            return 2 * body.Count(row => IsName(row.Fields[0])) > body.Count;
        }

        var hasCorner = top.Length == width - 1 || top[0] == "" || (width > 1 && !IsName(top[1]) && IsName(top[0]));
        var isOneColumnTooMany = IsSquare ? width == body.Count + 1 : parameter.Sets.Count == 1 && width == 2 && body.Count > 1;
        return hasCorner || isOneColumnTooMany || LongTable.IsNamedAfter(top[0], parameter.Sets[0])
            || body.Any(row => IsName(row.Fields[0]));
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

    /// <summary>Null for names that only count.</summary>
    private string[]? Names((string Name, int Line)[] margin)
    {
        HashSet<string> seen = [];
        foreach (var (name, line) in margin)
        {
            if (name == "" || !seen.Add(name))
            {
                Refuse(line, name == ""
                    ? "A member has no name here. Give it one."
                    : $"{Printable.Quoted(name)} stands twice. Rename one.");
            }
        }

        if (margin is [_, .., var last] && SheetRow.IsTotal(last.Name))
        {
            Refuse(last.Line, $"{Printable.Quoted(last.Name)} looks like a total. Remove it; or if it is a member, move it.");
        }

        string[] names = [.. margin.Select(member => SheetRow.AsName(member.Name))];
        return OnlyCount(names) ? null : names;
    }

    /// <summary>Within one set, one margin names the other too. R rewrites "Apis mellifera" on one as Apis.mellifera.</summary>
    private string[]?[] Margins(string[]? rowNames, string[]? columnNames, bool haveOneLength)
    {
        if (!IsSquare)
        {
            return [rowNames, columnNames];
        }

        var columns = rowNames is null ? columnNames : columnNames?.Select(name => AsAmong(name, rowNames)).ToArray();
        return haveOneLength ? [rowNames ?? columns, columns ?? rowNames] : [rowNames, columns];

        static string AsAmong(string name, string[] known) =>
            known.Contains(name)
                ? name
                : Spelling.Match(name, known) ?? (name.StartsWith('X') ? Spelling.Match(name[1..], known) : null) ?? name;
    }

    private double[] Amounts(List<SheetRow> body, int skipped, SheetRow? header)
    {
        var width = body[0].Fields.Length;
        string[] columns = [.. Enumerable.Range(1, width).Select(column => column.ToString(CultureInfo.InvariantCulture))];
        var sheet = new Sheet(file, new(header?.Line ?? 0, columns), body, HasSemicolons: separator == ';');
        int[] valueColumns = [.. Enumerable.Range(skipped, width - skipped)];
        EmptyCells.Note(sheet, valueColumns, parameter.Name, mistakes);
        var numbers = new SheetNumbers(sheet, valueColumns);
        return [.. body.SelectMany(row =>
            row.Fields.Skip(skipped).Select(text => numbers.ReadOrReport(text, parameter.Name, sheet.PlaceOf(row), mistakes)))];
    }

    private Value.Array? Refuse(int line, string message)
    {
        mistakes.Add(new Place(file, line), message);
        return null;
    }
}

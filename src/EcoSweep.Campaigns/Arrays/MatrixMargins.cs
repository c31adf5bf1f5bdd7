using System.Globalization;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>Finds the names on the margins of a matrix.</summary>
internal sealed class MatrixMargins
{
    private readonly List<SheetRow> _body;
    private readonly SheetRow? _header;
    private readonly ArraySource _source;

    /// <summary>A header for each column, which is empty where there is none.</summary>
    private readonly string[] _headers;

    /// <summary>Those that the names of the rows are joined from.</summary>
    private readonly int[] _nameColumns;

    /// <param name="body">The rows of numbers, all of one width.</param>
    /// <param name="header">It may lack its first field.</param>
    /// <param name="source">The file.</param>
    public MatrixMargins(List<SheetRow> body, SheetRow? header, ArraySource source)
    {
        (_body, _header, _source) = (body, header, source);
        var (width, typed) = (body[0].Fields.Length, header?.Fields ?? []);
        _headers = [.. Enumerable.Repeat("", width - typed.Length), .. typed];
        var mapped = source.Request.Columns.SelectMany(column => column.Headers, (column, name) => Find(name, column.Place));
        _nameColumns = [.. mapped.Where(column => column >= 0)];
        LabelColumns = _nameColumns is [] ? (source.HasBothMargins || HasRowNames() ? 1 : 0) : _nameColumns.Max() + 1;
        while (!source.HasBothMargins && LabelColumns > 0 && LabelColumns < width - 1 && IsFurtherLabel(LabelColumns))
        {
            LabelColumns++;
        }

        _nameColumns =
            _nameColumns is [] ? [.. Enumerable.Range(0, LabelColumns).OrderByDescending(FitnessAsNames).Take(1)] : _nameColumns;
    }

    /// <summary>How many columns stand before the numbers.</summary>
    public int LabelColumns { get; }

    /// <summary>Where the names of the rows come from, if there was a choice; to follow a word.</summary>
    public string Origin => LabelColumns > 1 ? $" from {string.Join(" and ", _nameColumns.Select(HeaderOf))}" : "";

    /// <summary>Whether these are what R, pandas or numpy call the members when nobody has named them.</summary>
    public static bool OnlyCount(IReadOnlyList<string> names) =>
        ((string[])["", "V", "X"]).Any(prefix => CountFrom(0, prefix, names) || CountFrom(1, prefix, names));

    public static bool CountFrom(int first, string prefix, IReadOnlyList<string> names) =>
        names.Index().All(name => name.Item == prefix + (first + name.Index).ToString(CultureInfo.InvariantCulture));

    /// <summary>The array with the names of the rows, of the columns, or of both.</summary>
    public Value.Array Name(Value.Array array, bool alongRows, bool alongColumns)
    {
        var rows = _nameColumns is [] ? null : Checked([.. _body.Select(row => (NameOf(row), row.Line))]);
        var columns = _header is { } top ? Checked([.. _headers[LabelColumns..].Select(name => (name, top.Line))]) : null;
        var others = Enumerable.Range(0, LabelColumns).Except(_nameColumns).Where(column => _headers[column] != "").ToList();
        if (others.Count > 0 && _source.Request.Columns is [])
        {
            _source.Mistakes.Note(_source.File, $"The rows are named by {HeaderOf(_nameColumns[0])}, "
                + $"so {string.Join(" and ", others.Select(HeaderOf))} is ignored.");
        }

        string[]?[] margins = !alongColumns ? [rows]
            : !alongRows ? [columns]
            : _source.IsOfOneSet ? Matched(rows, columns, array.Sizes)
            : [rows, columns];
        var counting = Array.ConvertAll(margins, names => names is not null && OnlyCount(names) ? names : null);
        return array with
        {
            Names = [.. margins.Zip(counting, (names, labels) => labels is null ? names : null)],
            Counting = Array.Exists(counting, labels => labels is not null) ? counting : [],
        };
    }

    private static string AsAmong(string name, string[] known) => known.Contains(name)
        ? name
        : Spelling.Match(name, known) ?? (name.StartsWith('X') ? Spelling.Match(name[1..], known) : null) ?? name;

    /// <summary>Names that differ only in their numbers, as sp1 and sp2 do, are no slips.</summary>
    private static bool AreAlike(string one, string other) =>
        string.Concat(one.Where(char.IsLetter)) != string.Concat(other.Where(char.IsLetter))
        && Math.Min(one.Length, other.Length) > 5
        && (one[..^1] != other[..^1] || char.IsLetter(one[^2]))
        && Spelling.NearMiss(one, [other]) is not null;

    private string HeaderOf(int column) => _headers[column] == "" ? MappedColumn.HeaderAt(column + 1) : _headers[column];

    private string NameOf(SheetRow row) =>
        _nameColumns is [var only] ? row.Fields[only] : MappedColumn.Join(_nameColumns.Select(column => row.Fields[column]));

    private int Find(string header, Place place) => MappedColumn.NumberOf(header) is { } number && number <= _headers.Length
        ? number - 1
        : Array.IndexOf(_headers, new ColumnMap(_source.File, [], [], _source.Mistakes).Find(header, place, _headers));

    private bool IsText(int column) => 2 * _body.Count(row => MatrixTable.IsName(row.Fields[column])) > _body.Count;

    private bool HasRowNames()
    {
        var (width, sets) = (_headers.Length, _source.Parameter.Sets);
        if (_header is null)
        {
            return IsText(0) || (width > 2 && IsText(1));
        }

        var hasCorner = _headers[0] == "" || (width > 1 && !MatrixTable.IsName(_headers[1]) && MatrixTable.IsName(_headers[0]));
        var isOneColumnTooMany = _source.IsOfOneSet ? width == _body.Count + 1 : sets.Count == 1 && width == 2 && _body.Count > 1;
        return hasCorner || isOneColumnTooMany || HeaderWords.IsNamedAfter(_headers[0], sets[0])
            || _body.Any(row => MatrixTable.IsName(row.Fields[0]))
            || (width > 1 && IsId(0))
            || (width > 2 && IsText(1));
    }

    private bool IsId(int column) => HeaderWords.IsOfId(_headers[column])
        && !_headers[column].Any(char.IsDigit)
        && _body.CountBy(row => row.Fields[column]).All(each => each.Value == 1);

    /// <summary>A column of ids beside the names, or of names beside the ids. A member of the matrix is neither.</summary>
    private bool IsFurtherLabel(int column) =>
        (IsText(column) && !_body.Exists(row => bool.TryParse(row.Fields[column], out _))
            && (column < 3 || _nameColumns is not []))
        || (IsId(column) && !_body.Exists(row => row.Fields[0] == _headers[column]));

    /// <summary>Best are those that the columns have too, and then those that are no numbers, and no ids.</summary>
    private (int InHeader, bool IsDistinct, bool IsText, bool IsNoId) FitnessAsNames(int column)
    {
        var names = _body.Select(row => Spelling.Fold(row.Fields[column])).ToHashSet();
        var inHeader = _source.IsOfOneSet ? _headers[LabelColumns..].Count(name => names.Contains(Spelling.Fold(name))) : 0;
        return (inHeader, names.Count == _body.Count, IsText(column), !HeaderWords.IsOfId(_headers[column]));
    }

    private string[] Checked((string Name, int Line)[] margin)
    {
        HashSet<string> seen = [];
        foreach (var (name, line) in margin.Where(member => member.Name == "" || !seen.Add(member.Name)))
        {
            Refuse(line, name == ""
                ? "A member has no name here. Give it one."
                : $"{Printable.Quoted(name)} stands twice. Rename one.");
        }

        if (!_source.HasBothMargins && margin is [_, .., var last] && SheetRow.IsTotal(last.Name))
        {
            Refuse(last.Line, $"{Printable.Quoted(last.Name)} looks like a total. Remove it; or if it is a member, move it.");
        }

        return [.. margin.Select(member => SheetRow.AsName(member.Name))];
    }

    /// <summary>Within one set, one margin names the other too. R rewrites "Apis mellifera" on one as Apis.mellifera.</summary>
    private string[]?[] Matched(string[]? rows, string[]? columns, IReadOnlyList<int> sizes)
    {
        var haveOneLength = sizes[0] == sizes[1];
        if (rows is null || columns is null)
        {
            return haveOneLength ? [rows ?? columns, columns ?? rows] : [rows, columns];
        }

        var respelled = Array.ConvertAll(columns, name => AsAmong(name, rows));
        if (haveOneLength && respelled.ToHashSet().SetEquals(rows))
        {
            return [rows, respelled];
        }

        if (OnlyCount(rows) || OnlyCount(columns))
        {
            return !haveOneLength ? [rows, columns] : OnlyCount(columns) ? [rows, rows] : [columns, columns];
        }

        CheckAgreement(rows, respelled);
        return [rows, respelled];
    }

    /// <summary>
    /// Prey down the side and predators across need not be the same members, but then they do not nearly agree.
    /// </summary>
    private void CheckAgreement(string[] rows, string[] columns)
    {
        string[] onlyRows = [.. rows.Except(columns)], onlyColumns = [.. columns.Except(rows)];
        var differing = rows.Length == columns.Length ? rows.Zip(columns).Where(pair => pair.First != pair.Second).ToList() : [];
        var isAligned = differing.Count == onlyRows.Length && 2 * differing.Count <= rows.Length && rows.Length > 2;
        var slips =
            onlyRows.SelectMany(row => onlyColumns.Where(column => AreAlike(row, column)), (row, column) => (row, column));
        if ((isAligned ? differing : []).Concat(slips).FirstOrDefault() is ({ } inRows, { } inColumns))
        {
            Refuse(_header!.Value.Line, $"The row {Printable.Quoted(inRows)} has no column, and the column "
                + $"{Printable.Quoted(inColumns)} has no row. "
                + "If they are one member, spell them alike. If they are two, give each its row and its column.");
        }
        else if (rows.Length == columns.Length && onlyRows.Length == rows.Length)
        {
            _source.Mistakes.Note(_source.File, "No name is on both margins, so the rows and the columns count as different "
                + "members. If they are the same, name them alike.");
        }
    }

    private void Refuse(int line, string message) => _source.Mistakes.Add(new Place(_source.File, line), message);
}

using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>Finds where a list would begin among the rows of a file, and whether it would have a header.</summary>
internal sealed class ListHeader
{
    private readonly List<SheetRow> _rows;
    private readonly Parameter _parameter;
    private readonly int _width;

    /// <param name="rows">The first of the file's.</param>
    /// <param name="parameter">What it gives.</param>
    /// <param name="request">What the campaign says.</param>
    public ListHeader(List<SheetRow> rows, Parameter parameter, ArrayRequest request)
    {
        (_rows, _parameter) = (rows, parameter);
        var comments = rows.TakeWhile(IsComment).Count();
        var table = rows.Skip(comments).ToList();
        _width = table.Select(row => row.Fields.Length).Reverse().CountBy(length => length).DefaultIfEmpty()
            .MaxBy(each => each.Value).Key;
        var mapped = request.Columns.SelectMany(column => column.Headers);
        string[] named = [.. mapped.Where(header => MappedColumn.NumberOf(header) is null)];
        var candidates = Enumerable.Range(comments, Math.Min(table.Count, HeaderFinder.Depth)).ToList();
        var plainFirst = candidates.Where(at => !IsTitle(rows[at])).FirstOrDefault(comments);
        First = named is []
            ? candidates.Where(at => !IsTitle(rows[at]) && CountWords(at) >= 2 && !Recurs(at)).FirstOrDefault(plainFirst)
            : Enumerable.Range(0, Math.Min(rows.Count, HeaderFinder.Depth))
                .Where(at => Array.TrueForAll(named, header => Spelling.Match(header, rows[at].Fields) is not null))
                .FirstOrDefault(plainFirst);
        SkipsText = First > comments;
        IsHeader = First < rows.Count && named is [] ? Judge() ?? (request.Columns is [] ? null : false) : First < rows.Count;
    }

    /// <summary>The place among the rows of its header, or else of its first entry.</summary>
    public int First { get; }

    /// <summary>Whether anything but comments stands above that.</summary>
    public bool SkipsText { get; }

    /// <summary>Null if that row could be either.</summary>
    public bool? IsHeader { get; }

    /// <summary>A later row that repeats the header, though its words are members too; or 0.</summary>
    public int LineOfDoubtfulRepeat => IsHeader == true && Recurs(First)
        ? _rows.Skip(First + 1).FirstOrDefault(row => row.Fields.AsSpan().SequenceEqual(_rows[First].Fields)).Line
        : 0;

    /// <summary>With a name for every column that holds anything, but for one of row names.</summary>
    public SheetRow Header()
    {
        var top = _rows[First];
        string[] typed =
            IsHeader == false ? [.. top.Fields.Select(_ => "")] : HasRowNames(First) ? ["", .. top.Fields] : top.Fields;
        var body = _rows.Skip(First + (IsHeader == false ? 0 : 1)).ToList();
        var counts = IsHeader != false && MatrixMargins.OnlyCount([.. typed.Where(text => text != "")]);
        string[] fields = [.. typed.Select((text, at) => NeedsName(text, at) ? MappedColumn.HeaderAt(at + 1) : text)];
        return top with { Fields = fields };

        bool NeedsName(string text, int at) => text == ""
            ? (at > 0 || IsHeader == false || !AreRowNumbers(body))
                && body.Exists(row => row.Fields.ElementAtOrDefault(at) is [_, ..])
            : counts && SheetNumbers.IsNumber(text);
    }

    private static bool IsComment(SheetRow row) => MatrixTable.IsComment(row) || row.Fields[0].StartsWith('%');

    private static bool AreRowNumbers(IEnumerable<SheetRow> rows) =>
        rows.All(row => row.Fields[0] is [_, ..] text && text.All(char.IsAsciiDigit))
            && rows.CountBy(row => row.Fields[0]).All(each => each.Value == 1);

    /// <summary>
    /// Merged cells repeat a title in every column, but a link from a member to itself has no spaces as a rule.
    /// </summary>
    private bool IsTitle(SheetRow row) => (row.Fields.Length != _width && row.Fields.Length != _width - 1)
        || (_width > 1 && row.Filled == 1)
        || (row.Filled > 2 && row.Fields.Except([""]).ToList() is [var only] && MatrixTable.IsName(only) && only.Contains(' '));

    private IEnumerable<SheetRow> Below(int at) =>
        _rows.Skip(at + 1).Where(row => !row.Fields.AsSpan().SequenceEqual(_rows[at].Fields) && row.Fields.Length == _width);

    /// <summary>Whether a word of a row stands in another too, as the name of a member does.</summary>
    private bool Recurs(int at) => Below(at).Concat(_rows.Take(at).Where(row => !IsTitle(row) && !IsComment(row)))
        .Any(row => row.Fields.Intersect(_rows[at].Fields).Any(text => text != ""));

    /// <summary>R's write.table leaves their column out of the header.</summary>
    private bool HasRowNames(int at) => _rows[at].Fields.Length == _width - 1 && AreRowNumbers(Below(at));

    private bool IsNumericBelow(int at, int column)
    {
        var cells = Below(at).Select(row => row.Fields[column + _width - _rows[at].Fields.Length])
            .Where(text => !SheetNumbers.IsMissing(text));
        return 2 * cells.Count(SheetNumbers.IsNumber) > cells.Count();
    }

    /// <summary>
    /// The usual headers in a row. They count for nothing where the members have such names, as plant1 and plant2.
    /// </summary>
    private int CountWords(int at)
    {
        var fields = _rows[at].Fields;
        return fields.Any(SheetNumbers.IsNumber) || fields.Length > _width ? 0
            : fields.Zip(fields.Skip(1), HeaderWords.AreRowAndColumn).Contains(true) ? 2
            : fields.Index().Count(each => IsWord(each.Item, each.Index));

        bool IsWord(string text, int column)
        {
            var cells = Below(at).Take(HeaderFinder.Depth).Select(row => row.Fields[column + _width - fields.Length]).ToList();
            var isKnown = HeaderWords.IsOfEnd(text) || _parameter.Sets.Any(set => HeaderWords.IsNamedAfter(text, set));
            return IsNumericBelow(at, column)
                ? isKnown || HeaderWords.IsOfValue(text) || text == _parameter.Name
                : (isKnown && (2 * cells.Count(HeaderWords.IsOfEnd) < cells.Count || text.All(char.IsLetter)))
                    || _parameter.Indices.Contains(text);
        }
    }

    private bool? Judge()
    {
        var top = _rows[First].Fields;
        if (top.Length > _width || !Below(First).Any())
        {
            return CountWords(First) > 0;
        }

        var headsNumbers = top.Index().Any(each => MatrixTable.IsName(each.Item) && IsNumericBelow(First, each.Index));
        var hasCorner = top.Length < _width || (top[0] == "" && Below(First).All(row => row.Fields[0] != ""));
        var recurs = Recurs(First);
        var counts = top.Length > 1 && MatrixMargins.OnlyCount(top);
        if (headsNumbers || hasCorner || (counts && (SheetNumbers.IsNumber(top[0]) ? !IsNumericBelow(First, 0) : !recurs)))
        {
            return true;
        }

        var words = CountWords(First);
        return top.Any(SheetNumbers.IsNumber) || (recurs && words < 2) ? false : words > 0 && !recurs ? true : null;
    }
}

using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

internal enum ShapeVerdict
{
    Matrix,
    List,

    /// <summary>A list is possible too, but little speaks for one.</summary>
    LikelyMatrix,
    Either,
}

/// <summary>Decides whether a file is a matrix or a list, from its headers and its cells.</summary>
/// <param name="sheet">Its first rows, taken for a list.</param>
/// <param name="parameter">What it gives, which has one index or two.</param>
/// <param name="readMatrix">Takes it for a matrix; null if that finds a mistake.</param>
internal sealed class ShapeEvidence(Sheet sheet, Parameter parameter, Func<Value.Array?> readMatrix)
{
    /// <summary>With so many columns of numbers, a table is more like a matrix than like a list.</summary>
    private const int WideTable = 3;

    private readonly List<ListColumn> _columns = ListColumn.AllOf(sheet);

    public List<ListColumn> TextColumns => field ??= _columns.FindAll(column => column.IsText);

    /// <summary>The two that would be the ends of the links, and then any that would be their value.</summary>
    public List<ListColumn> LikelyColumns =>
        [.. (TextColumns.Count >= 2 ? TextColumns.Take(2) : _columns.Take(2)).Union(_columns.TakeLast(1))];

    private bool IsOfOneSet => parameter.Sets is [var first, var second] && first == second;

    private ListColumn? NamedValue => _columns.Find(column => column.Header == ArrayRequest.ValueKey)
        ?? _columns.Find(column => column.Header == parameter.Name);

    public ShapeVerdict Decide()
    {
        if (parameter.Sets.Count == 1)
        {
            return NamedValue is not null && _columns.Count > 1 ? ShapeVerdict.List : ShapeVerdict.Matrix;
        }

        if (_columns.Take(WideTable).Any(NamesTheColumns) || _columns.Count < 2)
        {
            return ShapeVerdict.Matrix;
        }

        var labels = _columns.FindAll(column => column.HoldsLabels);
        if (HeadsList(labels))
        {
            return ShapeVerdict.List;
        }

        return TextColumns.Count switch
        {
            0 => OfNumbers(),
            1 => OfOneText(),
            _ when _columns.Count(column => column.IsNumeric) >= WideTable
                && TextColumns.Count(column => HeaderWords.IsOnlyOfEnd(column.Header)) < 2
                && ListColumn.TellRowsApart(TextColumns) => ShapeVerdict.Either,
            _ => ShapeVerdict.List,
        };
    }

    /// <summary>As in a matrix of one set, whose members may well be called prey or value.</summary>
    private bool NamesTheColumns(ListColumn column)
    {
        var headers = _columns.Except([column]).Select(other => Spelling.Fold(other.Header)).ToHashSet();
        return !column.HasRepeats && 2 * column.Members.Count(name => headers.Contains(Spelling.Fold(name))) > Math.Min(
            column.Members.Count, headers.Count);
    }

    private bool HeadsList(List<ListColumn> labels)
    {
        var leading = labels.FindAll(column => column.Index < WideTable).ConvertAll(column => column.Header);
        var namesSets =
            !IsOfOneSet && parameter.Sets.All(set => _columns.Exists(column => HeaderWords.IsNamedAfter(column.Header, set)));
        var namesValue = NamedValue is { } value
            && (value.Header == ArrayRequest.ValueKey || (value.Index >= 2 && (_columns.Count == 3 || _columns[0].HasRepeats)));
        var ends = labels.FindAll(column => HeaderWords.IsOfLink(column.Header));
        return namesValue
            || (namesSets && !_columns.Exists(column => column.IsUnnamed))
            || parameter.Indices.All(leading.Contains)
            || leading is ["i", "j", ..]
            || _columns.Count(column => !column.IsNumeric && HeaderWords.IsOnlyOfEnd(column.Header)) > 1
            || (ends.Count == 2 && !ends.Exists(column => column.Header.Any(char.IsDigit)));
    }

    /// <summary>Names beside numbers are a matrix, unless one of those numbers names the other end of a link.</summary>
    private ShapeVerdict OfOneText()
    {
        var (names, numbers) = (TextColumns[0], _columns.Except(TextColumns).ToList());
        if (numbers.Count > 2 || !numbers[0].IsWhole || !ListColumn.TellRowsApart([names, numbers[0]]))
        {
            return ShapeVerdict.Matrix;
        }

        var namesEnds = HeaderWords.IsOfEnd(names.Header) && HeaderWords.IsOfEnd(numbers[0].Header);
        var hasWeight = numbers is [_, var last] && HeaderWords.IsOfValue(last.Header) && !last.IsUnnamed;
        return names.HasRepeats ? (namesEnds || hasWeight ? ShapeVerdict.List : ShapeVerdict.Either)
            : names.Index > 0 && !HeaderWords.IsOfId(_columns[0].Header) ? ShapeVerdict.Either
            : namesEnds && hasWeight ? ShapeVerdict.Either
            : ShapeVerdict.Matrix;
    }

    private ShapeVerdict OfNumbers()
    {
        var named = _columns.FindAll(column => column.IsWhole && HeaderWords.IsOfEnd(column.Header));
        var ends = named.Count == 2 ? named : _columns[..2];
        var hasEndWords =
            named.Count == 2 && (named.Exists(column => HeaderWords.IsOnlyOfEnd(column.Header)) || _columns.Count <= WideTable);
        if (!ends.TrueForAll(column => column.IsWhole) || (_columns.Count > WideTable && !hasEndWords))
        {
            return ShapeVerdict.Matrix;
        }

        var hasWeight = _columns.Except(ends).Any(column => HeaderWords.IsOfValue(column.Header) && !column.IsUnnamed);
        var areLinks = ListColumn.TellRowsApart(ends);
        var matrix = readMatrix();
        var isMatrix = matrix is not null
            && (!IsOfOneSet || matrix.Sizes[0] == matrix.Sizes[1] || matrix.Names.All(names => names is not null));
        if ((hasWeight && hasEndWords) || (!isMatrix && (areLinks || hasEndWords)))
        {
            return ShapeVerdict.List;
        }

        var isBinary = ends.TrueForAll(column => column.Members.IsSubsetOf(["0", "1"]));
        if (!areLinks || isBinary || sheet.Rows.Count < 2)
        {
            return ShapeVerdict.Matrix;
        }

        // A program writes links in the order of one end, and most members have several.
        var isOrdered = sheet.Rows.Count > WideTable && ends.TrueForAll(column => column.HasRepeats)
            && ends.Exists(column => column.IsSorted);
        return hasWeight || isOrdered || (hasEndWords && !IsOfOneSet) ? ShapeVerdict.Either
            : sheet.Rows.Count > 2 && ends.Exists(column => column.HasRepeats) ? ShapeVerdict.LikelyMatrix
            : ShapeVerdict.Matrix;
    }
}

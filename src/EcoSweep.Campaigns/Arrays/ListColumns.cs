using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>The columns of a list. The names of an index may be joined from several. Without a value, each entry is 1.</summary>
internal sealed record ListLayout(int[][] Indices, int? Value);

/// <summary>Decides what each column of a list gives, and tells what it has had to guess.</summary>
/// <param name="sheet">The list.</param>
/// <param name="placeOf">The sheet's column for one of the file's, from 1; or -1.</param>
/// <param name="source">The array that it gives.</param>
internal sealed class ListColumns(Sheet sheet, Func<int, int> placeOf, ArraySource source)
{
    private readonly Parameter _parameter = source.Parameter;
    private readonly Mistakes _mistakes = source.Mistakes;
    private readonly List<ListColumn> _all = ListColumn.AllOf(sheet);

    /// <returns>Null after a mistake.</returns>
    public ListLayout? Decide()
    {
        var mistakesBefore = _mistakes.Count;
        var indices = _parameter.Indices.Select(Mapped).ToArray();
        var value = Mapped(ArrayRequest.ValueKey)?[0] ?? Named(_parameter.Name) ?? Named(ArrayRequest.ValueKey);
        if (_mistakes.Count > mistakesBefore)
        {
            return null;
        }

        var areAllGiven = !indices.Contains(null);
        TakeNamedIndices(indices, value);
        var open = indices.Count(columns => columns is null);
        if (open > 0 && !TryGuessIndices(indices, value))
        {
            return null;
        }

        var isValueGuessed = value is null && !areAllGiven;
        if (isValueGuessed && !TryGuessValue(indices!, out value))
        {
            return null;
        }

        var layout =
            new ListLayout([.. indices.Select(columns => columns!.Select(column => column.Index).ToArray())], value?.Index);
        NoteGuesses(
            layout, isOrderGuessed: open > 1, isValueGuessed && value is not null && !HeaderWords.IsOfValue(value.Header));
        return CheckEachUsedOnce(layout) ? layout : null;
    }

    private ListColumn? Named(string header) => _all.Find(column => column.Header == header);

    private ListColumn[]? Mapped(string key) => source.Request.ColumnFor(key) is { } mapped
        ? [.. mapped.Headers.Select(header => Find(header, mapped.Place)).OfType<ListColumn>().DefaultIfEmpty(_all[0])]
        : null;

    private ListColumn? Find(string header, Place place) =>
        MappedColumn.NumberOf(header) is { } number && placeOf(number) is >= 0 and var at
            ? _all[at]
            : Named(new ColumnMap(sheet.File, [], [], _mistakes).Find(header, place, sheet.Columns) ?? "");

    /// <summary>One file may give several parameters, each in its column.</summary>
    private List<ListColumn> Free(ListColumn[]?[] indices, ListColumn? value) => _all.FindAll(column =>
        column != value
        && !indices.Any(columns => columns?.Contains(column) == true)
        && source.Model.FindParameter(column.Header) is not { Sets.Count: > 0 });

    /// <summary>A column may be named as an index, or as its set. states.csv adds _2 for a second index of one set.</summary>
    private void TakeNamedIndices(ListColumn[]?[] indices, ListColumn? value)
    {
        var sets = _parameter.Sets;
        foreach (var byIndex in (bool[])[true, false])
        {
            var free = Free(indices, value);
            var found = sets.Select((set, axis) => free.Find(column => byIndex
                ? column.Header == _parameter.Indices[axis]
                : HeaderWords.IsNamedAfter(column.Header, sets.Take(axis).Contains(set) ? $"{set}_2" : set))).ToList();
            for (var axis = 0; axis < sets.Count; axis++)
            {
                // Of one set, a single name does not tell which index it is.
                var isClear = Enumerable.Range(0, sets.Count).All(other =>
                    (found[other] ?? indices[other]?[0]) is not null || (!byIndex && sets[other] != sets[axis]));
                indices[axis] ??= isClear && found[axis] is { } column && found.Count(column.Equals) == 1 ? [column] : null;
            }
        }
    }

    private bool TryGuessIndices(ListColumn[]?[] indices, ListColumn? value)
    {
        var count = indices.Count(columns => columns is null);
        var free = Free(indices, value);
        var guessed = Guesses(free, count, value is not null, indices).FirstOrDefault(columns => columns.Count == count);
        if (guessed is null)
        {
            var example = free.FindAll(column => column.HoldsLabels).OrderBy(column => !HeaderWords.IsOfEnd(column.Header))
                .Union(free)
                .Select(column => column.Header);
            _mistakes.Add(sheet.PlaceOf(sheet.Header), free.Count < count
                ? $"{_parameter.Name} needs a column for each of its indices ({string.Join(", ", _parameter.Sets)}), and then "
                    + $"one called {_parameter.Name} or {ArrayRequest.ValueKey}."
                : $"It is not clear which columns name the members of {_parameter.Name}. Say so beside file, as in "
                    + $"{ArrayRequest.AsList(_parameter.Indices, example)}. "
                    + $"To join a name from several, write {_parameter.Indices[0]} = [\"genus\", \"species\"].");
            return false;
        }

        var next = 0;
        for (var axis = 0; axis < indices.Length; axis++)
        {
            indices[axis] ??= [guessed[next++]];
        }

        return true;
    }

    /// <summary>From the best evidence down. Each counts only if it has as many columns as are wanted.</summary>
    private IEnumerable<List<ListColumn>> Guesses(List<ListColumn> free, int count, bool hasValue, ListColumn[]?[] known)
    {
        var labels = free.FindAll(column => column.HoldsLabels && !IsWeight(column));
        yield return labels.FindAll(column => HeaderWords.IsOnlyOfEnd(column.Header));
        var ends = labels.FindAll(column => HeaderWords.IsOfEnd(column.Header));
        yield return ends;
        yield return ends.FindAll(column => column.IsText);
        var plain = labels.FindAll(column => !IsId(column, free));
        yield return plain;
        yield return labels;
        var varying = plain.FindAll(column => column.Members.Count > 1 && !HeaderWords.IsOfContext(column.Header));
        yield return varying;
        var leading = free.Where(column => !IsId(column, free)).Take(count).ToList();
        var areRestNumbers = free.SkipWhile(column => column != leading.LastOrDefault()).Skip(1).All(column => !column.IsText);
        var sharing =
            varying.FindAll(column => varying.Exists(other => other != column && other.Members.Overlaps(column.Members)));
        yield return _parameter.Sets.Distinct().Count() == 1 && sharing.TrueForAll(column => column.IsText) ? sharing : [];
        var identify = hasValue && ends.Count <= count && leading.Count == count
            && ListColumn.TellRowsApart([.. leading, .. known.SelectMany(columns => columns ?? [])]);
        yield return identify || (areRestNumbers && !leading.Exists(IsWeight) && ends.Count <= count) ? leading : [];
    }

    private static bool IsWeight(ListColumn column) =>
        column.IsNumeric && !column.IsUnnamed && HeaderWords.IsOfValue(column.Header);

    /// <summary>It numbers the rows: by its header, or since it stands before their names and has no number twice.</summary>
    private bool IsId(ListColumn column, List<ListColumn> free) => !column.HasRepeats
        && (HeaderWords.IsOfId(column.Header)
            || (column.IsWhole && free.Count(other => other.IsText && other.Index > column.Index) >= _parameter.Sets.Count));

    private bool TryGuessValue(ListColumn[][] indices, out ListColumn? value)
    {
        var free = Free(indices, null);
        var numbers = free.FindAll(column => column.IsNumeric && !IsId(column, _all) && !HeaderWords.IsOfId(column.Header)
            && (IsWeight(column) || !HeaderWords.IsOfContext(column.Header)));
        value = numbers.FindAll(IsWeight) is [var weight] ? weight : free.Count == 1 ? numbers.FirstOrDefault() : null;
        if (value is null && numbers is [var first, ..])
        {
            string[] headers = [.. indices.Select(columns => columns[0].Header)];
            _mistakes.Add(sheet.PlaceOf(sheet.Header), $"It is not clear whether {_parameter.Name} takes its values from "
                + $"{string.Join(" or ", numbers.Select(column => column.Header))}, or is 1 for each row. "
                + "Write beside file either "
                + $"{ArrayRequest.AsList([.. _parameter.Indices, ArrayRequest.ValueKey], [.. headers, first.Header])} or "
                + $"{ArrayRequest.AsList(_parameter.Indices, headers)}.");
            return false;
        }

        return true;
    }

    private void NoteGuesses(ListLayout layout, bool isOrderGuessed, bool isValueGuessed)
    {
        string[] headers = [.. layout.Indices.Select(columns => sheet.Columns[columns[^1]])];
        string[] value = layout.Value is { } column ? [sheet.Columns[column]] : [];
        string[] keys = [.. _parameter.Indices, ArrayRequest.ValueKey];
        if ((isOrderGuessed && !HeaderWords.AreRowAndColumn(headers[0], headers[1])) || isValueGuessed)
        {
            var uses = keys.Zip([.. headers, .. value], (key, header) => $"{key} from {header}");
            var other = isOrderGuessed ? "For the other direction" : "For 1 in each row";
            source.NoteOnce($"{source.Head} takes {string.Join(", ", uses)}, in the order of the file. "
                + $"{other}, write beside file "
                + $"{ArrayRequest.AsList(keys, isOrderGuessed ? [.. Enumerable.Reverse(headers), .. value] : headers)}.");
        }
    }

    private bool CheckEachUsedOnce(ListLayout layout)
    {
        var used = layout.Indices.Select(columns => columns[^1]).Concat(layout.Value is { } value ? [value] : []);
        var twice =
            used.CountBy(column => column).Where(each => each.Value > 1).Select(each => sheet.Columns[each.Key]).FirstOrDefault();
        if (twice is not null)
        {
            _mistakes.Add(
                source.Request.Place, $"The column {Printable.Quoted(twice)} is named twice here. Use it for one thing.");
        }

        return twice is null;
    }
}

using System.Diagnostics.CodeAnalysis;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>Reads the file of a parameter or start that has indices: a list, a matrix, or one row or column of numbers.</summary>
internal sealed class ArrayFile(byte[] bytes, ArraySource source)
{
    /// <summary>The shape is judged from the rows that hold about so many cells.</summary>
    private const int CellsInSample = 100_000;

    /// <summary>Where several fit, the earlier wins: a comma may be a decimal mark, and a space part of a name.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    private static readonly string[] UsualHeaders = ["from", "to", "source", "target", "consumer", "resource", "weight"];

    private readonly Parameter _parameter = source.Parameter;
    private readonly Mistakes _mistakes = source.Mistakes;

    /// <summary>What the columns of a list may be called.</summary>
    private readonly string[] _names =
    [
        .. source.Parameter.Sets.Append(ArrayRequest.ValueKey).Union(
            from other in source.Model.Parameters where other.Sets.SequenceEqual(source.Parameter.Sets) select other.Name),
    ];

    /// <returns>Null after a mistake.</returns>
    public ArrayReading? Read()
    {
        var mistakesBefore = _mistakes.Count;
        var reading = !source.Request.Suits(_parameter, _mistakes) || !TrySplit(out var asMatrix, out var asList) ? null
            : asMatrix.Rows is [] ? Refuse(0, "The table is empty.")
            : Read(asMatrix, asList);
        return _mistakes.Count > mistakesBefore ? null : reading;
    }

    /// <summary>Whether most of the first rows have several fields. A title or a comment need not.</summary>
    private static bool Splits(string text, char separator)
    {
        var rows = DelimitedText.Rows(text, separator, "", new Mistakes())
            .Take(HeaderFinder.Depth).Where(row => !MatrixTable.IsComment(row)).ToList();
        return 2 * rows.Count(row => row.Fields.Length > 1) > rows.Count;
    }

    /// <summary>A list may have its header in a comment, and that header shows its separator.</summary>
    private bool TrySplit([NotNullWhen(true)] out Grid? asMatrix, [NotNullWhen(true)] out Grid? asList)
    {
        var headers = new HeaderFinder([.. _names, .. UsualHeaders, .. source.Request.Columns.SelectMany(each => each.Headers)]);
        asMatrix = asList = null;
        if (Workbook.IsOne(bytes))
        {
            var cells = Workbook.Rows(bytes, source.File, _parameter.Name, headers, _mistakes, needsHeader: false);
            asMatrix = asList = cells is null ? null : new(cells, Separator: null);
        }
        else if (TextDecoding.Decode(bytes, source.File, _mistakes) is { } text && IsTable(text))
        {
            var uncommented = NumpyHeader.Uncomment(text, headers);
            var byHeader = DelimitedText.FindSeparator(uncommented, headers);
            var isKnown = headers.Find(DelimitedText.Rows(uncommented, byHeader, "", new Mistakes())).Known > 1;
            var separator =
                isKnown && uncommented == text ? byHeader : Separators.FirstOrDefault(each => Splits(text, each), ',');
            asMatrix = Split(text, separator);
            var needsComment = uncommented != text && !HasHeader(asMatrix);
            asList = needsComment ? Split(uncommented, isKnown ? byHeader : separator) : asMatrix;
        }

        return asMatrix is not null && asList is not null;
    }

    private bool HasHeader(Grid grid) =>
        new ListHeader(SampleOf(grid), _parameter, source.Request with { Columns = [] }).IsHeader == true;

    /// <summary>These formats have lines that would pass for links.</summary>
    private bool IsTable(string text)
    {
        var start = text.AsSpan().TrimStart();
        var format = start.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase) ? "Matrix Market"
            : start.StartsWith('*') && text.Contains("*vertices", StringComparison.OrdinalIgnoreCase) ? "Pajek"
            : null;
        if (format is not null)
        {
            Refuse(1, $"This is a {format} file. Save its links as a table, with a row for each.");
        }

        return format is null;
    }

    private Grid Split(string text, char separator) => new(
        [.. DelimitedText.Rows(text, separator, source.File, _mistakes, marksQuotedNa: true).Take(
            Limits.TableRows + HeaderFinder.Depth + 1)],
        separator);

    private static List<SheetRow> SampleOf(Grid grid)
    {
        var width = Math.Max(1, grid.Rows.LastOrDefault().Fields?.Length ?? 0);
        return [.. grid.Rows.Take((2 * HeaderFinder.Depth) + (CellsInSample / width))];
    }

    private ArrayReading? Read(Grid asMatrix, Grid asList)
    {
        var sample = SampleOf(asList);
        var header = new ListHeader(sample, _parameter, source.Request);
        var shape =
            source.Request.Shape ?? (source.Request.Columns is [] ? Judge(sample, header, asMatrix, asList) : ArrayShape.List);
        return shape switch
        {
            ArrayShape.List => ReadList(header, asList),
            ArrayShape.Matrix or ArrayShape.Named => new MatrixTable(asMatrix, source).Read(),
            _ => null,
        };
    }

    /// <returns>Null after a mistake.</returns>
    private ArrayShape? Judge(List<SheetRow> sample, ListHeader header, Grid asMatrix, Grid asList)
    {
        if (header.IsHeader == true && header.First == sample.Count - 1)
        {
            return ArrayShape.List;
        }

        var quiet = source with { Mistakes = new() };
        var copy = asList with { Rows = sample.ConvertAll(row => row.Copy()) };
        var sheet = ToSheet(header, copy, quiet.Mistakes);
        if (_parameter.Sets.Count <= 2)
        {
            // Where neither reading works, the mistakes of a file without a header are best told as those of a matrix.
            return sheet is null || (quiet.Mistakes.Count > 0 && header.IsHeader == false)
                ? ArrayShape.Matrix
                : Weigh(new ShapeEvidence(sheet, _parameter, () => TryMatrix(asMatrix)), sheet.Header.Line);
        }

        if (sheet?.Columns.Count >= _parameter.Sets.Count || header.IsHeader == true)
        {
            return ArrayShape.List;
        }

        Refuse(0, $"{_parameter.Name} has {_parameter.Sets.Count} indices, so it needs a long "
            + $"table: a column for each index, and then one called {_parameter.Name} or {ArrayRequest.ValueKey}.");
        return null;
    }

    /// <returns>Null after a mistake.</returns>
    private ArrayShape? Weigh(ShapeEvidence evidence, int line)
    {
        var verdict = evidence.Decide();
        if (verdict is ShapeVerdict.List or ShapeVerdict.Matrix)
        {
            return verdict == ShapeVerdict.List ? ArrayShape.List : ArrayShape.Matrix;
        }

        var keys = _parameter.Indices.Append(ArrayRequest.ValueKey);
        var list = ArrayRequest.AsList(keys, evidence.LikelyColumns.Select(column => column.Header));
        var labels = evidence.TextColumns.ConvertAll(column => column.Header);
        var matrix = ArrayRequest.AsMatrix(_parameter.Indices[0], labels.Count > 1 ? labels : []);
        if (verdict == ShapeVerdict.Either)
        {
            Refuse(line, "This could be a list of links or a matrix. "
                + $"For a list, write beside file {list}. For a matrix, write {matrix}.");
            return null;
        }

        _mistakes.Note(
            source.File, $"This is read as a matrix. If it is a list of links, write beside file {list}; if not, {matrix}.");
        return ArrayShape.Matrix;
    }

    private Value.Array? TryMatrix(Grid grid)
    {
        var quiet = source with { Mistakes = new() };
        return new MatrixTable(grid, quiet).Read() is { } reading && quiet.Mistakes.Count == 0 ? reading.Array : null;
    }

    private ArrayReading? ReadList(ListHeader header, Grid grid)
    {
        var top = grid.Rows.ElementAtOrDefault(header.First);
        if (header.IsHeader is null)
        {
            var numbers = _parameter.Indices.Select((_, axis) => MappedColumn.HeaderAt(axis + 1));
            return Refuse(top.Line, "This line could be the header or the first link. For a header, write beside file "
                + $"{ArrayRequest.AsList(_parameter.Indices, top.Fields.Where(text => text != ""))}. "
                + $"For a link, write {ArrayRequest.AsList(_parameter.Indices, numbers)}.");
        }

        if (top.Fields is null || grid.Rows.Count - header.First > Limits.TableRows + 1 || top.Filled > Limits.TableColumns)
        {
            return Refuse(top.Line, top.Fields is null
                ? "The table has no rows."
                : $"The limit is {Numbers.Grouped(Limits.TableRows)} rows and {Numbers.Grouped(Limits.TableColumns)} columns.");
        }

        if (header.LineOfDoubtfulRepeat is > 0 and var line)
        {
            return Refuse(line, "This line could be a link or the header again. Give the columns other headers.");
        }

        if (header.SkipsText)
        {
            _mistakes.Note(
                new Place(source.File, top.Line), "The list is taken to start here, and what stands above it is skipped.");
        }

        var headers = header.Header().Fields;
        return ToSheet(header, grid, _mistakes) is { } sheet && new ListColumns(sheet, PlaceIn, source).Decide() is { } layout
            ? new LongTable(sheet, layout, source).Read()
            : null;

        // The sheet has no column for those without a header.
        int PlaceIn(int number) => headers.ElementAtOrDefault(number - 1) is [_, ..]
            ? headers.Take(number - 1).Count(text => text != "")
            : -1;
    }

    private Sheet? ToSheet(ListHeader header, Grid grid, Mistakes mistakes)
    {
        if (header.First >= grid.Rows.Count)
        {
            return null;
        }

        // The reader would take a first column such as X for the names of the rows.
        var top = header.Header();
        var rows = grid.Rows[(header.First + (header.IsHeader == false ? 0 : 1))..];
        top = top with { Fields = [.. top.Fields.Select(text => text == "" ? RowNames.Dropped : text)] };
        return new SheetReader(source.File, _parameter.Name, _names, mistakes).ToSheet(top, rows, grid.Separator);
    }

    private ArrayReading? Refuse(int line, string message)
    {
        _mistakes.Add(new Place(source.File, line), Printable.Text(message));
        return null;
    }
}

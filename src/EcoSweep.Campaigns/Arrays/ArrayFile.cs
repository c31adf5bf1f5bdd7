using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>
/// Reads the file of a parameter or start that has indices: a long table, a matrix, or one row or column of numbers.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="parameter">What it gives.</param>
/// <param name="model">The model that declares it.</param>
/// <param name="mistakes">Where to report.</param>
internal sealed class ArrayFile(NamedFile file, Parameter parameter, Model model, Mistakes mistakes)
{
    public const string ValueColumn = "value";

    /// <summary>Where several fit, the earlier wins: a comma may be a decimal mark, and a space part of a name.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    /// <summary>
    /// What the columns of a long table may be called. The first is for a column that R or pandas left unnamed.
    /// </summary>
    private readonly string[] _names =
    [
        .. parameter.Sets.Append(ValueColumn)
            .Union(model.Parameters.Where(other => other.Sets.SequenceEqual(parameter.Sets)).Select(other => other.Name)),
    ];

    private char? _separator;

    /// <returns>Null after a mistake.</returns>
    public Value.Array? Read()
    {
        var mistakesBefore = mistakes.Count;
        var array = ReadRows() switch
        {
            null => null,
            [] => Refuse("The table is empty."),
            var rows when IsLong(rows) => ReadLong(),
            _ when parameter.Sets.Count > 2 => Refuse(
                $"{parameter.Name} has {parameter.Sets.Count} indices, so it needs a long table: a column for each index, "
                    + $"and then one called {parameter.Name} or {ValueColumn}."),
            var rows => new MatrixTable(file.Path, rows, _separator, parameter, mistakes).Read(),
        };
        return mistakes.Count > mistakesBefore ? null : array;
    }

    private Value.Array? ReadLong() => new SheetReader(file.Path, parameter.Name, _names, mistakes).Read(file.Bytes) is { } sheet
        ? new LongTable(sheet, parameter, model, mistakes).Read()
        : null;

    private List<SheetRow>? ReadRows()
    {
        if (Workbook.IsOne(file.Bytes))
        {
            return Workbook.Rows(file.Bytes, file.Path, parameter.Name, new HeaderFinder(_names), mistakes, needsHeader: false);
        }

        if (TextDecoding.Decode(file.Bytes, file.Path, mistakes) is not { } text)
        {
            return null;
        }

        _separator = Separators.FirstOrDefault(separator => Splits(text, separator), ',');
        return [.. DelimitedText.Rows(text, _separator.Value, file.Path, mistakes)
            .Take(Limits.TableRows + HeaderFinder.Depth + 1)];
    }

    /// <summary>Whether most of the first rows have several fields. A title or a comment need not.</summary>
    private static bool Splits(string text, char separator)
    {
        var rows = DelimitedText.Rows(text, separator, "", new Mistakes())
            .Take(HeaderFinder.Depth).Where(row => !MatrixTable.IsComment(row)).ToList();
        return 2 * rows.Count(row => row.Fields.Length > 1) > rows.Count;
    }

    private bool IsLong(List<SheetRow> rows)
    {
        var header = rows.Take(HeaderFinder.Depth).ToList().FindIndex(row => row.Filled > 1 && row.Fields.Any(IsValueHeader));
        return header >= 0 && !(parameter.Sets.Count == 2 && IsMatrixWithSuchAMember(rows[header].Fields, rows[(header + 1)..]));
    }

    private bool IsValueHeader(string text) =>
        Spelling.Match(text, _names) is { } name && (name == parameter.Name || name == ValueColumn);

    /// <summary>A matrix A may well have a member called A.</summary>
    private bool IsMatrixWithSuchAMember(string[] header, List<SheetRow> rows)
    {
        var firstColumn = rows.Select(row => row.Fields[0]).ToHashSet();
        var hasOnlyNumbers =
            rows.All(row => row.Fields.Skip(1).All(text => SheetNumbers.IsMissing(text) || SheetNumbers.IsNumber(text)));
        if (header.Any(text => Spelling.Fold(text) == ValueColumn) || !hasOnlyNumbers)
        {
            return false;
        }

        var valueColumn = Array.FindIndex(header, IsValueHeader);
        var isShapedAsLong = valueColumn >= 2
            && (header.Length == 3 || header.Any(text => LongTable.IsNamedAfter(text, parameter.Sets[1])));
        return valueColumn < 2 || header.Skip(1).Any(firstColumn.Contains)
            || (!isShapedAsLong && firstColumn.Count == rows.Count && header[0] != "");
    }

    private Value.Array? Refuse(string message)
    {
        mistakes.Add(new Place(file.Path), Printable.Text(message));
        return null;
    }
}

using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

internal enum ArrayShape
{
    Matrix,
    List,

    /// <summary>A matrix whose first row and first column are names, whatever they look like.</summary>
    Named,
}

/// <summary>What a campaign says about reading an array file.</summary>
/// <param name="Written">The path as it stands there.</param>
/// <param name="Place">Where that is.</param>
internal sealed record ArrayRequest(string Written, Place Place)
{
    public const string ValueKey = "value";

    private const string ColumnsKey = "columns", ShapeKey = "shape";

    private static readonly Dictionary<string, ArrayShape> Shapes =
        Enum.GetValues<ArrayShape>().ToDictionary(shape => shape.ToString().ToLowerInvariant());

    public ArrayShape? Shape { get; init; }

    /// <summary>By index, or by the key of the value. A header that is a column's number stands for that column.</summary>
    public IReadOnlyList<MappedColumn> Columns { get; init; } = [];

    /// <summary>Equal for requests that read the same.</summary>
    public string Key =>
        $"{Written}\0{Shape}\0{string.Join('\0', Columns.Select(each => $"{each.Name}={string.Join('+', each.Headers)}"))}";

    /// <summary>Whether a table is a path under a key, with nothing beside it but how to read that.</summary>
    public static bool IsIn(TomlNode node, string pathKey) =>
        node is TomlTable table && table[pathKey] is TomlText
            && (table.Entries.Count == 1 || (table[ColumnsKey] ?? table[ShapeKey]) is not null);

    public static void CheckKeys(TomlTable table, string pathKey, Mistakes mistakes) =>
        table.AllowOnly([pathKey, ColumnsKey, ShapeKey], mistakes);

    /// <returns>Null after a mistake.</returns>
    public static ArrayRequest? Read(TomlTable table, string pathKey, Mistakes mistakes)
    {
        var mistakesBefore = mistakes.Count;
        CheckKeys(table, pathKey, mistakes);
        var path = (TomlText)table[pathKey]!;
        var shape = table.Text(ShapeKey, mistakes);
        if (shape is not null && !Shapes.ContainsKey(shape))
        {
            mistakes.Unknown(table[ShapeKey]!.Place, ShapeKey, shape, Shapes.Keys);
        }

        if (shape == "named" && table[ColumnsKey] is { } needless)
        {
            mistakes.Add(needless.Place, "With shape = \"named\", the first column names the rows. Leave out columns.");
        }

        var columns = MappedColumn.ReadAll(table.Table(ColumnsKey, mistakes), takesNumbers: true, mistakes);
        return mistakes.Count > mistakesBefore ? null : new(path.Text, path.Place)
        {
            Shape = shape is null ? null : Shapes[shape],
            Columns = columns,
        };
    }

    public MappedColumn? ColumnFor(string key) => Columns.FirstOrDefault(column => column.Name == key);

    /// <summary>Whether its columns are those that a parameter has.</summary>
    public bool Suits(Parameter parameter, Mistakes mistakes)
    {
        var mistakesBefore = mistakes.Count;
        string[] keys = Shape == ArrayShape.Matrix ? [parameter.Indices[0]] : [.. parameter.Indices, ValueKey];
        foreach (var column in Columns.Where(column => !keys.Contains(column.Name)))
        {
            var what =
                Shape == ArrayShape.Matrix ? "names of the rows of a matrix" : $"indices of {parameter.Name}, and its value";
            mistakes.Add(column.Place, $"{column.Name} is no key of columns. That takes the {what}: {string.Join(", ", keys)}.");
        }

        if (ColumnFor(ValueKey) is { Headers.Count: > 1 } value)
        {
            mistakes.Add(value.Place, "Only a name is joined from several columns. Give the value one.");
        }

        if (Shape is ArrayShape.Matrix or ArrayShape.Named && parameter.Indices.Count > 2)
        {
            mistakes.Add(Place, $"{parameter.Name} has {parameter.Indices.Count} indices, so it needs a list. Leave out shape.");
        }

        return mistakes.Count == mistakesBefore;
    }

    /// <summary>How to ask for a list with these columns, for advice. A header that only counts is written as a number.</summary>
    public static string AsList(IEnumerable<string> keys, IEnumerable<string> headers) =>
        $"{ColumnsKey} = {{ {string.Join(", ", keys.Zip(headers, (key, header) => $"{key} = {Quoted(header)}"))} }}";

    /// <summary>The same for a matrix, with the columns that name its rows.</summary>
    public static string AsMatrix(string index, IReadOnlyList<string> headers) => $"{ShapeKey} = \"matrix\"" + headers switch
    {
        [] => "",
        [var only] => $", {AsList([index], [only])}",
        _ => $", {ColumnsKey} = {{ {index} = [{string.Join(", ", headers.Select(Quoted))}] }}",
    };

    private static string Quoted(string header) => MappedColumn.NumberOf(header) is { } number ? $"{number}" : $"\"{header}\"";
}

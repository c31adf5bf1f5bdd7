using System.Globalization;

namespace EcoSweep.Ecology.Tests.Support;

/// <summary>A row of a plain CSV file of reference values. An empty cell reads as NaN.</summary>
internal sealed class Row(string[] header, string line)
{
    private readonly string[] _cells = line.Split(',');

    public double this[string column] => Text(column) switch
    {
        "" => double.NaN,
        "inf" => double.PositiveInfinity,
        var text => double.Parse(text, CultureInfo.InvariantCulture),
    };

    public static Row[] Reference(string name) => Read(Repository.File($"tests/EcoSweep.Ecology.Tests/Reference/{name}.csv"));

    /// <summary>The authors' published runs, which are not ours to ship.</summary>
    public static Row[] Published(string name) => Read(Repository.SharedFile($"reference/baruah/{name}.csv"));

    public string Text(string column) => _cells[Array.IndexOf(header, column)];

    public override string ToString() => line;

    private static Row[] Read(string path)
    {
        var lines = File.ReadAllLines(path);
        Assert.True(lines.Length > 1, $"{path} has no rows");
        return [.. lines.Skip(1).Select(line => new Row(lines[0].Split(','), line))];
    }
}

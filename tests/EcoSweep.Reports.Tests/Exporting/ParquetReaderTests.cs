using System.Diagnostics;
using System.Text;
using System.Text.Json;
using EcoSweep.Campaigns.Text;
using EcoSweep.Files;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Reports.Tests.Exporting;

/// <summary>
/// Reads the Parquet tables with hyparquet, which shares no code with their writer, and compares them with the CSV.
/// </summary>
public sealed class ParquetReaderTests : IDisposable
{
    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("""
        replicates = 3
        verify = 1
        [parameters]
        species = 3
        record_times = [0, 1]
        [factors]
        model = ["evo", "twoSpecies", "essentialDynamics"]
        omega = [1e-1, 0.25]
        site = { "=1+1" = {}, 'a,"b"' = {}, "Mésange" = {}, NA = {} }
        [[contrast]]
        factor = "omega"
        level = 0.25
        minus = 0.1
        """, 6)]
    [InlineData("model = 'densityRatio'\nfactors.distance = { from = 0.001, to = 1, count = 70_000 }", 4)]
    public async Task Every_table_has_the_columns_types_and_values_of_its_CSV_file(string toml, int tables)
    {
        _here.Files.Write("c.toml", toml);
        using var results = _here.Results();
        TableExport.Write(results, results.Campaign.WriterTo(_here.Files["out"]));
        TableExport.Write(results, results.Campaign.WriterTo(_here.Files["out"]), TableFormat.Parquet);
        var paths = Directory.GetFiles(_here.Files["out"], "*.parquet");

        Assert.Equal(tables, paths.Length);
        foreach (var path in paths)
        {
            var (columns, rows) = await ReadAsync(path);
            var csv = Path.ChangeExtension(path, "csv");
            var expected = RealCampaign.Read(csv);
            Assert.Equal(File.ReadLines(csv).First().Split(','), columns.Select(column => column.Name));
            Assert.Equal(expected.Count, rows.Length);
            Assert.Equal(
                expected.SelectMany(row => columns.Select(column => row[column.Name])),
                rows.SelectMany(row => row.Zip(columns, (field, column) => AsInCsv(field, column.Type))));
        }
    }

    private static string AsInCsv(string field, string type) => type switch
    {
        _ when field is null => "",
        "BOOLEAN" => field.ToUpperInvariant(),
        "INT64" => field,
        "DOUBLE" => Numbers.Exact(RealCampaign.Number(field)),
        "BYTE_ARRAY" => SpreadsheetText.Guard(field),
        _ => throw new InvalidDataException($"No column should have the type {type}."),
    };

    private static async Task<Table> ReadAsync(string path)
    {
        var node = Programs.Require("node", "nodejs");
        if (!Directory.Exists(Repository.File("tests/Support/parquet/node_modules")))
        {
            Programs.SkipUnlessInCi("npm ci --prefix tests/Support/parquet");
        }

        using var process = Process.Start(new ProcessStartInfo(node, [Repository.File("tests/Support/parquet/read.mjs"), path])
        {
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
        });
        var output = await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.Equal(0, process.ExitCode);
        return JsonSerializer.Deserialize<Table>(output, JsonSerializerOptions.Web);
    }

    private sealed record Table(Header[] Columns, string[][] Rows);

    private sealed record Header(string Name, string Type);
}

using System.Globalization;
using CsvHelper;

namespace EcoSweep.EndToEnd.Tests.Running;

/// <summary>
/// Each folder in Fixtures holds a journal with all that is new in one format, and the tables that were made from it.
/// They are never made again: if a test here fails, users' journals would too.
/// </summary>
public sealed class StoredJournalTests : IDisposable
{
    private static readonly string Fixtures = Repository.File("tests/EcoSweep.EndToEnd.Tests/Running/Fixtures");

    private readonly Workspace _here = new();

    public static TheoryData<string> Formats =>
        [.. Directory.GetDirectories(Fixtures).Select(folder => Path.GetFileName(folder))];

    public void Dispose() => _here.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_released_journal_alone_gives_its_tables_again(string format)
    {
        CopyJournal(format);

        await _here.SucceedAsync("export", "out");

        Assert.Equal("complete", (await _here.StatusAsync()).GetProperty("state").GetString());
        var tables = Directory.GetFiles(Path.Combine(Fixtures, format), "*.csv").Select(path => Path.GetFileName(path)).ToList();
        Assert.InRange(tables.Count, 4, 7);
        foreach (var table in tables)
        {
            // Later releases may add columns.
            var (then, now) = (Rows(Path.Combine(Fixtures, format, table)), Rows(_here.Files["out/" + table]));
            Assert.NotEmpty(then);
            Assert.Equal(then, now, (old, current) => old.All(cell => Equals(cell.Value, current[cell.Key])));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_run_can_go_on_in_a_released_journal_and_keeps_what_it_held(string format)
    {
        CopyJournal(format);
        var before = _here.Recorded();

        await _here.SucceedAsync("run", "small.toml", "--out", "out");

        Assert.Equal(before + 12, _here.Recorded());
    }

    private void CopyJournal(string format)
    {
        Directory.CreateDirectory(_here.Files["out"]);
        File.Copy(Path.Combine(Fixtures, format, "campaign.db"), _here.Files["out/campaign.db"]);
    }

    private static List<IDictionary<string, object>> Rows(string path)
    {
        using var table = new CsvReader(new StreamReader(path), CultureInfo.InvariantCulture);
        return [.. table.GetRecords<dynamic>().Cast<IDictionary<string, object>>()];
    }
}

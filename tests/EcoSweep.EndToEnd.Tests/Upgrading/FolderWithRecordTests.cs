namespace EcoSweep.EndToEnd.Tests.Upgrading;

/// <summary>Release 0.2.0 ran a model file on a network from an edge list, and made a report and Parquet tables.</summary>
public sealed class FolderWithRecordTests : IDisposable
{
    private readonly Workspace _here = new();

    public FolderWithRecordTests() =>
        _here.Files.CopyFrom(Repository.File("tests/EcoSweep.EndToEnd.Tests/Upgrading/Fixtures/whole-folder-0.2.0"));

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Every_command_works_in_it_and_its_tables_keep_their_bytes()
    {
        var (names, tables) = (_here.Files.Names("out"), _here.Tables("out"));

        Assert.Equal("complete", await _here.StateAsync());
        await _here.SucceedAsync("export", "out");
        await _here.SucceedAsync("report", "out");

        Assert.Equal(names, _here.Files.Names("out"));
        Assert.Equal(tables, _here.Tables("out"));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_grown_campaign_says_why_it_computes_the_old_runs_again_and_keeps_them_in_the_journal()
    {
        _here.Files.Write("folder.toml", File.ReadAllText(_here.Files["folder.toml"]).Replace("= 2", "= 3"));

        var grown = await _here.SucceedAsync("run", "folder.toml", "--out", "out");
        await _here.SucceedAsync("run", "folder.toml", "--out", "fresh");
        var replay = await _here.SucceedAsync("inspect", "out", File.ReadLines(_here.Files["out/runs.csv"]).Last().Split(',')[0]);

        Assert.Contains("has 2 runs from revision 1, but is now at revision 2", grown.Errors);
        Assert.Equal(2 + 3, _here.Recorded());
        Assert.Equal(_here.Tables("fresh"), _here.Tables("out"));
        Assert.Contains("bit for bit", replay.Output + replay.Errors);
    }
}

namespace EcoSweep.EndToEnd.Tests.Upgrading;

/// <summary>
/// Release 0.1.0 ran a campaign with a contrast and the figure "dropped", and then folder.toml, which has neither. It made a
/// report after each, Parquet tables and an inspection, and left the first design's figures and contrasts.parquet behind.
/// </summary>
public sealed class FolderWithoutRecordTests : IDisposable
{
    private readonly Workspace _here = new();

    public FolderWithoutRecordTests() =>
        _here.Files.CopyFrom(Repository.File("tests/EcoSweep.EndToEnd.Tests/Upgrading/Fixtures/whole-folder-0.1.0"));

    private string InspectedRun => Path.GetFileName(Directory.GetDirectories(_here.Files["out/inspect"]).Single());

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Every_command_works_in_it_and_only_the_leftovers_go()
    {
        var before = _here.Files.Names("out");

        Assert.Equal("complete", await _here.StateAsync());
        await _here.SucceedAsync("export", "out");
        var afterExport = _here.Files.Names("out");
        await _here.SucceedAsync("report", "out");
        await _here.SucceedAsync("inspect", "out", InspectedRun);

        Assert.Equal(before.Where(name => !name.Contains("contrast") && !name.Contains("dropped")), afterExport);
        Assert.Equal(before.Length - 5, afterExport.Length);
        Assert.Equal(afterExport, _here.Files.Names("out"));
    }

    [Fact]
    public async Task A_new_design_removes_its_figures_but_not_the_users_copies_or_edits()
    {
        File.Copy(_here.Files["out/figures/dropped.svg"], _here.Files["out/figures/final.svg"]);
        File.Copy(_here.Files["out/figures/dropped.png"], _here.Files["out/figures/final.png"]);
        Edit("out/figures/richness_ratio.svg", "<title>", "<title>Mine: ");
        _here.Files.Write("out/contrasts.csv", "my,own\n");
        _here.Files.Write($"out/inspect/{InspectedRun}/notes.txt", "odd");
        Edit("folder.toml", "[0.1, 0.2]", "[0.3, 0.4]");

        await _here.SucceedAsync("run", "folder.toml", "--out", "out");

        Assert.Equal(["final.png", "final.svg", "richness_ratio.svg"], _here.Files.Names("out/figures"));
        Assert.Equal([$"{InspectedRun}/notes.txt"], _here.Files.Names("out/inspect"));
        Assert.Equal("my,own\n", File.ReadAllText(_here.Files["out/contrasts.csv"]));
        Assert.False(File.Exists(_here.Files["out/report.html"]));
    }

    [Fact]
    public async Task A_report_on_another_design_than_the_journals_last_goes()
    {
        Edit("out/report.html", "[0.1, 0.2]", "[0.3, 0.4]");

        await _here.SucceedAsync("export", "out");

        Assert.False(File.Exists(_here.Files["out/report.html"]) || Directory.Exists(_here.Files["out/figures"]));
    }

    [Fact]
    public async Task One_changed_field_in_a_table_is_noticed()
    {
        Edit("out/runs.csv", "equilibrium", "Equilibrium");

        Assert.Contains("out/runs.csv is not a file that ecosweep wrote", await _here.RefuseAsync("export", "out"));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_run_starts_afresh_once_its_journal_is_deleted()
    {
        File.Delete(_here.Files["out/campaign.db"]);

        await _here.SucceedAsync("run", "small.toml", "--out", "out");

        Assert.Equal(13, File.ReadLines(_here.Files["out/runs.csv"]).Count());
    }

    /// <summary>As after a kill: the journal has gone on, and the tables are those of an earlier moment.</summary>
    [Fact]
    [Trait(Group, Slow)]
    public async Task Tables_that_are_older_than_the_journal_are_known_exactly()
    {
        Directory.CreateDirectory(_here.Files["later"]);
        File.Copy(_here.Files["out/campaign.db"], _here.Files["later/campaign.db"]);
        await _here.SucceedAsync("run", "small.toml", "--out", "later");
        File.Copy(_here.Files["later/campaign.db"], _here.Files["out/campaign.db"], overwrite: true);
        Edit("out/summary.csv", "0.1,", "0.10,");

        Assert.DoesNotContain("runs.csv", await _here.RefuseAsync("export", "out"));
        File.Delete(_here.Files["out/summary.csv"]);
        await _here.SucceedAsync("export", "out");

        Assert.Equal(_here.Tables("later"), _here.Tables("out"));
    }

    [Fact]
    public async Task A_copy_of_a_new_folder_without_its_hidden_files_works_too()
    {
        await _here.AddSmallResultsAsync("new");
        File.Delete(_here.Files["new/.written"]);

        await _here.SucceedAsync("export", "new");
    }

    private void Edit(string name, string text, string replacement) =>
        _here.Files.Write(name, File.ReadAllText(_here.Files[name]).Replace(text, replacement, StringComparison.Ordinal));
}

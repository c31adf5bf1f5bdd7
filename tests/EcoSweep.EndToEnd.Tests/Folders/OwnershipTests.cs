using System.Runtime.Versioning;

namespace EcoSweep.EndToEnd.Tests.Folders;

/// <summary>What commands do with the files that they find. EcoSweep.Files.Tests has the finer cases.</summary>
public sealed class OwnershipTests : IDisposable
{
    private const string Plain = "model = 'densityRatio'\nreplicates = 2\nfactors.omega = [0.1, 0.2]\n";
    private const string Contrast = "[[contrast]]\nfactor = 'omega'\nlevel = 0.2\nminus = 0.1\n";

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task A_run_into_the_folder_of_its_input_tables_is_refused()
    {
        _here.Files.CopyFrom(Repository.Case("inputs-overwritten"));

        var errors = await _here.RefuseAsync("run", "c.toml", "--out", ".");

        Assert.Matches(@"(?s)\./runs\.csv is an input.*\./species\.csv is an input.*--out", errors);
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_second_campaign_in_a_folder_leaves_nothing_of_the_first()
    {
        _here.Files.CopyFrom(Repository.Case("stale-files"));
        await _here.SucceedAsync("run", "first.toml", "--out", "out");
        await _here.SucceedAsync("report", "out");
        await _here.SucceedAsync("export", "out", "--format", "parquet");
        Assert.Contains("figures/contrast-richness.svg", _here.Files.Names("out"));

        await _here.SucceedAsync("run", "second.toml", "--out", "out");

        Assert.DoesNotContain(_here.Files.Names("out"), name => name.Contains("contrast") || name.Contains("figures/"));
    }

    [Fact]
    public async Task Going_on_from_results_cannot_replace_them_until_they_are_copied()
    {
        await _here.AddSmallResultsAsync("results/c");
        Directory.CreateSymbolicLink(_here.Files["earlier"], "results/c");
        _here.Files.Write("c.toml", "[tables]\nspecies = 'earlier/species.csv'");

        Assert.Contains("results/c/species.csv is an input", await _here.RefuseAsync("run", "c.toml"));

        File.Copy(_here.Files["results/c/species.csv"], _here.Files["species.csv"]);
        _here.Files.Write("c.toml", "[tables]\nspecies = 'species.csv'");
        await _here.SucceedAsync("run", "c.toml");
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task An_export_cannot_replace_its_campaigns_input_though_ecosweep_wrote_that()
    {
        await _here.AddSmallResultsAsync();
        await _here.SucceedAsync("export", "out", "--out", "tables");
        _here.Files.Write("next.toml", "tables.runs = 'tables/runs.csv'");
        await _here.SucceedAsync("run", "next.toml", "--out", "next");

        Assert.Contains("tables/runs.csv is an input", await _here.RefuseAsync("export", "next", "--out", "tables"));
        Assert.Contains("out has a journal of its own", await _here.RefuseAsync("export", "next", "--out", "out"));
    }

    [Theory]
    [InlineData("summary.csv")]
    [InlineData("store.json")]
    [InlineData(".progress")]
    [InlineData(".written")]
    public async Task A_users_file_with_a_name_that_a_run_needs_stops_it_before_it_begins(string name)
    {
        _here.Files.Write($"out/{name}", "my notes");

        Assert.Matches($"out/{name} .*not .*ecosweep", await _here.RefuseAsync("run", "small.toml", "--out", "out"));
    }

    [Fact]
    public async Task Our_files_of_an_earlier_design_go_and_the_users_stay()
    {
        await RunAsync(Plain + Contrast);
        await _here.SucceedAsync("report", "out");
        await _here.SucceedAsync("export", "out", "--format", "parquet");
        var runs = File.ReadLines(_here.Files["out/runs.csv"]).Select(line => line.Split(',')[0]).ToList();
        await Task.WhenAll(_here.SucceedAsync("inspect", "out", runs[1]), _here.SucceedAsync("inspect", "out", runs[^1]));
        File.Copy(_here.Files["out/figures/richness_ratio.png"], _here.Files["out/figures/figure-1.png"]);
        File.AppendAllText(_here.Files["out/figures/richness_ratio.svg"], "<!-- touched up -->");

        var ending = await RunAsync(Plain.Replace("0.2]", "0.5]", StringComparison.Ordinal));

        Assert.Contains("files of earlier results: contrasts.csv", ending.Output);
        Assert.Equal(["figure-1.png", "richness_ratio.svg"], _here.Files.Names("out/figures"));
        Assert.Equal([runs[1]], Directory.GetDirectories(_here.Files["out/inspect"]).Select(Path.GetFileName));
        Assert.DoesNotContain(_here.Files.Names("out"), name => name.StartsWith("contrasts", StringComparison.Ordinal));
        Assert.False(File.Exists(_here.Files["out/report.html"]));
        Assert.True(File.Exists(_here.Files["out/runs.parquet"]));
        Assert.Contains("richness_ratio.svg has been changed", await _here.RefuseAsync("report", "out"));
    }

    [Fact]
    [SupportedOSPlatform("linux")]
    public async Task A_read_only_folder_is_named_and_its_files_can_be_made_elsewhere()
    {
        await _here.AddSmallResultsAsync();
        var run = File.ReadLines(_here.Files["out/runs.csv"]).Last().Split(',')[0];
        var folder = new DirectoryInfo(_here.Files["out"]);
        folder.UnixFileMode &= ~(UnixFileMode.UserWrite | UnixFileMode.GroupWrite);
        var before = _here.Files.Snapshot("out");
        string[][] readers = [["export", "out"], ["report", "out"], ["inspect", "out", run]];

        var refusals = await Task.WhenAll(readers.Append(["run", "small.toml", "--out", "out"])
            .Select(_here.RunUnprivilegedAsync));
        var others = await Task.WhenAll(readers.Select(words => _here.RunUnprivilegedAsync([.. words, "--out", "a/b"])));

        folder.UnixFileMode |= UnixFileMode.UserWrite;
        Assert.All(refusals, ending => Assert.Matches("The folder out is read-only.*--out", ending.Expect(2).Errors));
        Assert.All(others, ending => ending.Expect(0));
        Assert.Equal(before, _here.Files.Snapshot("out"));
        Assert.Equal(_here.Tables("out"), _here.Tables("a/b"));
        Assert.Superset(
            new HashSet<string> { "report.html", "figures/richness.png", $"inspect/{run}/index.html" },
            _here.Files.Names("a/b").ToHashSet());
    }

    private Task<Ending> RunAsync(string campaign)
    {
        _here.Files.Write("c.toml", campaign);
        return _here.SucceedAsync("run", "c.toml", "--out", "out");
    }
}

using EcoSweep.Files;
using EcoSweep.Reports.Reporting;

namespace EcoSweep.Reports.Tests.Reporting;

public sealed class ReportTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    internal const string Hostile = """
        name = "<i>ponds & \"more\""
        replicates = 4
        [factors]
        ending = ["Equilibrium", "EndTime", "Failed"]
        depth = [-1.5, 2]
        [factors.site]
        "<b>x</b>" = { area = 1 }
        "=1+1" = { area = 2 }
        'a,"b"' = { area = 3 }
        "Mésange" = { area = 4 }
        "</title></pre><script>document.body.remove()</script><img src=x onerror=alert(1)>" = { area = 5 }
        [[figure]]
        y = "volume"
        x = "depth"
        colour = "site"
        facets = ["ending", "site"]
        title = "</svg><b>x</b>"
        [[contrast]]
        factor = "site"
        level = "<b>x</b>"
        minus = "Mésange"
        """;

    private const string Planes = """
        [factors]
        area = { from = 1e-9, to = 1e9, count = 40, log = true }
        depth = { from = -1e-6, to = 1e-6, count = 40 }
        shade = [0, 1000000, 123456.789]
        [[figure]]
        y = ["volume", "fish", "time"]
        x = "depth"
        facets = "shade"
        [[figure]]
        y = "volume"
        x = "depth"
        kind = "box"
        [[contrast]]
        factor = "shade"
        level = 0
        minus = 1000000
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Hostile, 1280)]
    [InlineData(Hostile, 360)]
    [InlineData(Planes, 1280)]
    [InlineData("", 360)]
    public async Task The_report_loads_nothing_logs_nothing_and_has_no_clipped_or_overlapping_text(string campaign, int width)
    {
        var figures = Write(campaign);
        await using var tab = await browser.OpenAsync(new Uri(_folder[FileNames.Report]), width);

        Assert.Equal(figures, (await tab.TextsAsync("figure")).Length);
        Assert.Empty(await tab.LayoutFaultsAsync());
        Assert.Empty(tab.Complaints);
        Assert.EndsWith(FileNames.Report, Assert.Single(tab.Requests));
    }

    [Fact]
    public async Task Labels_stay_text_and_unsettled_runs_stand_out()
    {
        Write(Hostile);
        await using var tab = await browser.OpenAsync(new Uri(_folder[FileNames.Report]), 1280);
        HashSet<string> labels = ["<b>x</b>", "=1+1", "a,\"b\"", "Mésange", "-1.5"];

        Assert.Equal(["<i>ponds & \"more\""], await tab.TextsAsync("h1"));
        Assert.Superset(labels, (await tab.TextsAsync("td")).ToHashSet());
        Assert.Superset(labels, (await tab.TextsAsync("svg text")).ToHashSet());
        Assert.Empty(await tab.TextsAsync("script, img, i, b:not(.tile > b)"));
        Assert.Equal(["40end_time", "40failed"], await tab.TextsAsync(".tile.unsettled"));
        Assert.Equal(["Design", "Runs", "Figures", "Contrasts", "Summary", "Methods", "Provenance"], await tab.TextsAsync("h2"));
        Assert.Equal(["A Book of Ponds."], await tab.TextsAsync("li"));
    }

    [Fact]
    public void Each_figure_is_written_as_SVG_and_PNG()
    {
        Write("");

        Assert.Equal(
            ["deep.png", "deep.svg", "fish.png", "fish.svg", "shape.png", "shape.svg", "volume.png", "volume.svg"],
            Directory.GetFiles(_folder[FileNames.Figures]).Select(Path.GetFileName).Order());
        Assert.Contains("No run has a value for ice", Page);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void A_partial_report_says_so_with_true_counts(int runs)
    {
        Write(Hostile, runs);

        Assert.Contains($"partial: {runs} of 120 runs", Page);
    }

    [Fact]
    public void Figures_past_the_size_of_the_page_are_linked_instead()
    {
        using var results = Pond.Results("replicates = 2000");

        Report.Write(results, results.Campaign.WriterTo(_folder.Root), figureBudget: 100_000);

        Assert.Contains("Fish: left out to keep this page small", Page);
        Assert.InRange(Page.Length, 50_000, 120_000);
        Assert.True(File.Exists(_folder["figures/fish.svg"]));
    }

    private string Page => File.ReadAllText(_folder[FileNames.Report]);

    private int Write(string campaign, int runs = int.MaxValue)
    {
        using var results = Pond.Results(campaign, runs);
        return Report.Write(results, results.Campaign.WriterTo(_folder.Root)).Written
            .Count(name => name.EndsWith(".svg", StringComparison.Ordinal));
    }
}

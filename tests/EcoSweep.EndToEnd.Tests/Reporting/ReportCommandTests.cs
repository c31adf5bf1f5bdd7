using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EcoSweep.Ecology;

namespace EcoSweep.EndToEnd.Tests.Reporting;

public sealed class ReportCommandTests : IDisposable
{
    private const string Small = """
        replicates = 12
        [parameters]
        species = 12
        [factors]
        model = ["evo", "evoHOI"]
        omega = [0.1, 0.15, 0.2]

        """;

    private const string Contrast = """
        [[contrast]]
        factor = "model"
        level = "evoHOI"
        minus = "evo"
        measures = ["richness", "diversity"]

        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    [Trait(TestGroups.Group, Slow)]
    public async Task A_figure_added_after_the_run_is_drawn_without_computing_anything_again()
    {
        _folder.Write("c.toml", Small);
        var ending = await Tool.SucceedAsync(_folder.Root, "run", "c.toml", "--out", "out");
        var timings = File.ReadAllText(_folder["out/timings.csv"]);
        _folder.Write("c.toml", Small + Contrast + "[[figure]]\nname = 'mine'\ny = 'richness'\nx = 'omega'\ncolour = 'model'");

        await Tool.SucceedAsync(_folder.Root, "run", "c.toml", "--out", "out");
        await Tool.SucceedAsync(_folder.Root, "report", "out");

        Assert.Contains("ecosweep report out", ending.Output);
        Assert.Equal(timings, File.ReadAllText(_folder["out/timings.csv"]));
        Assert.Contains(">Competition width ω</text>", File.ReadAllText(_folder["out/figures/mine.svg"]));
        Assert.True(File.Exists(_folder["out/figures/contrast-richness.png"]));
        Assert.Contains("Barabás", System.Net.WebUtility.HtmlDecode(File.ReadAllText(_folder["out/report.html"])));
    }

    [Fact]
    [Trait(TestGroups.Group, Slow)]
    public async Task Contrasts_agree_with_those_that_R_works_out_from_the_runs()
    {
        var rscript = Programs.Require("Rscript");
        _folder.Write("c.toml", Small + Contrast);
        await Tool.SucceedAsync(_folder.Root, "run", "c.toml", "--out", "out");

        using var r = new Tool(rscript, _folder["out"], [Repository.File("tests/EcoSweep.EndToEnd.Tests/Reporting/contrasts.R")]);

        Assert.Equal("agreed\n", (await r.EndAsync()).Expect(0).Output);
    }

    [Fact]
    [Trait(TestGroups.Group, Slow)]
    public async Task A_run_of_every_model_is_replayed_bit_for_bit_with_pictures()
    {
        var rows = Model.All.Select(
            model => $"{model.Name},{model.Name},{(model.Parameters.Any(one => one.Name == "species") ? "3" : "")}\n");
        _folder.Write("runs.csv", "run,model,species\n" + string.Concat(rows));
        _folder.Write("c.toml", "[tables]\nruns = 'runs.csv'");
        await Tool.SucceedAsync(_folder.Root, "run", "c.toml", "--out", "out");

        foreach (var model in Model.All)
        {
            Assert.Contains("bit for bit", (await Tool.SucceedAsync(_folder.Root, "inspect", "out", model.Name)).Output);
            Assert.NotEmpty(Directory.GetFiles(_folder[$"out/inspect/{model.Name}"], "*.png"));
        }

        Assert.StartsWith("time,species,density,mean", File.ReadLines(_folder["out/inspect/evo/trajectory.csv"]).First());
        Assert.Contains(
            "Did you mean 'evoHOI'?", (await Tool.RunAsync(_folder.Root, "inspect", "out", "evoHOJ")).Expect(2).Errors);
    }

    [Fact]
    public async Task A_folder_without_results_is_bad_input_and_stays_as_it_was()
    {
        (await Tool.RunAsync(_folder.Root, "report", ".")).Expect(2);
        (await Tool.RunAsync(_folder.Root, "inspect", "missing", "r1")).Expect(2);

        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    [Trait(TestGroups.Group, Slow)]
    public async Task The_dashboard_follows_a_real_campaign_and_its_port_cannot_be_taken_twice()
    {
        _folder.Write("c.toml", Small.Replace("replicates = 12", "replicates = 50000"));
        using var run = Tool.Start(_folder.Root, "run", "c.toml", "--out", "out", "--workers", "1", "--dashboard", "0");
        await run.SaysAsync("http://127.0.0.1:");
        var address = new Uri(Regex.Match(run.Errors, @"http://127\.0\.0\.1:\d+/").Value);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        Task<string> Get(string path) => client.GetStringAsync(path, TestContext.Current.CancellationToken);

        await run.UntilAsync(async () => (await Get("parts/figures")).Contains("<svg"));
        var progress = JsonNode.Parse(await Get("progress.json"));
        var second = await Tool.RunAsync(_folder.Root, "run", "c.toml", "--out", "other", "--dashboard", $"{address.Port}");

        Assert.Equal((int)progress["done"], progress["cells"].AsArray().Sum(cell => (int)cell["done"]));
        Assert.Contains("ecosweep_runs{campaign=\"c\"} 300000", await Get("metrics"));
        Assert.Contains("cannot open port", second.Expect(2).Errors);
        Assert.False(Directory.Exists(_folder["other"]));
        run.Signal("TERM");
        (await run.EndAsync()).Expect(75);
    }
}

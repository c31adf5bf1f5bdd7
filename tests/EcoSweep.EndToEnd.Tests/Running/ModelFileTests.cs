using System.Text.RegularExpressions;

namespace EcoSweep.EndToEnd.Tests.Running;

/// <summary>Models from equations, through the real tool.</summary>
public sealed class ModelFileTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task The_journal_alone_gives_the_tables_the_report_and_a_replay()
    {
        _here.Files.CopyFrom(Repository.File("tests/EcoSweep.EndToEnd.Tests/Running/Fixtures/format-3/input"));
        await _here.SucceedAsync("run", "c.toml", "--out", "out");
        Directory.CreateDirectory(_here.Files["alone"]);
        File.Copy(_here.Files["out/campaign.db"], _here.Files["alone/campaign.db"]);
        File.Delete(_here.Files["web.model"]);
        Directory.Delete(_here.Files["webs"], recursive: true);

        await _here.SucceedAsync("export", "alone");
        await _here.SucceedAsync("export", "alone", "--format", "parquet");
        await _here.SucceedAsync("report", "alone");
        var replay =
            await _here.SucceedAsync("inspect", "alone", File.ReadLines(_here.Files["out/runs.csv"]).Last().Split(',')[0]);

        Assert.Equal(_here.Tables("out"), _here.Tables("alone"));
        Assert.Equal("run,time,variable,plants,animals,value", File.ReadLines(_here.Files["alone/states.csv"]).First());
        Assert.Contains("bit for bit", replay.Output + replay.Errors);
        Assert.Empty(new[] { "states.parquet", "contrasts.csv", "figures/states-A.png" }.Except(_here.Files.Names("alone")));
        Assert.Contains("dA[a]/dt", File.ReadAllText(_here.Files["alone/report.html"]));
    }

    [Fact]
    public async Task Init_writes_the_model_and_its_networks_and_replaces_no_edited_one()
    {
        await _here.SucceedAsync("init", "mutualism");

        var described = await _here.SucceedAsync("models", "mutualism.model");

        Assert.Contains("Strength of mutualism", described.Output);
        Assert.Equal(
            (await _here.SucceedAsync("plan", "mutualism")).Output, (await _here.SucceedAsync("plan", "mutualism.toml")).Output);
        File.Delete(_here.Files["mutualism.toml"]);
        File.AppendAllText(_here.Files["mutualism.model"], "mine = nothing\n");
        Assert.Contains("mutualism.model is there already", await _here.RefuseAsync("init", "mutualism"));
        Assert.Contains("Unknown name 'nothing'", await _here.RefuseAsync("models", "mutualism.model"));
    }

    /// <summary>
    /// A block that names a file is saved as that, and each command is run. What the page says it prints must be printed.
    /// </summary>
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/tutorials/first-model.md")]
    [InlineData("docs/reference/equations.md")]
    [InlineData("docs/reference/experiments.md")]
    [InlineData("docs/reference/stages.md")]
    [InlineData("docs/reference/generations.md")]
    [InlineData("docs/reference/chance.md")]
    [InlineData("docs/reference/matrices.md")]
    [InlineData("docs/reference/networks.md")]
    [InlineData("docs/tutorials/field-data.md")]
    [InlineData("docs/tutorials/from-desolve.md")]
    [InlineData("docs/how-to/not-settled.md")]
    [InlineData("docs/how-to/sensitivity.md")]
    [InlineData("docs/how-to/paper-figures.md")]
    [InlineData("docs/how-to/food-webs.md")]
    [InlineData("docs/how-to/space.md")]
    [InlineData("docs/how-to/stability.md")]
    [InlineData("docs/how-to/annual-plants.md")]
    [InlineData("docs/how-to/branching.md")]
    [InlineData("docs/how-to/metacommunity.md")]
    [InlineData("docs/how-to/storage-effect.md")]
    [InlineData("docs/how-to/food-chain.md")]
    [InlineData("docs/how-to/hysteresis.md")]
    [InlineData("docs/how-to/mutual-invasion.md")]
    [InlineData("docs/how-to/secondary-extinctions.md")]
    [InlineData("docs/how-to/serial-dilution.md")]
    [Trait(TestGroups.Group, Slow)]
    public async Task The_examples_of_a_page_run_as_they_are_written(string page)
    {
        var commands = 0;
        foreach (var (language, file, text) in Blocks(File.ReadAllText(Repository.File(page))))
        {
            if (file != "")
            {
                _here.Files.Write(file, text);
            }

            foreach (var (command, expected) in language == "console" ? Commands(text) : [])
            {
                var line = command.Replace("ecosweep ", $"'{Tool.Executable}' ");
                var ending = await _here.StartProgram("sh", "-c", line).EndAsync();
                ending.Expect(expected.Any(said => said.EndsWith('^')) ? 2 : 0);
                Assert.All(expected, said => Assert.Contains(said, ending.Output + ending.Errors));
                commands++;
            }
        }

        Assert.NotEqual(0, commands);
    }

    private static IEnumerable<(string Language, string File, string Text)> Blocks(string page) =>
        Regex.Matches(page, @"(?ms)^```(\w*)(?: title=""(.+?)"")?\n(.*?)^```")
            .Select(block => (block.Groups[1].Value, block.Groups[2].Value, block.Groups[3].Value));

    private static IEnumerable<(string Command, string[] Output)> Commands(string block) =>
        ("\n" + block).Split("\n$ ").Skip(1).Select(part => part.TrimEnd().Split('\n')).Select(lines => (lines[0], lines[1..]));
}

using EcoSweep.Campaigns;
using EcoSweep.Ecology;

namespace EcoSweep.EndToEnd.Tests.Commands;

/// <summary>plan, export, init and models, and what every command does with bad usage.</summary>
public sealed class CampaignCommandTests : IDisposable
{
    private const string Small = "[parameters]\nspecies = 3\n[factors]\nomega = [0.1, 0.2]\n";

    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task Plan_counts_what_is_done_of_the_campaign_as_it_is_now_and_writes_nothing()
    {
        _folder.Write("c.toml", Small);
        Assert.Equal("{\"name\":\"c\",\"cells\":2,\"runs\":2,\"done\":0}\n", (await Succeed("plan", "c.toml", "--json")).Output);
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));

        await Succeed("run", "c.toml");
        _folder.Write("c.toml", "replicates = 3\n" + Small.Replace("0.2]", "0.3]", StringComparison.Ordinal));

        Assert.Contains(
            "runs     6\ndone     1 in results/c\n", (await Succeed("plan", "c.toml")).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_journal_alone_gives_the_tables_again_and_they_can_start_the_next_campaign()
    {
        _folder.Write("start.csv", "species;mean\nMésange;-0,2\n=tit;0,3\n");
        _folder.Write("c.toml", "replicates = 2\nfactors.omega = [0.1, 0.2]\ntables.species = 'start.csv'");
        await Succeed("run", "c.toml");
        File.Delete(_folder["start.csv"]);
        Directory.CreateDirectory(_folder["copy"]);
        File.Copy(_folder["results/c/campaign.db"], _folder["copy/campaign.db"]);

        await Succeed("export", "copy");
        await Succeed("export", "copy", "--format", "parquet");

        Assert.All(["runs.csv", "species.csv", "summary.csv", "timings.csv", "provenance.json"], name =>
            Assert.Equal(File.ReadAllBytes(_folder["results/c/" + name]), File.ReadAllBytes(_folder["copy/" + name])));
        Assert.Equal(4, Directory.GetFiles(_folder["copy"], "*.parquet").Length);

        _folder.Write("next.toml", "[tables]\nruns = 'copy/runs.csv'\nspecies = 'copy/species.csv'");
        await Succeed("run", "next.toml");

        Assert.Equal(Survivors("copy"), Survivors("results/next"));

        string[] Survivors(string results) =>
            [.. File.ReadLines(_folder[results + "/species.csv"]).Select(line => string.Join(',', line.Split(',')[..2]))];
    }

    [Fact]
    public async Task A_bad_campaign_exits_2_with_all_its_mistakes_before_anything_is_written()
    {
        _folder.Write("c.toml", "[parameters]\nomgea = 0.1\nh2 = 2\nkernel = { formula = 'exp(z - w)' }\n");

        var ending = (await Tool.RunAsync(_folder.Root, "run", "c.toml")).Expect(2);

        Assert.Equal(["c.toml:2:1", "c.toml:3:6", "c.toml:4:31"], ending.Errors.Split('\n')
            .Where(line => line.StartsWith("c.toml", StringComparison.Ordinal)).Select(line => line.Split(": ")[0]));
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public async Task Init_lists_the_bundled_campaigns_and_never_overwrites_a_copy()
    {
        var name = BundledCampaigns.Names[0];
        Assert.Equal(
            BundledCampaigns.Names, (await Succeed("init")).Output.TrimEnd().Split('\n').Select(line => line.Split(' ')[0]));

        await Succeed("init", name);
        Assert.Equal(File.ReadAllText(Repository.File($"campaigns/{name}.toml")), File.ReadAllText(_folder[name + ".toml"]));
        _folder.Write(name + ".toml", "# mine");

        (await Tool.RunAsync(_folder.Root, "init", name)).Expect(2);
        Assert.Equal("# mine", File.ReadAllText(_folder[name + ".toml"]));
    }

    [Fact]
    public async Task Models_shows_every_parameter_and_column()
    {
        var model = Model.All[0];

        var output = (await Succeed("models", model.Name)).Output;

        Assert.All(
            model.Parameters.Select(parameter => parameter.Name).Concat(model.Measures.Select(measure => measure.Name)),
            name => Assert.Contains($"\n  {name} ", output, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("plna", "Did you mean 'plan'?")]
    [InlineData("plan", "ecosweep plan --help")]
    [InlineData("plan --jsn c.toml", "Did you mean '--json'?")]
    [InlineData("plan hoi-diversty", "Did you mean 'hoi-diversity'?")]
    [InlineData("models evoHIO", "Did you mean 'evoHOI'?")]
    [InlineData("export nowhere", "holds no results")]
    [InlineData("export nowhere --format xlsx", "parquet")]
    public async Task Bad_usage_exits_2_and_says_what_was_meant(string arguments, string advice)
    {
        var ending = (await Tool.RunAsync(_folder.Root, arguments.Split(' '))).Expect(2);

        Assert.Contains(advice, ending.Errors, StringComparison.Ordinal);
        Assert.Empty(ending.Output);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    public void Dispose() => _folder.Dispose();

    private Task<Ending> Succeed(params string[] arguments) => Tool.SucceedAsync(_folder.Root, arguments);
}

using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Encodings;

public sealed class EncodingTests
{
    private const string Everything = """
        seed = -5
        replicates = 2
        paired = false
        [constants]
        k = 2
        [parameters]
        fails = true
        [factors]
        model = ["plain", "bare"]
        width = { from = 0.1, to = 10, count = 3, log = true }
        mean = [1, [1, 2], { uniform = [0, 1] }, { normal = [0, 1] }, { log_uniform = [1, 2] }, { spaced = [0, 1] }]
        [[override]]
        where = { width = 1 }
        set = { shape = { formula = "z^k" } }
        [[exclude]]
        where = { model = "bare", width = [1, 10] }
        """;

    [Fact]
    public void The_cluster_has_a_code_for_each_status_and_knows_the_failed_one()
    {
        var numbers = Enum.GetValues<RunStatus>().Select(status => (int)status.ToCode().Number);

        Assert.Equal(Enumerable.Range(0, StatusCode.Count), numbers);
        Assert.Equal(RunStatus.Failed, StatusCode.Failed.ToStatus());
    }

    [Fact]
    public void A_manifest_gives_back_the_design_and_its_recipes()
    {
        using var folder = new ScratchFolder();
        Campaign[] campaigns =
            [Toy.Parse(Everything), folder.Load("run,width,site\na,1,x\nb,,y\nc,1,x", "run,mean\na,1\nb,2\nb,\nc,3")];

        Assert.All(campaigns, campaign =>
        {
            var again = Campaign.FromManifest(campaign.Manifest, ToyModel.Catalogue);
            Assert.Equal(campaign.Runs(), again.Runs());
            Assert.Equal(campaign.Cells(), again.Cells());
            Assert.Equal(campaign.Inputs, again.Inputs);
            var (header, design) = ManifestEncoding.Decode(campaign.Manifest);
            Assert.Equal(campaign.Manifest, ManifestEncoding.Encode(header, design, series => again.Series(series).Key));
            Assert.All(again.Runs(), run =>
            {
                var travelled = RecipeEncoding.Decode(RecipeEncoding.Encode(again.Replay(run)), ToyModel.Catalogue);
                Assert.Equal(campaign.Recipe(run.Series).Bytes(), RecipeEncoding.Encode(travelled).Bytes());
            });
        });
    }

    [Fact]
    public void The_first_format_of_manifests_recipes_and_results_never_changes()
    {
        var stored = File.ReadAllLines(Repository.File("tests/EcoSweep.Campaigns.Tests/Encodings/Fixtures/format-1.txt"))
            .Select(Convert.FromBase64String).ToList();

        var campaign = Campaign.FromManifest(stored[0], ToyModel.Catalogue);

        Assert.Equal(Toy.Parse(Everything).Runs(), campaign.Runs());
        Assert.Equal("model = plain, width = 1, mean = uniform [0, 1]", campaign.Design.Describe(8));
        Assert.Equal(stored[1], campaign.Recipe(8).Body);
        var encoding = new PayloadEncoding(campaign.Measures, campaign.SpeciesColumns);
        Assert.Equal([2, 2, double.NaN, double.NaN], encoding.DecodeMeasures(stored[2]).Measures);
        Assert.Equal([1.0 / 3, -0.25, 0.5], encoding.DecodeSurvivors(stored[2])[1].Values);
    }

    [Fact]
    public void A_later_release_with_other_revisions_defaults_and_columns_reads_an_old_journal_whole()
    {
        var old = Toy.Parse("replicates = 2\n[factors]\nwidth = [0.1, 0.5]");
        Model[] later =
            [new ToyModel("plain", revision: 2) { Width = 0.5, Columns = [ToyModel.Winner, ToyModel.Alive, ToyModel.Score] }];

        using var results = new CampaignResults(Campaign.FromManifest(old.Manifest, later), old.Compute(), []);

        Assert.Equal(["score", "alive"], results.Campaign.Measures.Select(measure => measure.Name));
        Assert.Equal([0.1, 0.2, 0.5, 1], results.Runs().Select(run => run.Measures[0]));
        Assert.Contains("has changed", Assert.Throws<BadInputException>(
            () => results.Campaign.Replay(old.Runs().First())).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_campaign_resumed_by_a_release_with_more_columns_keeps_each_value_in_its_own()
    {
        Model[] before = [new ToyModel("plain") { Columns = [ToyModel.Score, ToyModel.Winner] }];
        Model[] after =
            [new ToyModel("plain") { Columns = [ToyModel.Alive, ToyModel.Winner with { Categories = ["none", "second", "first"] },
                ToyModel.Score] }];
        var resumed = CampaignFile.Parse("replicates = 2", after);

        using var results = new CampaignResults(
            resumed, [.. CampaignFile.Parse("", before).Compute(before), resumed.Compute(after)[1]], []);

        Assert.Equal([[double.NaN, 2, 0.1], [2, 1, 0.2]], results.Runs().Select(run => run.Measures));
    }

    [Fact]
    public void A_later_format_and_a_cut_manifest_are_refused()
    {
        var manifest = Toy.Parse(Everything).Manifest;

        Assert.Contains("format 8", Assert.Throws<InvalidDataException>(
            () => Campaign.FromManifest([8, .. manifest[1..]])).Message, StringComparison.Ordinal);
        Assert.All(Enumerable.Range(0, manifest.Length),
            length => Assert.Throws<InvalidDataException>(() => Campaign.FromManifest(manifest[..length])));
    }
}

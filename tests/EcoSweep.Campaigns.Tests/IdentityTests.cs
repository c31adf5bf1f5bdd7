using EcoSweep.Campaigns.Reading;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests;

public sealed class IdentityTests
{
    private const string Base =
        "replicates = 2\n[parameters]\ntilt = 1\n[factors]\nmodel = ['plain', 'steep']\nwidth = [0.1, 0.2]\n";

    [Theory]
    [InlineData("# note\nname = 'other'\nreplicates = 2\n[factors]\nwidth = [2e-1, 0.10]\nmodel = ['steep', "
        + "'plain']\n[parameters]\ntilt = 1.0")]
    [InlineData("replicates = 2\nseed = 1\n[parameters]\ntilt = 1\nspecies = 2\n[factors]\nmodel = ['plain', "
        + "'steep']\nwidth = { from = 0.1, to = 0.2, count = 2 }")]
    public void Order_comments_spelling_and_stated_defaults_change_no_run(string same) =>
        Assert.Equal(Toy.Parse(Base).Ids().ToHashSet(), Toy.Parse(same).Ids().ToHashSet());

    [Theory]
    [InlineData("", "replicates = 2", "replicates = 3", 4)]
    [InlineData("", "0.2]", "0.2, 0.3]", 4)]
    [InlineData("paired = false\n", "[0.1,", "[0.05, 0.1,", 4)]
    public void More_replicates_or_levels_keep_the_old_runs(string top, string before, string after, int added)
    {
        var (old, more) = (Toy.Parse(top + Base).Ids(),
            Toy.Parse(top + Base.Replace(before, after, StringComparison.Ordinal)).Ids());

        Assert.Empty(old.Except(more));
        Assert.Equal(added, more.Except(old).Count());
    }

    [Theory]
    [InlineData("tilt = 1", "tilt = 1.0000000000000002")]
    [InlineData("replicates = 2", "replicates = 2\nseed = 2")]
    [InlineData("replicates = 2", "replicates = 2\npaired = false")]
    public void Whatever_decides_a_result_makes_new_runs(string before, string after) =>
        Assert.Empty(Toy.Parse(Base).Ids().Intersect(Toy.Parse(Base.Replace(before, after, StringComparison.Ordinal)).Ids()));

    [Fact]
    public void A_new_revision_makes_new_runs() =>
        Assert.NotEqual(Toy.Parse("").Ids(), CampaignFile.Parse("", [new ToyModel("plain", revision: 2)]).Ids());

    [Fact]
    public void Cells_that_differ_only_in_what_their_model_does_not_use_are_the_same_runs()
    {
        var ids = Toy.Parse("[factors]\nmodel = ['plain', 'bare', 'steep']\nboost = [2, 3]").Ids();

        Assert.Equal((ids[0], ids[2]), (ids[1], ids[3]));
        Assert.Equal(4, ids.Distinct().Count());
    }

    [Theory]
    [InlineData("true", 1)]
    [InlineData("false", 4)]
    public void Cells_share_their_random_streams_only_when_paired(string paired, int streams)
    {
        var campaign = Toy.Parse($"paired = {paired}\n{Base}");

        Assert.Equal(streams, Enumerable.Range(0, 4).Select(cell => campaign.Scenario(cell).StreamKey).Distinct().Count());
    }

    [Fact]
    public void Keys_computed_in_parallel_are_those_of_each_cell_alone()
    {
        var ids = Toy.Parse("[factors]\nwidth = { from = 1, to = 40_000, count = 40_000 }").Ids();

        Assert.All([1, 32_768, 32_769, 40_000],
            width => Assert.Equal(Toy.Parse($"[parameters]\nwidth = {width}").Ids()[0], ids[width - 1]));
    }

    [Fact]
    public void A_cell_that_was_not_checked_ahead_fails_with_the_reason()
    {
        var recipe = Campaigns.Encodings.RecipeEncoding.Encode(new Scenario(ToyModel.Catalogue[0]).With("tilt", 11));

        var result = new ModelExecutor(ToyModel.Catalogue).Prepare(recipe).Compute(replicate: 1);

        Assert.Equal((StatusCode.Failed, "tilt must be at most 100 times width."), (result.Status, result.Message));
    }

    [Fact]
    public void Nodes_are_compatible_only_with_the_same_revisions_and_columns()
    {
        Model[] models = [new ToyModel("a"), new ToyModel("a"), new ToyModel("a", revision: 2),
            new ToyModel("a") { Columns = [ToyModel.Score] }];

        Assert.Equal(3, models.Select(model => new ModelExecutor([model]).Compatibility).Distinct().Count());
    }
}

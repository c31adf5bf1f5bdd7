using EcoSweep.Campaigns.Reading;

namespace EcoSweep.Campaigns.Tests.Designs;

public class WhenTests
{
    private const string Factors = """
        [factors]
        width = [1, 2, 3]
        model = ["plain", "steep"]
        tilt = { from = 0, to = 4, count = 5 }
        max_steps = [1, 2]

        """;

    [Fact]
    public void Exclusions_with_formulas_and_levels_leave_just_the_other_cells_in_order()
    {
        var campaign = Toy.Parse(Factors + """
            [[exclude]]
            when = "tilt > width + max_steps"
            [[exclude]]
            when = "tilt == 1 or width == 3"
            where = { model = "steep", max_steps = 2 }
            [[exclude]]
            where = { tilt = 0, width = 2 }
            """);

        var expected =
            from width in Enumerable.Range(1, 3)
            from model in new[] { "plain", "steep" }
            from tilt in Enumerable.Range(0, 5)
            from steps in Enumerable.Range(1, 2)
            where !(tilt > width + steps) && !((tilt == 1 || width == 3) && model == "steep" && steps == 2)
                && (tilt, width) != (0, 2)
            select $"width = {width}, model = {model}, tilt = {tilt}, max_steps = {steps}";
        Assert.Equal(expected, campaign.Cells());
        Assert.Equal(expected, Campaign.FromManifest(campaign.Manifest, ToyModel.Catalogue).Cells());
    }

    [Fact]
    public void An_override_applies_where_its_formula_holds_and_one_that_never_does_is_told()
    {
        var campaign = Toy.Parse(Factors + """
            [[override]]
            when = "tilt >= 2 * width"
            set = { species = 7 }
            [[override]]
            when = "tilt < 0"
            set = { species = 9 }
            """);

        var stored = Campaign.FromManifest(campaign.Manifest, ToyModel.Catalogue);

        Assert.All(Enumerable.Range(0, stored.SeriesCount).Select(stored.Scenario), scenario =>
            Assert.Equal(scenario.Number("tilt") >= 2 * scenario.Number("width") ? 7 : 2, scenario.Number("species")));
        Assert.Contains("when = \"tilt < 0\" selects no cell.", Assert.Single(campaign.Notes));
    }

    [Fact]
    public void A_runs_table_is_filtered_too_and_an_empty_cell_matches_nothing()
    {
        using var folder = new ScratchFolder();

        var campaign = folder.Load(runs: "run,tilt\na,1\nb,5\nc,\n", toml: "[[exclude]]\nwhen = 'not tilt < 2'");

        Assert.Equal(["a", "c"], campaign.Runs().Select(run => run.Name));
    }

    [Theory]
    [InlineData("tlit > 1", 9, "Did you mean 'tilt'?")]
    [InlineData("model > 1", 9, "Choose levels of other factors with where.")]
    [InlineData("tilt = 1", 14, "Write == to compare.")]
    [InlineData("1 < 2", 8, "when names no factor")]
    public void A_formula_that_is_wrong_is_refused_at_its_place(string formula, int column, string reason)
    {
        var mistake = Assert.Single(Toy.Mistakes($"{Factors}[[exclude]]\nwhen = '{formula}'"));

        Assert.Equal((7, column), (mistake.Place.Line, mistake.Place.Column));
        Assert.Contains(reason, mistake.Message);
    }

    [Fact]
    public void The_niche_overlap_design_has_its_published_size() =>
        Assert.Equal(643_212, CampaignFile.Load("niche-overlap").Design.RunCount);
}

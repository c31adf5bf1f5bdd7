using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Sheets;

public sealed class TablesTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void Rows_keep_their_order_and_names_and_equal_ones_form_a_cell()
    {
        var campaign = _folder.Load("run,width,site,replicate\nb,0.50,north,2\na,0.2,south,1\nc,0.5,north,7");

        Assert.Equal([("b", 0, 2), ("a", 1, 1), ("c", 0, 7)], campaign.Runs().Select(run => (run.Name, run.Cell, run.Replicate)));
        Assert.Equal(["width = 0.5, site = north", "width = 0.2, site = south"], campaign.Cells());
        Assert.Equal(Toy.Parse("replicates = 7\n[parameters]\nwidth = 0.5").Ids()[6], campaign.FindRun("c")!.Value.Id);
        Assert.EndsWith("labels, since they are not parameters: site.", Assert.Single(campaign.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void An_empty_cell_takes_the_default_and_an_unused_value_is_dropped()
    {
        var campaign = _folder.Load("model,boost,width\n,0,\nsteep,3,2\nbare,4,", toml: "[parameters]\nwidth = 9");

        Assert.Equal(["plain width=9", "steep boost=3 width=2", "bare width=9"], Enumerable.Range(0, 3).Select(campaign.Scenario)
            .Select(scenario =>
                string.Join(' ', scenario.Values.Select(pair => $"{pair.Key}={pair.Value}").Prepend(scenario.Model.Name))));
    }

    [Fact]
    public void A_parameter_of_a_model_that_no_row_has_is_a_label() =>
        Assert.Equal(["model = bare, species = diatom"], _folder.Load("model,species\nbare,diatom").Cells());

    [Fact]
    public void Replicates_of_a_named_row_are_numbered() =>
        Assert.Equal(["a-1", "a-2", "b-1", "b-2"],
            _folder.Load("run,width\na,1\nb,2", toml: "replicates = 2").Runs().Select(run => run.Name));

    [Fact]
    public void Columns_may_hold_constants_formulas_and_distributions_and_rules_apply_to_rows()
    {
        var campaign = _folder.Load(
            "run,shape,power,mean\na,z^power,3,\"uniform [0, 1]\"\nb,flat,,\"{ normal = [0, 2] }\"\nc,steep,,",
            toml: "[constants]\npower = 2\n[[exclude]]\nwhere = { shape = 'steep' }\n[[override]]\nwhere = { power = 3 }\nset = "
                + "{ width = 5 }");

        var (first, second) = (campaign.Scenario(0), campaign.Scenario(1));
        Assert.Equal((2, 3, 5), (campaign.Design.RunCount, first.Constants["power"], first.Number("width")));
        Assert.Equal<Value>([new Value.Formula("z^power"), new Value.Uniform(0, 1), new Value.Normal(0, 2)],
            [first.Find("shape"), first.Find("mean"), second.Find("mean")]);
    }

    [Theory]
    [InlineData("2.0 1", true, "1 2")]
    [InlineData("007 8", false, "007 8")]
    [InlineData("1.10 1.1", false, "1.10 1.1")]
    [InlineData("12345678901234567891 2", false, "12345678901234567891 2")]
    public void Labels_are_numbers_only_when_nothing_is_lost(string given, bool isNumeric, string labels)
    {
        Factor plot = _folder.Load("width,plot\n1," + given.Replace(" ", "\n1,", StringComparison.Ordinal)).Design.Factors[1];

        Assert.Equal((isNumeric, labels), (plot.IsNumeric, string.Join(' ', plot.Levels.Select(level => level.Label))));
    }

    [Fact]
    public void Species_are_joined_on_run_and_are_part_of_the_identity()
    {
        var campaign = _folder.Load("run\na\nb\nc", "run,species,mean\nb,x,1\na,x,1\nc,x,2\nb,y,\na,y,\nc,y,\nd,x,3");

        Assert.Equal(["x", "y"], campaign.Scenario(2).Species.Names);
        Assert.Equal([2, double.NaN], campaign.Scenario(2).Species.Columns["mean"]);
        Assert.Equal(2, campaign.Ids().Distinct().Count());
        Assert.Contains("1 run, such as 'd'", campaign.Notes[0], StringComparison.Ordinal);
    }

    [Fact]
    public void One_community_serves_every_cell_whose_model_takes_one()
    {
        var campaign = _folder.Load(species: "mean\n1\n2", toml: "[factors]\nmodel = ['plain', 'bare']");

        Assert.Equal(["1", "2"], campaign.Scenario(0).Species.Names);
        Assert.Null(campaign.Scenario(1).Species);
    }

    [Fact]
    public void A_parameter_only_fills_what_the_species_table_leaves_empty()
    {
        var campaign = _folder.Load(species: "mean,density\n1,2\n3,", toml: "[parameters]\nmean = 9\ndensity = 9");

        Assert.Equal(["density"], campaign.Scenario(0).Values.Keys);
        Assert.Contains("mean has no effect", campaign.Notes[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void Without_a_runs_table_each_community_is_a_run() =>
        Assert.Equal(["p", "q"], _folder.Load(species: "run,mean\np,1\nq,2\np,3").Runs().Select(run => run.Name));

    [Theory]
    [InlineData("run,widht\na,1", null, "runs.csv:1", "Did you mean 'width'?")]
    [InlineData("run,width (mm)\na,1", null, "runs.csv:1", "Did you mean 'width'?")]
    [InlineData("run,status\na,x", null, "runs.csv:1", "The results have a column status")]
    [InlineData("run,seed\na,2", null, "runs.csv:1", "use a replicate column")]
    [InlineData("run,width,Width\na,1,2", null, "runs.csv:1", "Two columns")]
    [InlineData("run,,width\na,1,2", null, "runs.csv:1", "has no name")]
    [InlineData("a,1\nb,2", null, "runs.csv:1", "needs a header")]
    [InlineData("run,width\n", null, "runs.csv:1", "no rows")]
    [InlineData("run,width\na,1\n\na,2", null, "runs.csv:4", "already on line 2")]
    [InlineData("run,width\n\"a\nb\",1\nc,-2", null, "runs.csv:4", "above 0")]
    [InlineData("run,width\na,5%", null, "runs.csv:2", "must be a number")]
    [InlineData("run,width\na,1\nb,0,5", null, "runs.csv:3", "needs quotes")]
    [InlineData("width,tilt\n1,2,5\n2,3,5", null, "runs.csv:2", "needs quotes")]
    [InlineData("run,width,tilt\na,1,1\nb,2", null, "runs.csv:3", "has 2 fields")]
    [InlineData("run,width,site\nz,1,x\na,1,\"north\nb,2,south", null, "runs.csv:3", "quote")]
    [InlineData("run,width\na,\"1,500\"", null, "runs.csv:2", "could be 1.5 or 1500")]
    [InlineData("run;max_steps\na;100.000", null, "runs.csv:2", "could be 100 or 100000")]
    [InlineData("run,replicate\na,1.5", null, "runs.csv:2", "whole number")]
    [InlineData("run,model\na,stepe", null, "runs.csv:2", "Did you mean 'steep'?")]
    [InlineData("run,width\na,1\nb,2\nTotal,3", null, "runs.csv:4", "looks like a total")]
    [InlineData("run,width\na,1\nMeasured in May,", null, "runs.csv:3", "or a note")]
    [InlineData("run,boost\na,\nb,2", null, "runs.csv:3", "no effect")]
    [InlineData("run\na\nb", "run,mean\na,1", "runs.csv:3", "has no rows in")]
    [InlineData("width\n1", "run,mean\na,1", "runs.csv:1", "needs a run column")]
    [InlineData("model\nbare", "mean\n1", "species.csv", "takes a species table")]
    [InlineData(null, "species,density\nx,1\ny,0", "species.csv:3", "above 0")]
    [InlineData(null, "species,densty\nx,1", "species.csv:1", "Did you mean 'density'?")]
    [InlineData(null, "species,width\nx,1", "species.csv:1", "same for all species")]
    [InlineData(null, "species,mean\nx,1\nx,2", "species.csv:3", "already on line 2")]
    [InlineData(null, "species,density\nx,1\nTotal,1", "species.csv:3", "looks like a total")]
    [InlineData(null, "run,mean\na,1\n,2", "species.csv:3", "which run")]
    public void A_mistake_in_a_table_names_its_line_and_its_cause(string? runs, string? species, string place, string advice)
    {
        var mistake = Assert.Throws<MistakesException>(() => _folder.Load(runs, species)).Mistakes[0];

        Assert.Equal(_folder[place], mistake.Place.ToString());
        Assert.Contains(advice, mistake.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("run\na", null, "[factors]\nwidth = [1]", "takes the place of [factors]")]
    [InlineData("run,replicate\na,1", null, "replicates = 2", "either that column or this key")]
    [InlineData(null, "run,mean\na,1\nb,1", "[factors]\nwidth = [1]", "starts from one community")]
    [InlineData(null, "mean\n1", "[factors]\nmean = [1, 2]", "gives it for every species")]
    public void Tables_that_contradict_the_file_are_refused(string? runs, string? species, string toml, string advice) =>
        Assert.Contains(
            advice, Assert.Throws<MistakesException>(() => _folder.Load(runs, species, toml)).Message, StringComparison.Ordinal);

    [Fact]
    public void The_published_runs_of_Baruah_and_others_load_as_they_are()
    {
        var (runs, start) = (Repository.SharedFile("reference/baruah/runs.csv"),
            Repository.SharedFile("reference/baruah/start.csv"));

        var campaign = CampaignFile.Load(_folder.Write("c.toml", $"[tables]\nruns = '{runs}'\nspecies = '{start}'"));

        Assert.Equal((36, 360), (campaign.Design.CellCount, campaign.Ids().Distinct().Count()));
        Assert.All(Enumerable.Range(0, 360), series => Assert.Equal(40, campaign.Scenario(series).Species.Names.Count));
    }

    public void Dispose() => _folder.Dispose();
}

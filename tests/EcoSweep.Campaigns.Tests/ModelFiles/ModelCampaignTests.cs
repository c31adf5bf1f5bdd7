using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.ModelFiles;

public sealed class ModelCampaignTests : IDisposable
{
    private const string Sizes = "[parameters]\nplants = 1\nanimals = 1\n";

    private readonly Web _web = new();

    public void Dispose() => _web.Dispose();

    [Fact]
    public void Identity_follows_the_equations_and_not_their_comments_layout_or_path()
    {
        _web.Files.Write(
            "other/same.model", "# Other words\r\n\r\n" + Web.Text.Replace(" = ", "\n    =   ").Replace("\nset", " # so\nset"));
        _web.Files.Write("changed.model", Web.Text.Replace("dP[p]/dt = 0", "dP[p]/dt = -P[p]"));

        Assert.Equal(_web.Load(Sizes).Ids(), _web.Load(Sizes, @"model = 'other\same.model'").Ids());
        Assert.NotEqual(_web.Load(Sizes).Ids(), _web.Load(Sizes, "model = 'changed.model'").Ids());
    }

    [Theory]
    [InlineData("false")]
    [InlineData("2")]
    public void A_column_called_settle_stays_a_label_beside_the_setting(string label)
    {
        _web.Files.Write("runs.csv", $"settle\n{label}");
        const string Table = "[tables]\nruns = 'runs.csv'";

        Assert.Contains(_web.Load(Sizes + Table).Notes, note => note.EndsWith("parameters: settle.", StringComparison.Ordinal));
        Assert.Contains("With settle = false", _web.Refusal($"{Sizes}settle = false\n{Table}"));
        Assert.Contains(
            "With settle = false", _web.Refusal($"{Sizes}{Table}\n[[override]]\nwhere.settle = {label}\nset.settle = false"));
    }

    [Fact]
    public void A_matrix_counts_by_its_numbers_and_not_by_its_file()
    {
        _web.Files.Write("a.csv", "1.0\n");
        _web.Files.Write("b.csv", "1\n");
        _web.Files.Write("c.csv", "2\n");

        var ids = _web.Load(Sizes + "[factors]\nA = { files = '?.csv' }").Ids();

        Assert.Equal([ids[0], ids[0], ids[2]], ids);
        Assert.NotEqual(ids[0], ids[2]);
    }

    [Fact]
    public void The_manifest_alone_gives_the_same_recipes_and_keeps_the_text()
    {
        _web.Files.Write("a.csv", "x,bee\nrose,1\n");
        _web.Files.Write("plants.csv", "plants,g\nrose,4\n");
        var campaign = _web.Load("verify = true\n[parameters]\nlinks = { file = 'a.csv' }\n[tables]\nplants = 'plants.csv'");

        var stored = Campaign.FromManifest(campaign.Manifest);

        Assert.All([0, 1], series => Assert.Equal(campaign.Recipe(series).Bytes(), stored.Recipe(series).Bytes()));
        Assert.Equal(Web.Text, stored.Models.Single().Equations);
        Assert.Equal(["web.model", "a.csv", "plants.csv"], stored.Inputs.Select(input => input.Path));
    }

    [Fact]
    public void A_folder_of_matrices_is_a_factor_whose_sets_differ_by_level()
    {
        _web.Files.Write("webs/web10.csv", "1,2\n");
        _web.Files.Write("webs/web2.csv", "x,bee\nrose,3\niris,4\n");
        _web.Files.Write("webs/.web3.csv", "junk");
        _web.Files.Write("webs/notes.txt", "junk");

        var campaign =
            _web.Load("[factors]\nlinks = { files = 'webs/*.csv' }\n[[override]]\nwhere = { links = 'web2' }\nset = { g = 5 }");

        Assert.Equal(["links = web2", "links = web10"], campaign.Cells());
        Assert.Equal(["rose iris by bee: 3 4", "1 by 1 2: 1 2"], Web.Seen(campaign, "links"));
        Assert.Equal(["rose iris: 5 5", "1: -1"], Web.Seen(campaign, "g"));
    }

    [Fact]
    public void A_model_file_can_be_a_level_beside_a_built_in_model()
    {
        var campaign = _web.Load(Sizes + "species = 2\n[factors]\nmodel = ['evo', 'web.model']", model: "");

        using var results = campaign.Results(campaign.Compute(Model.All));

        Assert.All(results.Runs(), run => Assert.Equal(RunStatus.Equilibrium, run.Status));
        Assert.Equal([false, true], results.Runs().Select(run => run.Course.States.Length > 0));
    }

    [Fact]
    public void A_runs_table_can_name_the_model_its_sets_and_its_files()
    {
        _web.Files.Write("a.csv", "1,2\n3,4\n");
        _web.Files.Write("runs.csv", "run,model,plants,A,Scale\none,web.model,2,a.csv,2\ntwo,web.model,1,7,\n");

        var campaign = _web.Load("[parameters]\nanimals = 1\n[tables]\nruns = 'runs.csv'", model: "");

        Assert.Equal(["1 2 by 1 2: 2 4 6 8", "1 by 1: 7"], Web.Seen(campaign, "A"));
    }

    [Fact]
    public void A_table_is_named_by_its_first_column_and_leaves_empty_cells_to_the_parameter()
    {
        _web.Files.Write("plants.csv", "taxon,G,g\nrose,1,\niris,2,3\n");

        var campaign = _web.Load("[parameters]\nanimals = 1\ng = 9\nG = 9\n[tables]\nplants = 'plants.csv'");

        Assert.Equal(["rose iris: 9 3"], Web.Seen(campaign, "g"));
        Assert.Equal(["rose iris: 1 2"], Web.Seen(campaign, "G"));
        Assert.Collection(
            campaign.Notes,
            note => Assert.Contains("g is empty for 'rose', so it takes the value on line 4", note),
            note => Assert.Contains("G has no effect, since the table of plants gives it for every member.", note));
    }

    [Fact]
    public void Record_times_can_be_a_range()
    {
        var campaign = _web.Load(Sizes + "record_times = { from = 1, to = 100, count = 3, log = true }");

        Assert.Equal("[1, 10, 100]", campaign.Scenario(0).Find("record_times").ToString());
    }

    [Theory]
    [InlineData("[parameters]\nplants = 3\nanimals = 1\n[tables]\nplants = 'plants.csv'", "3:10: plants is 3, but its table")]
    [InlineData("[parameters]\nanimals = 1\n[factors]\nG = [1, 2]\n[tables]\nplants = 'plants.csv'", "Remove that column, or")]
    [InlineData("[parameters]\nanimals = 1\n[tables]\nplant = 'plants.csv'", "Unknown key 'plant'. Did you mean 'plants'?")]
    [InlineData("[parameters]\nplants = 1\n[tables]\nanimals = 'animals.csv'", "animals.csv:1: G has a value for each of plants")]
    [InlineData(
        "[parameters]\nanimals = 1\n[tables]\nplants = 'negative.csv'", "In the table of plants, for rose: P must be at least 0")]
    [InlineData("[parameters]\nanimals = 1\n[tables]\nplants = 'case.csv'", "case.csv:1: Unknown column 'g_'. Did you mean 'g'?")]
    [InlineData("[parameters]\nplants = 1", "The set animals has no members.")]
    [InlineData(Sizes + "scal = 2", "c.toml:5:1: Unknown parameter 'scal'. Did you mean 'scale'?")]
    [InlineData(Sizes + "A = { files = '*.csv' }", "files makes a level of each file: put it under [factors].")]
    [InlineData(Sizes + "[factors]\nA = { files = '*.tsv' }", "No file matches '*.tsv'.")]
    [InlineData(Sizes + "[factors]\nA = { files = 'webs/*.csv' }", "There is no folder 'webs/'.")]
    [InlineData(Sizes + "end_time = 5\nrecord_times = [1, 6]", "c.toml:6:16: record_times has 6, after end_time = 5.")]
    [InlineData(Sizes + "average_from = 5", "average_from averages up to the end. Set end_time.")]
    [InlineData(Sizes + "[[figure]]\ny = 'P'\nx = 'time'", "A figure of states over time needs record_times")]
    public void What_does_not_fit_the_model_is_refused(string toml, string reason)
    {
        _web.Files.Write("plants.csv", "plants,G\nrose,1\niris,2\n");
        _web.Files.Write("animals.csv", "animals,G\nbee,1\n");
        _web.Files.Write("negative.csv", "plants,P\nrose,-1\n");
        _web.Files.Write("case.csv", "plants,g_\nrose,1\n");

        Assert.Contains(reason, _web.Refusal(toml));
    }

    [Fact]
    public void Mistakes_in_a_model_are_shown_with_their_lines()
    {
        _web.Files.Write("web.model", "parameter growth = 1\ndensity N = 1\ndN/dt = N * grwth\nvariable u = 0\n");

        Assert.Equal(
            """
            web.model:3:13: Unknown name 'grwth'. Did you mean 'growth'?
                dN/dt = N * grwth
                            ^
            web.model:4:10: u has no rate. Add du/dt = ...
                variable u = 0
                         ^
            2 mistakes.
            """,
            _web.Refusal("[parameters]\ngrowth = 2"));
    }

    [Theory]
    [InlineData("model = 'wab.model'", "c.toml:1:9: There is no file 'wab.model'. Did you mean 'web.model'?")]
    [InlineData("model = 'web.txt'", "A model file's name ends in .model.")]
    public void A_model_that_is_not_found_is_answered_with_the_fix(string model, string reason) =>
        Assert.Contains(reason, _web.Refusal("", model));

    [Fact]
    public void A_parameter_that_no_equation_uses_cannot_be_set_in_silence()
    {
        _web.Files.Write("web.model", "parameter idle = 1\ndensity N = 1\ndN/dt = 0");

        Assert.Contains("idle has no effect in any cell", _web.Refusal("[factors]\nidle = [1, 2]"));
    }
}

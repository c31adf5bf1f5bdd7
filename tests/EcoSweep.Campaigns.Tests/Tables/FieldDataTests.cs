using EcoSweep.Campaigns.Reading;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Tables;

/// <summary>Tables with other headers than ours, and tables of individuals.</summary>
public sealed class FieldDataTests : IDisposable
{
    private const string Plain = "tables.species = 't.csv'";
    private const string OfLength = "tables.species = { file = 't.csv', trait = 'length (mm)' }";
    private const string Clean = "species,mean,sigma\na,-0.1,0.02\nb,0.1,0.03";

    private readonly Field _field = new();

    public void Dispose() => _field.Dispose();

    [Theory]
    [InlineData("code,beak.mean,beak.sd\na,-0.1,0.02\nb,0.1,0.03")]
    [InlineData("Birds of 2019\n\nCode;Beak mean;BEAK_SD\na;-0,1;0,02\nb;0,1;0,03")]
    [InlineData("species,mean,theta,means,code,beak.sd,beak.mean\nParus,9,9,9,a,0.02,-0.1\nSitta,9,9,9,b,0.03,0.1")]
    [InlineData("\"\",\"code\",\"beak.mean\",\"beak.sd\"\n\"x\",\"a\",-0.1,0.02\n\"y\",\"b\",0.1,0.03")]
    public void Mapped_columns_give_the_runs_of_a_clean_table(string table)
    {
        var toml = "tables.species = { file = 't.csv', columns = { species = 'code', mean = 'beak.mean', sigma = 'beak.sd' } }";

        Assert.Equal(_field.Load(Plain, Clean).Ids(), _field.Load(toml, table).Ids());
    }

    [Theory]
    [InlineData("sd")]
    [InlineData("SD")]
    [InlineData("s.d.")]
    [InlineData("std")]
    [InlineData("StdDev")]
    [InlineData("st_dev")]
    [InlineData("Standard deviation")]
    [InlineData("σ")]
    public void The_usual_spellings_of_a_standard_deviation_need_no_map(string header) =>
        Assert.Equal(_field.Load(Plain, Clean).Ids(), _field.Load(Plain, Clean.Replace("sigma", header)).Ids());

    [Fact]
    public void A_runs_table_can_be_mapped_too_its_models_included()
    {
        var toml = "parameters.birds = 1\n"
            + "tables.runs = { file = 't.csv', columns = { replicate = 'rep', model = 'kind', base = 'b' } }";

        var campaign = _field.Load(toml, "kind,b,rep\nbirds.model,0.3,4");

        Assert.Equal((4, 0.3), (campaign.Runs().Single().Replicate, campaign.Scenario(0).Number("base")));
    }

    [Theory]
    [InlineData(
        "{ file = 't.csv', columns = { mean = 'baek' } }", "species,beak\na,1", "has no column 'baek'. Did you mean 'beak'?")]
    [InlineData("{ file = 't.csv', columns = { beak = 'mean' } }", "species,beak\na,1", "The order is mean = \"beak\".")]
    [InlineData("{ file = 't.csv', columns = { mean = 'x', h2 = 'x' } }", "species,x\na,1", "'x' is named twice")]
    [InlineData("{ file = 't.csv', column = { mean = 'x' } }", "species,x\na,1", "Did you mean 'columns'?")]
    [InlineData("{ file = 't.csv', columns = { species = 'id' } }", "id,x\na,1", "{ species = \"id\", mean = \"x\" }")]
    [InlineData("{ trait = 'x' }", "", "must be a path in quotes, or a table that has one")]
    [InlineData("'t.csv'\ntrait = 'x'", Clean, "It goes inside a table's entry")]
    [InlineData("'t.csv'\ndraw_by = 'name'", Clean, "draw_by belongs at the top")]
    [InlineData("'t.csv'", "code,beak\na,1", "For other headers, write species = { file = \"t.csv\", columns =")]
    [InlineData("'t.csv'", "species,mean,sd,std\na,0,1,2", "sd and std could each be sigma")]
    [InlineData("'t.csv'", "species,mean,SD (mm)\na,0,1", "columns = { sigma = \"SD (mm)\" }")]
    [InlineData("'t.csv'", "species_id,mean\na,0", "columns = { species = \"species_id\" }")]
    [InlineData("'t.csv'", "species,mean\nNA,0\nb,1", "if it is a name, write it in quotes")]
    [InlineData("{ file = 't.csv', trait = 'x' }", "taxon,x\na,1", "columns = { species = \"HEADER\" }")]
    [InlineData("{ file = 't.csv', trait = 'x' }", "species,x\na,NA", "No row has both a name and a value of 'x'")]
    [InlineData(
        "{ file = 't.csv', trait = 'x', columns = { h2 = 'h' } }", "species,x,h\na,1,0.1\na,2,0.2", "h2 differs among the rows")]
    public void A_wrong_entry_or_header_gets_one_message_with_the_fix(string entry, string table, string expected) =>
        Assert.Contains(expected, Assert.Single(_field.Mistakes($"[tables]\nspecies = {entry}", table)));

    [Fact]
    public void The_penguins_have_the_means_and_deviations_that_R_gives()
    {
        var campaign = CampaignFile.Load("penguins");
        var table = campaign.Scenario(0).Species;

        Assert.Equal(["Adelie", "Chinstrap", "Gentoo"], table.Names);
        Assert.Equal(
            [38.79139072847682, 48.83382352941177, 47.50487804878049], table.Columns["mean"], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(
            [2.66340484836862, 3.33925589593589, 3.08185737211429], table.Columns["sigma"], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.EndsWith("used 342 rows (Adelie 151, Chinstrap 68, Gentoo 123) and skipped 2 without a value.", campaign.Notes[0]);
    }

    [Fact]
    public void The_order_of_individuals_changes_no_digit()
    {
        var random = new Random(1);
        string[] rows = [.. Enumerable.Range(0, 200).Select(_ => FormattableString.Invariant($"a,{random.NextDouble()}"))];
        var first = _field.Load(OfLength, "species,length (mm)\n" + string.Join('\n', rows)).Ids();

        random.Shuffle(rows);

        Assert.Equal(first, _field.Load(OfLength, "species,length (mm)\n" + string.Join('\n', rows)).Ids());
    }

    [Fact]
    public void What_is_skipped_left_out_or_drawn_in_a_table_of_individuals_is_told()
    {
        const string Table = """
            species,length (mm),density,h2,growth
            a,0.1,3,0.2,fast
            a,0.3,4,,slow
            NA,0.2,1,,
            "NA",0.4,1,0.5,
            b,,1,,
            """;

        var species = _field.Load(OfLength, Table).Scenario(0).Species;

        Assert.Equal(["a", "NA"], species.Names);
        Assert.Equal([0.2, 0.5], species.Columns["h2"]);
        Assert.Collection(
            _field.Notes(OfLength, Table),
            note => Assert.Contains("The column density is ignored, since it differs among the rows of 'a'", note),
            note => Assert.Contains("used 3 rows (a 2, NA 1) and skipped 2, 1 without a value and 1 without a name. NA is", note),
            note => Assert.EndsWith("none of their rows has a value of 'length (mm)': b.", note),
            note => Assert.EndsWith("not per-species parameters: growth.", note),
            note => Assert.StartsWith("t.csv:5: 'NA' has one measured individual, so its sigma is drawn", note));
    }

    [Fact]
    public void Each_run_of_a_table_of_individuals_has_its_own_means()
    {
        var toml = "tables.species = { file = 't.csv', trait = 'x', columns = { run = 'island' } }";

        var campaign = _field.Load(toml, "island,species,x\np,a,0.25\nq,a,0\np,a,0.5\nq,a,0.25");

        Assert.Equal(
            [("p", 0.375), ("q", 0.125)], campaign.Runs()
                .Select(run => (run.Name, campaign.Scenario(run.Series).Species.Columns["mean"][0])));
    }

    [Fact]
    public void A_model_file_says_which_parameters_take_the_statistics()
    {
        const string Table = "taxon,x\na,1\na,3\na,5";
        const string Entry = "model = 'birds.model'\ntables.birds = { file = 't.csv', trait = 'x', columns = { birds = 'taxon'";

        var members = (Value.Members)_field.Load(Entry + ", u = 'mean', s = 'sd' } }", Table).Scenario(0).Find("birds");

        Assert.Equal((3, 2), (members.Table.Columns["u"][0], members.Table.Columns["s"][0]));
        Assert.Contains("No parameter takes the trait's mean", Assert.Single(_field.Mistakes(Entry + " } }", Table)));
        Assert.Contains(
            _field.Notes(Entry + ", u = 'mean' } }", Table), note => note.Contains("takes the trait's standard deviation"));
        var unmapped = _field.Mistakes("model = 'birds.model'\ntables.birds = 't.csv'", Table.Replace("taxon", "birds"));
        Assert.Contains("trait = \"x\"", Assert.Single(unmapped));
    }

    [Theory]
    [InlineData("# omega h2\n1.0e-01 2.0e-01\n")]
    [InlineData("# made by numpy\n#omega,h2\n1.0e-01,2.0e-01\n")]
    [InlineData("# omega h2\n1.0e-01,2.0e-01\n")]
    [InlineData("# omega\th2\n1.0e-01\t2.0e-01\n")]
    [InlineData("# a sweep of omega\nomega,h2\n0.1,0.2\n")]
    public void The_header_that_numpy_writes_is_one(string table) =>
        Assert.Equal(["omega = 0.1, h2 = 0.2"], _field.Load("tables.runs = 't.csv'", table).Cells());

    [Theory]
    [InlineData(
        "\"site\",\"omega\"\n\"NA\",NA\nNA,0.2\n\"the \"\"NA\"\" plot\",\"NA\"", "site = NA|omega = 0.2|site = the \"NA\" plot")]
    [InlineData("\"site\" \"omega\"\n\"NA\" 0.1\nNA 0.2", "site = NA, omega = 0.1|omega = 0.2")]
    [InlineData("# of nests,omega\n3,0.1", "# of nests = 3, omega = 0.1")]
    [InlineData("centre,center,omega\nOslo,b,0.1", "centre = Oslo, center = b, omega = 0.1")]
    public void Labels_stay_as_they_were_given(string table, string cells) =>
        Assert.Equal(cells.Split('|'), _field.Load("tables.runs = 't.csv'", table).Cells());

    [Theory]
    [InlineData(
        Plain, "species,mean\na,1 mm\nb,2 mm\nc,3 mm\nd,4 mm", "t.csv:2: mean must be a number",
        "3 more like it, on lines 3, 4, 5.")]
    [InlineData(Plain, "species,h2\na,10\nb,20\nc,35.5", "t.csv:2: h2 must be from 0 to 1", "2 more like it, on lines 3, 4.")]
    [InlineData("factors.h2 = [10, 20, 30]", "", "c.toml:1:15: h2 must be from 0 to 1", "2 more like it, on line 1.")]
    [InlineData(
        "tables.runs = 't.csv'", "run,omega\na,1\na,2\na,3\na,4\na,5\na,6\na,7\na,8", "t.csv:3: The run 'a'",
        "lines 4, 5, 6, 7, 8, ... and 9.")]
    public void Many_mistakes_with_one_cause_are_one_message(string toml, string table, string start, string end)
    {
        var message = Assert.Single(_field.Mistakes(toml, table));

        Assert.StartsWith(start, message);
        Assert.EndsWith(end, message);
    }

    [Fact]
    public void Mistakes_with_causes_of_their_own_stay_apart() =>
        Assert.Equal(3, _field.Mistakes("[parameters]\nalpha = 1\nbeta = 1\ngamma = 1").Length);

    [Theory]
    [InlineData("[", "]")]
    [InlineData("{ a = ", " }")]
    public void Brackets_that_nest_too_deeply_are_placed_in_our_own_words(string open, string close)
    {
        var toml = $"seed = 1\nx = {string.Concat(Enumerable.Repeat(open, 200))}1{string.Concat(Enumerable.Repeat(close, 200))}";

        Assert.StartsWith("c.toml:2: Brackets nest too deeply", Assert.Single(_field.Mistakes(toml)));
    }
}

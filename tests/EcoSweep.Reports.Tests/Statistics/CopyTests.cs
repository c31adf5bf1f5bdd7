using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Tests.Statistics;

/// <summary>Copies of one computation count once, in whichever way they come about.</summary>
public sealed class CopyTests : IDisposable
{
    private const string Fixed = "[parameters]\nspecies = 2\nmean = [-0.1, 0.1]\nsigma = 0.05\nh2 = 0\n";
    private const string Contrast = "[[contrast]]\nfactor = 'omega'\nlevel = 0.2\nminus = 0.1\nmeasures = 'robustness'\n";
    private const string Logistic =
        "parameter spread = 0\nparameter K = 1 + spread\ndensity N = 0.5\ndN/dt = N * (1 - N/K)\nmeasure size = N";

    private readonly RealCampaign _here = new();

    public CopyTests() => _here.Files.Write("m.model", Logistic);

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData(Fixed, "richness", 1)]
    [InlineData("paired = false\n" + Fixed, "richness", 1)]
    [InlineData(Fixed + "density = { uniform = [1, 1] }", "richness", 1)]
    [InlineData(Fixed + "density = { uniform = [0.5, 1] }", "richness", 4)]
    [InlineData(Fixed + "hoi = 'random'", "richness", 4)]
    [InlineData("[parameters]\nspecies = 2\nmean = [-0.1, 0.1]\nsigma = 0", "richness", 1)]
    [InlineData("[parameters]\nspecies = 2\nmean = [-0.1, 0.1]\nsigma = 0.05", "richness", 4)]
    [InlineData("[parameters]\nspecies = 2\nsigma = 0", "richness", 4)]
    [InlineData("model = 'twoSpecies'", "feasibility", 1)]
    [InlineData("model = 'essential'", "I1", 1)]
    [InlineData("model = 'finiteLoci'\n[parameters]\nspecies = 1\nloci = 2\nmean = 0\nsigma_e = 0.1", "richness", 4)]
    [InlineData(
        "model = 'finiteLoci'\n[parameters]\nspecies = 1\nloci = 2\nmean = 0\nsigma_e = 0.1\nbackground = 0.1", "richness", 1)]
    [InlineData("model = 'm.model'", "size", 1)]
    [InlineData("model = 'm.model'\nparameters.spread = { uniform = [0, 1] }", "size", 4)]
    [InlineData("model = 'm.model'\n[parameters]\nspread = { uniform = [0, 1] }\nK = 2", "size", 1)]
    public void Replicates_count_only_if_something_is_drawn(string toml, string measure, int counted)
    {
        _here.Files.Write("c.toml", "replicates = 4\n" + toml);

        var cell = Assert.Single(_here.Table("summary"));

        Assert.Equal(("4", $"{counted}"), (cell["runs"], cell[measure + "_n"]));
        Assert.Equal(counted == 1, cell[measure + "_sd"] == "");
        Assert.Equal(counted == 1, _here.Notes().Contains("the replicates are copies of one run"));
    }

    [Fact]
    public void Pairs_that_are_copies_give_no_significance()
    {
        _here.Files.Write("c.toml", $"replicates = 20\n{Fixed}[factors]\nomega = [0.1, 0.2]\n{Contrast}");

        var row = Assert.Single(_here.Table("contrasts"));

        Assert.Equal(("1", "1", ""), (row["n_pairs"], row["p_value"], row["ci_low"]));
    }

    [Fact]
    public void Twin_cells_are_one_test_in_Holms_family()
    {
        _here.Files.Write("c.toml", $$"""
            replicates = 6
            parameters.species = 2
            [factors]
            model = ["evo", "evoHOI"]
            kappa = [1, 2, 3]
            omega = [0.1, 0.2]
            {{Contrast}}
            where = { model = "evo" }
            """);

        var rows = _here.Table("contrasts");

        Assert.Equal(3, rows.Count);
        Assert.All(rows, row => Assert.Equal(("6", rows[0]["p_value"]), (row["n_pairs"], row["p_holm"])));
        Assert.InRange(RealCampaign.Number(rows[0]["p_value"]), 0, 0.9);
    }

    [Theory]
    [InlineData("y = 'robustness'\nx = 'omega'", 3 * 2)]
    [InlineData("y = 'robustness'\nx = 'omega'\ncolour = 'site'", 3 * 2 * 2)]
    [InlineData("y = 'species.density'\nx = 'omega'", 3 * 2 * 2)]
    public void A_mark_that_pools_copies_shows_each_once(string figure, int points)
    {
        _here.Files.Write("c.toml", $$"""
            replicates = 3
            [parameters]
            species = 2
            mean = [-0.2, 0.2]
            [factors]
            site = { north = {}, south = {} }
            omega = [0.1, 0.2]
            [[figure]]
            {{figure}}
            """);

        var chart = _here.Chart();

        Assert.Equal(points, chart.Panels[0].Marks.OfType<PointsMark>().Sum(mark => mark.X.Length));
        Assert.Equal(!figure.Contains("site"), chart.Caption.Contains("Copies of one run count once"));
        Assert.Contains("The cells (site = north, omega = 0.1), (site = south, omega = 0.1) are copies", _here.Notes());
    }

    [Fact]
    public void Unpaired_rows_with_names_of_their_own_are_no_copies()
    {
        _here.Files.Write("runs.csv", "run,omega\na,0.1\nb,0.1");
        _here.Files.Write("c.toml", "paired = false\nparameters.species = 2\ntables.runs = 'runs.csv'");

        Assert.Equal("2", Assert.Single(_here.Table("summary"))["richness_n"]);
        Assert.Empty(_here.Notes());
    }
}

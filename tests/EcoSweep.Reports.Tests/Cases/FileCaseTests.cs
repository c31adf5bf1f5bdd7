using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Tests.Cases;

/// <summary>
/// The small inputs in tests/Support/cases, each of which once gave a wrong or silent result. OwnershipTests has those that are
/// about folders, and StatisticsToolsTests the one about pandas.
/// </summary>
public sealed class FileCaseTests : IDisposable
{
    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("files")]
    [InlineData("answers")]
    [InlineData("networks")]
    public void Every_shared_case_is_here_unchanged(string group)
    {
        var shared = Repository.SharedFile($"cases/{group}");
        var paths = Directory.GetFiles(shared, "*", SearchOption.AllDirectories);

        Assert.All(paths, path =>
            Assert.Equal(File.ReadAllBytes(path), File.ReadAllBytes(Repository.Case(Path.GetRelativePath(shared, path)))));
    }

    [Fact]
    public void A_column_sd_is_sigma_and_a_table_of_unused_numbers_is_refused()
    {
        Open("trait-columns-ignored");

        Assert.Equal("2", _here.Table("runs", "sd.toml")[0]["richness"]);
        Assert.Equal(_here.Load("right.toml").Ids(), _here.Load("sd.toml").Ids());
        var advice = "species = { file = \"none.csv\", columns = { mean = \"beak.mean\", sigma = \"beak.sd\" } }";
        Assert.Contains(advice, _here.Mistake("none.toml"));

        _here.Files.Write("c.toml", $"[tables]\n{advice}");
        Assert.Equal(_here.Load("right.toml").Ids(), _here.Load().Ids());
    }

    [Fact]
    public void A_variance_factor_beside_a_column_of_sigma_is_refused()
    {
        Open("variance-ignored");

        Assert.StartsWith("c.toml:4:11: variance has no effect, since s.csv gives it, or sigma,", _here.Mistake());
    }

    [Fact]
    public void Means_in_millimetres_get_a_note_whose_advice_works_and_so_does_an_empty_one()
    {
        Open("natural-scale");

        Assert.Matches(
            "^birds.csv:2: For 3 of 3 .* outside the viable range, -0.5 to 0.5.* centre = 44, theta = 9,", _here.Notes());
        Assert.Contains("gap.csv:3: mean is empty for 'unmeasured', so it is drawn", _here.Notes("gap.toml"));

        File.AppendAllText(_here.Files["c.toml"], "[parameters]\ncentre = 44\ntheta = 9\nomega = 3");
        Assert.Empty(_here.Notes());
        Assert.All(_here.Table("species"), row => Assert.InRange(RealCampaign.Number(row["mean"]), 35, 53));
        Assert.NotEqual("0", _here.Table("runs")[0]["richness"]);
    }

    [Fact]
    public void A_table_of_individuals_gets_one_message_whose_advice_works()
    {
        Open("individuals");
        var advice = "species = { file = \"measured.csv\", trait = \"length\" }";

        Assert.Contains(advice, _here.Mistake());
        Assert.Equal(["a", "b"], _here.Load("id.toml").Scenario(0).Species.Names);
        Assert.StartsWith("id.csv: Ignored, since they are not per-species parameters: species_id.", _here.Notes("id.toml"));

        _here.Files.Write("c.toml", $"[tables]\n{advice}");
        var columns = _here.Load().Scenario(0).Species.Columns;
        Assert.Equal([30.7 / 3, 42.7 / 3], columns["mean"], (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Equal([Math.Sqrt(1.12 / 3), Math.Sqrt(1.69 / 3)], columns["sigma"], (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void Repeats_that_are_copies_are_named_and_count_once()
    {
        Open("repeats-are-copies");

        Assert.Contains("If rep numbers repeats, call that column replicate", _here.Notes("rep.toml"));
        Assert.StartsWith("named.csv:3: The runs a, b, c are copies of one run.", _here.Notes("named.toml"));
        var cell = Assert.Single(_here.Table("summary", "named.toml"));
        Assert.Equal(("3", "1", ""), (cell["runs"], cell["diversity_n"], cell["diversity_sd"]));
    }

    [Fact]
    public void Draws_follow_a_row_with_a_note_or_a_name_on_request()
    {
        Open("draws-follow-row");
        int DrawsOfFinch() => _here.Table("species").Where(row => row["species"] == "finch")
            .Select(row => (row["sigma"], row["h2"])).Distinct().Count();

        Assert.Contains("write draw_by = \"name\"", _here.Notes());
        Assert.Equal(2, DrawsOfFinch());

        _here.Files.Write("c.toml", "draw_by = \"name\"\n" + File.ReadAllText(_here.Files["c.toml"]));
        Assert.Empty(_here.Notes());
        Assert.Equal(1, DrawsOfFinch());
    }

    [Fact]
    public void A_start_below_the_floor_is_in_the_notes_and_in_the_runs_message()
    {
        Open("start-below-floor");

        Assert.StartsWith("c.toml:8:23: Species 2 starts at 1e-8, below floor = 1e-7", _here.Notes());
        Assert.Equal(
            [("2", false), ("1", true)],
            _here.Table("runs").Select(row => (row["richness"], row["message"].Contains("started below floor"))));
    }

    [Fact]
    public void A_quoted_NA_is_text_also_in_a_campaign_that_goes_on_from_the_results()
    {
        Open("code-na");

        Assert.Equal(["NA", "EU"], _here.Table("runs", "label.toml").Select(row => row["region"]));
        Assert.Equal(["DM", "NA"], _here.Table("species", "species.toml").Select(row => row["species"]));

        _here.Files.Write("c.toml", "tables.species = 'results/species/species.csv'");
        Assert.Equal(["DM", "NA"], _here.Load().Scenario(0).Species.Names);
    }

    [Theory]
    [InlineData("numpy-header", "omega = 0.1, h2 = 0.2", "omega = 0.3, h2 = 0.5")]
    [InlineData("chart-sheet", "omega = 0.2", "omega = 0.3")]
    public void A_table_is_read_as_its_program_saved_it(string name, params string[] cells)
    {
        Open(name);

        Assert.Equal(cells, _here.Load().Cells());
    }

    [Fact]
    public void Twin_cells_go_on_as_cells_of_their_own()
    {
        Open("twin-cells");
        _here.Table("runs", "a.toml");

        Assert.Contains("kappa has no effect in some cells", _here.Notes("a.toml"));
        Assert.Equal(_here.Load("a.toml").Cells(), _here.Load("b.toml").Cells());
        Assert.Equal(4, _here.Table("runs", "b.toml").DistinctBy(row => row["run"]).Count());
    }

    [Fact]
    public void A_contrast_says_what_else_differs()
    {
        Open("confounded-contrast");

        Assert.Contains("also differ in omega, so this is not the effect of theta alone", _here.Notes());
        Assert.Equal("omega", Assert.Single(_here.Table("contrasts"))["also_differs"]);
    }

    [Fact]
    public void Each_series_is_thinned_alike()
    {
        Open("thinned-series");

        Assert.Equal([2500, 2500], _here.Chart().Panels[0].Marks.OfType<PointsMark>().Select(series => series.X.Length));
    }

    [Fact]
    public void A_map_leaves_excluded_levels_unpainted()
    {
        Open("painted-gaps");

        var tiles = _here.Chart().Panels.Select(panel => panel.Marks.OfType<TilesMark>().Single()).ToList();

        Assert.Equal(tiles[0].ColumnEdges, tiles[1].ColumnEdges);
        Assert.Equal([0, 6], Enumerable.Range(0, 7).Where(column => tiles[1].Colours[0, column] is not null));
    }

    private void Open(string name) => _here.Files.CopyFrom(Repository.Case(name));
}

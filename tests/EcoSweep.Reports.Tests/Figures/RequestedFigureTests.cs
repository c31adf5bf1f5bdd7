using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Tests.Figures;

public class RequestedFigureTests
{
    private const string Design = "replicates = 3\n[factors]\narea = [1, 3, 4, 5, 6]\ndepth = [1, 10]\n[[figure]]\n";

    [Fact]
    public void Asking_for_figures_and_contrasts_changes_no_run() => Assert.Equal(
        Pond.Campaign(Design.Replace("[[figure]]", "")).Runs(),
        Pond.Campaign(Design + "y = 'volume'\n[[contrast]]\nfactor = 'depth'\nlevel = 10\nminus = 1").Runs());

    [Fact]
    public void The_example_in_the_manual_draws_what_it_says()
    {
        var example = File.ReadAllText(Repository.File("docs/reference/figures.md")).Split("```toml")[1].Split("```")[0];

        var charts = Pond.Charts(new CampaignResults(CampaignFile.Parse(example), [], []));

        Assert.Equal(["robustness", "richness", "diversity", "species-density"], charts.Select(chart => chart.Name));
        Assert.Equal([4, 2, 2, 4], charts.Select(chart => chart.Panels.Count));
    }

    [Fact]
    public void Requested_figures_come_first_and_replace_the_usual_one_of_their_measure() => Assert.Equal(
        ["fish", "fish-2", "mine", "volume", "deep"],
        Pond.Charts(Pond.Results(Design + "y = 'fish'\n[[figure]]\ny = 'fish'\n[[figure]]\ny = 'shape'\nname = 'mine'"))
            .Select(chart => chart.Name));

    [Fact]
    public void The_table_chooses_x_colour_scale_title_and_labels()
    {
        var chart = Pond.Chart(
            Design + "y = 'volume'\nx = 'depth'\ncolour = 'area'\nscale = 'log'\ntitle = 'Mine'\nlabels = { depth = 'Fathoms' }");

        Assert.Equal(("Mine", true, "Pond area Ω", "Fathoms"), (chart.Title, chart.Y.IsLog, chart.Legend.Title, chart.X.Label));
        Assert.Equal(10, chart.Panels.Single().Marks.OfType<BoxMark>().DistinctBy(box => box.X).Count());
    }

    [Fact]
    public void Where_keeps_only_the_chosen_levels_and_replicates()
    {
        var chart = Pond.Chart(Design + "y = 'volume'\nx = 'area'\nwhere = { area = [3, 6], depth = 10, replicate = 2 }");

        Assert.Equal(["3", "6"], chart.X.Categories);
        Assert.Equal([60, 120], chart.Panels[0].Marks.SelectMany(mark => mark.Ys));
    }

    [Fact]
    public void A_ratio_is_to_the_reference_level_with_the_other_factors_equal_even_when_that_level_is_not_shown()
    {
        var chart = Pond.Chart(Design
            + "y = 'volume'\nx = 'area'\ncolour = 'depth'\nkind = 'line'\nrelative_to = { area = 4 }\nwhere = { area = [1, 6] }");

        Assert.All(chart.Panels[0].Marks.OfType<LineMark>().ToList(),
            line => Assert.Equal([0.25, 1.5], line.Y.Select(y => Math.Round(y, 12))));
        Assert.Equal("Volume, relative to Ω = 4", chart.Y.Label);
    }

    [Fact]
    public void A_curve_is_a_formula_of_factors_and_parameters_and_is_smooth_between_levels()
    {
        var chart = Pond.Chart(Design + "y = 'volume'\nx = 'area'\nfacets = 'depth'\ncurve = 'depth * area^2 + shade + 1'");
        var curve = chart.Panels[1].Marks.OfType<LineMark>().Single();

        Assert.True(curve.X.Length > 50);
        Assert.All(curve.X.Zip(curve.Y), point => Assert.Equal((10 * point.First * point.First) + 1, point.Second, 1e-9));
    }

    [Fact]
    public void Several_measures_are_lines_in_one_panel_or_else_rows_of_panels()
    {
        var together = Pond.Chart(Design + "y = ['volume', 'fish']\nx = 'area'\nwhere = { depth = 1 }");
        var apart = Pond.Chart(Design + "y = ['volume', 'fish']\nx = 'area'\ncolour = 'depth'\nfree = 'y'");

        Assert.Equal([12, 2], together.Panels.Single().Marks.OfType<LineMark>().Select(line => line.Y[^1]));
        Assert.Equal(["Volume", "Fish"], together.Legend.Entries.Select(entry => entry.Label));
        Assert.Equal(["Volume", "Fish"], apart.Panels.Select(panel => panel.SideHeading));
        Assert.Equal(2, ChartLayout.Of(apart).YLabels.Select(labels => labels.Scale).Distinct().Count());
    }

    [Fact]
    public void Survivors_can_be_drawn_as_stems()
    {
        var chart = Pond.Chart(
            Design + "y = 'species.mass'\nx = 'species.length'\nkind = 'stems'\nwhere = { area = 1, depth = 10, replicate = 1 }");

        Assert.Equal([(10, 1), (20, 2)], chart.Panels[0].Marks.OfType<SpanMark>().Select(stem => (stem.X, stem.Upper)));
    }

    [Fact]
    public void Categories_are_stacked_shares()
    {
        var bars = Pond.Chart(Design + "y = 'shape'\nx = 'depth'").Panels[0].Marks.Cast<BarMark>();

        Assert.Equal([(0, 0.8), (0.8, 1), (0, 1)], bars.Select(bar => (bar.Lower, bar.Upper)));
    }

    [Fact]
    public void Values_that_a_log_axis_cannot_show_are_counted_in_the_caption() =>
        Assert.Contains("2 left out",
            Pond.Chart("replicates = 5\n[parameters]\nshade = -2\n[[figure]]\ny = 'volume'\nscale = 'log'").Caption);

    [Fact]
    public void Every_table_that_is_accepted_can_be_drawn()
    {
        string[] columns =
            ["area", "depth", "site", "replicate", "volume", "fish", "deep", "shape", "ice", "status", "time", "species.mass"];
        string[] any = [.. columns.Select(name => $"'{name}'")];
        Dictionary<string, string[]> choices = new()
        {
            ["x"] = any,
            ["colour"] = any,
            ["facets"] = ["'site'", "['depth', 'site']", "'area'", "'replicate'"],
            ["scale"] = ["'log'", "'log-x'", "'log-log'", "'linear'"],
            ["kind"] = ["'box'", "'line'", "'points'", "'stems'"],
            ["free"] = ["'x'", "'y'", "'both'"],
            ["where"] = ["{ area = 2 }", "{ site = 'a', replicate = 2 }", "{ area = 0, site = 'b' }"],
            ["relative_to"] = ["{ area = 0 }", "{ site = 'b' }"],
            ["curve"] = ["'area / depth'", "'volume + shade'"],
        };
        const string Start =
            "replicates = 3\n[factors]\narea = [0, 1, 2, 3, 4]\ndepth = [-1, 2]\nsite = { a = {}, b = { ending = 'EndTime' } }\n"
            + "[[exclude]]\nwhere = { area = 0, site = 'b' }\n[[figure]]\n";
        var (random, drawn) = (new Random(1), 0);
        for (var trial = 0; trial < 700; trial++)
        {
            var lines = choices.Where((_, index) => random.Next(index < 2 ? 2 : 5) == 0)
                .Select(key => $"{key.Key} = {Pick(key.Value)}\n");
            var table = $"y = {Pick([.. any, "['volume', 'fish']", "['species.mass', 'time']"])}\n{string.Concat(lines)}";
            var error = Record.Exception(
                () => Assert.DoesNotMatch("NaN|Infinity|∞", Pond.Chart(Start + table, Pick([0, 7, 100, 100])).ToSvg()));

            Assert.True(error is null or BadInputException, $"{table}{error}");
            drawn += error is null ? 1 : 0;
        }

        Assert.InRange(drawn, 150, 600);

        T Pick<T>(T[] options) => options[random.Next(options.Length)];
    }
}

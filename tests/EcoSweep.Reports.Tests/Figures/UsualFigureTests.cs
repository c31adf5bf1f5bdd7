using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Tests.Figures;

/// <summary>The figures that a campaign gets without asking.</summary>
public class UsualFigureTests
{
    [Fact]
    public void Each_measure_with_a_value_gets_a_figure() =>
        Assert.Equal(["volume", "fish", "deep", "shape"], Pond.Charts(Pond.Results("")).Select(chart => chart.Name));

    [Fact]
    public void Without_factors_there_is_one_box_with_the_quartiles_of_R()
    {
        var marks = Assert.Single(Pond.Chart("replicates = 6").Panels).Marks;

        Assert.Equal(new FiveNumbers(1, 2.25, 3.5, 4.75, 6), marks.OfType<BoxMark>().Single().Numbers);
        Assert.Equal([1, 2, 3, 4, 5, 6], marks.OfType<PointsMark>().Single().Y);
    }

    [Fact]
    public void Whiskers_stop_short_of_outliers() =>
        Assert.Equal(new FiveNumbers(1, 2, 3, 4, 4), Reports.Figures.BoxPlot.Summarise([1, 2, 3, 4, 100], isLog: false));

    [Fact]
    public void Three_short_factors_give_boxes_in_a_grid_of_panels_on_shared_axes()
    {
        var chart = Pond.Chart("replicates = 3\n[factors]\narea = [1, 3]\ndepth = [1, 2, 3]\nshade = [0, 100]");
        var layout = ChartLayout.Of(chart);

        Assert.Equal(["Ω = 1", "Ω = 3", "", "", "", ""], chart.Panels.Select(panel => panel.Heading));
        Assert.Equal(["", "depth = 1", "", "depth = 2", "", "depth = 3"], chart.Panels.Select(panel => panel.SideHeading));
        Assert.Equal([18, 118], chart.Panels[5].Marks.OfType<BoxMark>().Select(box => box.Numbers.Median));
        Assert.Single(layout.YLabels.Distinct());
    }

    [Fact]
    public void A_fifth_factor_is_pooled_and_the_caption_says_so()
    {
        var chart = Pond.Chart(
            "[factors]\narea = [1, 3]\ndepth = [1, 2]\nshade = [0, 1]\n"
            + "ending = ['Equilibrium', 'Cycle']\nsite = { a = {}, b = {} }");

        Assert.Equal((4, "site", "ending"), (chart.Panels.Count, chart.X.Label, chart.Legend.Title));
        Assert.Contains("Pooled over shade.", chart.Caption);
    }

    [Fact]
    public void A_range_gives_a_mean_line_in_a_band_for_each_level_of_the_other_factor()
    {
        var chart = Pond.Chart("replicates = 3\n[factors]\narea = { from = 1, to = 5, count = 5 }\ndepth = [1, 10]");
        var marks = Assert.Single(chart.Panels).Marks;

        Assert.Equal("Pond area Ω", chart.X.Label);
        Assert.Equal([20, 40, 60, 80, 100], marks.OfType<LineMark>().Last().Y);
        Assert.Equal([3, 6, 9, 12, 15], marks.OfType<BandMark>().First().Upper);
        Assert.Equal(["1", "10"], chart.Legend.Entries.Select(entry => entry.Label));
    }

    [Fact]
    public void A_line_breaks_where_the_measure_is_undefined()
    {
        var chart = Pond.Charts(Pond.Results("[factors]\narea = { from = 1, to = 5, count = 5 }"))[1];

        Assert.Equal([1, double.NaN, 1, 1, 1], chart.Panels[0].Marks.OfType<LineMark>().Single().Y);
        Assert.Contains("1 without a value", chart.Caption);
    }

    [Fact]
    public void A_log_range_gets_a_log_axis()
    {
        Assert.True(Pond.Chart("[factors]\narea = { from = 1, to = 100, count = 5, log = true }").X.IsLog);
        Assert.False(Pond.Chart("[factors]\narea = { from = 1, to = 100, count = 5 }").X.IsLog);
    }

    [Fact]
    public void Zero_beside_powers_of_ten_gives_categories() =>
        Assert.Equal(
            ["0", "1e-9", "1e-8", "1e-7", "1e-6"], Pond.Chart("[factors]\narea = [1e-6, 1e-7, 1e-8, 1e-9, 0]").X.Categories);

    [Fact]
    public void A_missing_box_says_that_it_has_no_value() => Assert.Equal(
        new RemarkMark(1, "no value"),
        Pond.Charts(Pond.Results("[factors]\narea = [1, 2, 3]"))[1].Panels[0].Marks.OfType<RemarkMark>().Single());

    [Fact]
    public void Two_ranges_give_heat_maps_and_outcome_maps()
    {
        var charts = Pond.Charts(
            Pond.Results("[factors]\narea = { from = 1, to = 5, count = 5 }\ndepth = { from = 1, to = 6, count = 6 }"));
        var (heat, outcomes) = (Tiles(charts[0]), Tiles(charts[3]));

        Assert.Equal((1, 30), (charts[0].ColourBar.Scale.Low, charts[0].ColourBar.Scale.High));
        Assert.Equal(charts[0].ColourBar.Of(2 * 6), heat[5, 1]);
        Assert.Null(Tiles(charts[1])[0, 1]);
        Assert.Equal(["wide", "even", "narrow"], charts[3].Legend.Entries.Select(entry => entry.Label));
        Assert.Equal(charts[3].Legend.Entries.Select(entry => entry.Colour),
            [outcomes[0, 4].Value, outcomes[2, 2].Value, outcomes[5, 0].Value]);

        static Reports.Drawing.Colour?[,] Tiles(Chart chart) => chart.Panels.Single().Marks.OfType<TilesMark>().Single().Colours;
    }

    [Fact]
    public void Short_ranges_still_give_a_map_and_a_short_list_across_a_fine_range_gives_lines()
    {
        Assert.True(
            Pond.Chart("[factors]\narea = { from = 1, to = 3, count = 3 }\ndepth = { from = 1, to = 3, count = 3 }").IsMap);
        Assert.False(Pond.Chart("[factors]\narea = [1, 2, 3, 4, 5]\ndepth = { from = 1, to = 3, count = 20 }").IsMap);
    }

    [Fact]
    public void One_extreme_tile_does_not_take_the_whole_colour_bar()
    {
        var chart = Pond.Chart("[factors]\narea = { from = 1, to = 10, count = 10 }\ndepth = { from = 1, to = 10, count = 10 }\n"
            + "[[override]]\nwhere = { area = 1, depth = 1 }\nset = { shade = 1e6 }");

        Assert.Equal((90, "Volume (capped)"), (chart.ColourBar.Scale.High, chart.ColourBar.Scale.Axis.Label));
    }

    [Fact]
    public void Every_empty_panel_says_why()
    {
        const string Campaign = """
            [factors]
            area = [1, 2, 3]
            ending = ["Failed", "Equilibrium"]
            depth = [1, 2]
            [[exclude]]
            where = { area = 2, ending = "Failed" }
            """;

        Assert.Equal(
            ["Every run failed", "Not in the design", "No results yet", "", "Undefined in every run", "No results yet"],
            Pond.Charts(Pond.Results(Campaign, runs: 6))[1].Panels.Select(panel => panel.Note));
    }

    [Fact]
    public void Unsettled_runs_are_crosses_and_failed_ones_are_left_out()
    {
        var charts = Pond.Charts(Pond.Results("replicates = 3\n[factors]\nending = ['Equilibrium', 'StepLimit', 'Failed']"));

        Assert.Equal(["Dot", "Cross"], charts[0].Panels[0].Marks.OfType<PointsMark>().Select(points => points.Symbol.ToString()));
        Assert.Contains("3 from unsettled runs", charts[0].Caption);
        Assert.Equal("status", charts[^1].Name);
    }

    [Fact]
    public void Many_points_are_thinned_but_the_box_has_them_all()
    {
        var marks = Pond.Chart("replicates = 12001").Panels[0].Marks;
        var points = marks.OfType<PointsMark>().Single().Y;

        Assert.InRange(points.Length, 4000, 5001);
        Assert.Equal((1, 12001, 6001), (points.Min(), points.Max(), marks.OfType<BoxMark>().Single().Numbers.Median));
    }

    [Fact]
    public void A_label_that_repeats_a_column_of_the_runs_table_makes_no_empty_panels()
    {
        var chart = Pond.Charts(Pond.Listed("run,site,area,depth\na,north,1,1\nb,north,1,2\nc,south,3,1\nd,south,3,2\n"))[0];

        Assert.Equal(["site: north", "site: south"], chart.Panels.Select(panel => panel.Heading));
        Assert.DoesNotContain("Pooled", chart.Caption);
    }

    [Fact]
    public void Columns_that_follow_from_a_finer_one_or_only_name_each_row_get_no_panels()
    {
        var chart = Pond.Charts(Pond.Listed("tag,shade,site,depth\na,0,n,1\nb,0,n,2\nc,0,s,1\nd,0,s,2\ne,1,w,1\nf,1,w,2\n"))[0];

        Assert.Equal(["site: n", "site: s", "site: w"], chart.Panels.Select(panel => panel.Heading));
        Assert.Equal("depth", chart.X.Label);
    }

    [Fact]
    public void A_table_of_scattered_points_is_drawn_as_coloured_points()
    {
        var rows = Enumerable.Range(1, 30).Select(row => $"{row},{row * 7 % 31}\n");
        var chart = Pond.Charts(Pond.Listed("area,depth\n" + string.Concat(rows)))[0];

        Assert.Equal(("Pond area Ω", "depth", "Volume"), (chart.X.Label, chart.Y.Label, chart.ColourBar.Scale.Axis.Label));
        Assert.Equal(30, chart.Panels[0].Marks.Cast<PointsMark>().Sum(points => points.X.Length));
    }
}

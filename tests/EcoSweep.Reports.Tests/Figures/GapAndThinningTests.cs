using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Tests.Figures;

/// <summary>No kind of figure shows a cell that did not run, or a sample that favours some runs.</summary>
public class GapAndThinningTests
{
    private const string Grid = "[factors]\ndepth = { from = 1, to = 3, count = 3 }\narea = { from = 1, to = 7, count = 7 }\n";
    private const string Gap = "[[exclude]]\nwhere = { area = [3, 4, 5] }\n";
    private const string Map = "[[figure]]\nx = 'area'\ny = 'depth'\ncolour = 'volume'\n";
    private const string Lines = "[[figure]]\nx = 'area'\ny = 'volume'\ncolour = 'depth'\nkind = 'line'\n";

    [Fact]
    public void Levels_that_no_panel_has_keep_their_room_on_a_map() =>
        Assert.Equal([(0.5, 1.5), (1.5, 2.5), (5.5, 6.5), (6.5, 7.5)], Painted(Pond.Chart(Grid + Gap + Map)));

    [Fact]
    public void So_do_the_steps_that_a_runs_table_skips()
    {
        var rows = new[] { 1, 2, 3, 4, 7 }.SelectMany(area => new[] { $"{area},1", $"{area},2" });

        var chart = Pond.Charts(Pond.Listed("area,depth\n" + string.Join('\n', rows), Map))[0];

        Assert.Equal([(3.5, 4.5), (6.5, 7.5)], Painted(chart).TakeLast(2));
    }

    [Fact]
    public void So_do_those_on_the_map_of_a_contrast()
    {
        using var results = Pond.Results($"{Grid}shade = [0, 1]\n{Gap}[[contrast]]\nfactor = 'shade'\nlevel = 1\nminus = 0");
        var request = Campaigns.Presentation.Requests.Of(results.Campaign).Contrasts[0];

        var chart = Reports.Contrasts.ContrastPlot.Chart("c", Reports.Contrasts.Contrast.Of(request, results)[0]);

        Assert.Equal(8, chart.Panels[0].Marks.OfType<TilesMark>().Single().RowEdges.Length);
    }

    [Fact]
    public void Stacked_shares_cover_only_their_own_levels()
    {
        var chart = Pond.Chart($"{Grid}{Gap}[[figure]]\nx = 'area'\ny = 'shape'");

        Assert.Equal(
            [(0.5, 1.5), (1.5, 2.5), (5.5, 6.5), (6.5, 7.5)],
            chart.Panels[0].Marks.OfType<BarMark>().Select(bar => (bar.Left, bar.Right)).Distinct());
    }

    [Theory]
    [InlineData("[[exclude]]\nwhere = { depth = 3, area = [3, 4, 5] }\n" + Lines, "3 6 NaN 18 21")]
    [InlineData("[[exclude]]\nwhere = { depth = 3, area = [2, 4, 6] }\n" + Lines, "3 9 15 21")]
    [InlineData(Lines + "where = { area = [1, 2, 7] }", "3 6 21")]
    public void A_line_breaks_where_its_series_skips_levels_of_the_design(string toml, string expected) =>
        Assert.Equal(expected, string.Join(' ', Pond.Chart(Grid + toml).Panels[0].Marks.OfType<LineMark>().Last().Y));

    [Fact]
    public void A_caption_says_when_marks_pool_different_levels()
    {
        const string Pooled = "[[figure]]\nx = 'area'\ny = 'volume'";

        Assert.Contains("Pooled over depth. ", Pond.Chart(Grid + Gap + Pooled).Caption);
        Assert.Contains(
            "Pooled over depth, with other levels behind some marks",
            Pond.Chart($"{Grid}[[exclude]]\nwhere = {{ depth = 3, area = 1 }}\n{Pooled}").Caption);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Thinning_falls_in_step_with_no_pooled_factor(int levels)
    {
        var chart = Pond.Chart($$"""
            [factors]
            area = { from = 0.001, to = 0.9, count = 5000 }
            shade = { from = 1, to = {{levels}}, count = {{levels}} }
            [[figure]]
            x = "area"
            y = "volume"
            kind = "points"
            """);

        var counts = chart.Panels[0].Marks.OfType<PointsMark>().SelectMany(mark => mark.Y).CountBy(Math.Floor).ToList();

        Assert.Equal(levels, counts.Count);
        Assert.All(counts, count => Assert.InRange(count.Value, 4700 / levels, 5300 / levels));
    }

    private static List<(double, double)> Painted(Chart chart)
    {
        var tiles = chart.Panels[0].Marks.OfType<TilesMark>().Single();
        return [.. tiles.ColumnEdges.Zip(tiles.ColumnEdges.Skip(1)).Where((_, column) => tiles.Colours[0, column] is not null)];
    }
}

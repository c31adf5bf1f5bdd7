using EcoSweep.Campaigns.Reading;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Tests.Figures;

public sealed class StateFigureTests : IDisposable
{
    private const string Design = """
        model = "m.model"
        parameters = { species = 2, patches = 3, record_times = [1, 2, 4], end_time = 5 }
        factors = { speed = [1, 10] }
        [[figure]]

        """;

    private readonly ScratchFolder _folder = new();

    public StateFigureTests() => _folder.Write("m.model", """
        set species: i
        set patches: k
        parameter speed = 1
        variable x[i] = 0   # Height
        variable y[i, k] = 0
        dx[i]/dt = speed * i
        dy[i, k]/dt = i * k
        """);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_variable_over_time_has_a_line_for_each_member_through_the_recorded_times()
    {
        var chart = Chart(Design + "y = 'x'\nx = 'time'\nfacets = 'speed'");

        var lines = chart.Panels[1].Marks.OfType<LineMark>().ToList();
        Assert.Equal(("Time", "Height", "species"), (chart.X.Label, chart.Y.Label, chart.Legend.Title));
        Assert.All(lines, line => Assert.Equal([1, 2, 4], line.X));
        Assert.Equal([[10, 20, 40], [20, 40, 80]], lines.Select(Heights));
    }

    [Fact]
    public void Members_and_times_can_be_chosen_and_a_set_can_be_an_axis()
    {
        var chart = Chart(Design + "y = 'states.y'\nx = 'patches'\nkind = 'line'\nwhere = { time = 2, species = 2, speed = 1 }");

        Assert.Equal([4, 8, 12], Heights(chart.Panels.Single().Marks.OfType<LineMark>().Single()));
    }

    [Fact]
    public void A_figure_that_does_not_name_the_time_shows_the_end_and_says_what_it_pools()
    {
        var chart = Chart(Design + "y = 'states.y'\nx = 'speed'\nkind = 'line'");

        Assert.Equal([[10, 10], [20, 20]], chart.Panels.Single().Marks.OfType<LineMark>().Select(Heights));
        Assert.Contains("Pooled over states.patches", chart.Caption);
    }

    [Fact]
    public void A_built_in_model_has_its_species_columns_as_variables()
    {
        var chart =
            Chart("[parameters]\nspecies = 3\nmean = [-0.3, 0, 0.3]\nrecord_times = [0, 1]\n[[figure]]\ny = 'mean'\nx = 'time'");

        Assert.Equal([-0.3, 0, 0.3], chart.Panels.Single().Marks.OfType<LineMark>().Select(line => line.Y[0]));
    }

    [Fact]
    public void Every_table_that_is_accepted_can_be_drawn_from_any_share_of_the_runs()
    {
        var names = "x states.y time states.time patches states.species speed richness species.density".Split(' ');
        var (random, drawn) = (new Random(1), 0);
        for (var trial = 0; trial < 400; trial++)
        {
            var keys = new[] { "y", "x", "colour", "facets" }.Where((_, index) => index == 0 || random.Next(index + 1) == 0);
            var table = string.Concat(
                keys.Select(key => $"{key} = '{names[random.Next(key == "y" && trial % 2 == 0 ? 2 : names.Length)]}'\n"));
            var error =
                Record.Exception(() => Assert.DoesNotMatch("NaN|Infinity|∞", Chart(Design + table, runs: trial % 3).ToSvg()));
            Assert.True(error is null or BadInputException, $"{table}{error}");
            drawn += error is null ? 1 : 0;
        }

        Assert.InRange(drawn, 80, 350);
    }

    private static double[] Heights(LineMark line) => [.. line.Y.Select(y => Math.Round(y, 9))];

    private Chart Chart(string toml, int runs = 2)
    {
        var campaign = CampaignFile.Load(_folder.Write("c.toml", toml));
        return Pond.Charts(campaign.Results(campaign.Compute(Model.All).Take(runs)))[0];
    }
}

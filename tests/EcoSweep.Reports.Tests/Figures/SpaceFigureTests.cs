using EcoSweep.Ecology;
using EcoSweep.Ecology.Inspecting;
using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Tests.Figures;

public sealed class SpaceFigureTests : IDisposable
{
    private const string Chain = """
        set patches: k
        density N[k] = k == 1
        dN[k]/dt = N[k] * (1 - N[k]) + 1e4 * (if(k > 1, N[k - 1] - N[k], 0) + if(k < count(patches), N[k + 1] - N[k], 0))
        """;

    private const string Grid = "ring rows: a\nring columns: b\nvariable u[a, b] ~ uniform(0, 1)\ndu[a, b]/dt = a + 100 * b";

    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void A_grid_gets_a_map_of_its_first_replicate()
    {
        var chart = Charts(Grid, "replicates = 2\n[parameters]\nrows = 9\ncolumns = 12\nend_time = 1")["u-map"];

        var tiles = chart.Panels.Single().Marks.OfType<TilesMark>().Single();
        Assert.Equal((9, 12), (tiles.Colours.GetLength(0), tiles.Colours.GetLength(1)));
        Assert.Contains("Each tile is one result", chart.Caption);
    }

    [Theory]
    [InlineData("", "N-in-space")]
    [InlineData("record_times = { from = 0, to = 1, count = 5 }", "N-in-space-and-time")]
    public void A_chain_gets_its_profile_or_else_position_against_time(string times, string name) =>
        Assert.Equal(
            [name], Charts(Chain, $"[parameters]\npatches = 20\nend_time = 1\n{times}").Keys.Where(key => key[0] == 'N'));

    [Fact]
    public void Classes_that_pass_one_way_are_no_space() => Assert.DoesNotContain(
        Charts("set ages: a\ndensity N[a] = 1\ndN[a]/dt = if(a > 1, N[a - 1], 1) - N[a]", "[parameters]\nages = 20").Keys,
        key => key[0] == 'N');

    [Fact]
    public void A_long_chain_is_inspected_as_a_map_over_all_its_time()
    {
        var scenario = new Scenario(Model.FromEquations(Chain, "m.model")).With("patches", 30_000).With("end_time", 2);

        var inspection = scenario.Inspect(1, TestContext.Current.CancellationToken);

        var map = inspection.Pictures.OfType<HeatMapPicture>().Single();
        Assert.Equal((0, 2, 400), (map.Columns[0], map.Columns[^1], map.Rows.Length));
        Assert.Equal(inspection.Outcome.States.Single().Values[75], map.Values[1, map.Columns.Length - 1], 1e-12);

        // By then the density at the source is that of diffusion and growth alone.
        var time = map.Columns[100];
        Assert.Equal(1, map.Values[0, 100] / (Math.Exp(time) / Math.Sqrt(Math.PI * 1e4 * time)), 0.05);
    }

    private Dictionary<string, Chart> Charts(string model, string campaign)
    {
        _here.Files.Write("m.model", model);
        _here.Files.Write("c.toml", $"model = 'm.model'\n{campaign}");
        return Pond.Charts(_here.Results()).ToDictionary(chart => chart.Name);
    }
}

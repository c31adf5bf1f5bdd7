using EcoSweep.Campaigns.Presentation;
using EcoSweep.Contracts;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Tests.Figures;

public sealed class ExperimentFigureTests : IDisposable
{
    private const string Steps = """
        set steps: k
        set species: i
        parameter gain = 1
        variable c = 0
        variable x[i] = 0
        dx[i]/dt = gain * c * i - x[i]
        stage up[k] in turn: c -> k
        stage down[k] in turn: c -> 10 - k
        measure total = sum(i, x[i])
        measure rising[k] = up[k](total)
        peaks top = total
        """;

    private const string Design = "model = 'm.model'\n[parameters]\nsteps = 3\nspecies = 2\n";

    private readonly RealCampaign _here = new();

    public ExperimentFigureTests() => _here.Files.Write("m.model", Steps);

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("resource", false)]
    [InlineData("density", true)]
    public void Richness_and_diversity_are_drawn_only_if_the_model_has_a_density(string kind, bool areDrawn)
    {
        _here.Files.Write("m.model", $"{kind} x = 1\ndx/dt = -x");
        _here.Files.Write("c.toml", "model = 'm.model'");

        var names = Pond.Charts(_here.Results()).Select(chart => chart.Name).ToList();

        Assert.Equal((areDrawn, areDrawn), (names.Contains("richness"), names.Contains("diversity")));
    }

    [Fact]
    public void One_state_against_another_is_an_orbit_and_a_measure_against_time_is_a_line()
    {
        UseCase("one-dot");

        var lines = Pond.Charts(_here.Results()).Take(3).Select(chart => Lines(chart)[0]).ToList();

        var (orbit, prey, square) = (lines[0], lines[1], lines[2]);
        Assert.Equal((201, 0.5, 0.3), (orbit.X.Length, orbit.X[0], orbit.Y[0]));
        Assert.Equal(prey.Y, orbit.X);
        Assert.Equal(prey.Y.Select(n => n * n), square.Y, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(["N", "P"], _here.Table("states").Select(row => row["variable"]).Distinct());
    }

    [Fact]
    public void A_factor_keeps_its_name_against_the_members_of_its_set()
    {
        UseCase("facet-by-size");

        var chart = _here.Chart();

        Assert.Equal([2, 4], chart.Panels.Select(panel => panel.Marks.OfType<LineMark>().Count()));
        Assert.Contains("species means the factor here. For the members, write \"states.species\".", _here.Notes());
    }

    [Fact]
    public void The_report_chooses_a_loop_the_peaks_and_a_measure_along_the_members()
    {
        _here.Files.Write("c.toml", Design);

        var charts = Pond.Charts(_here.Results()).ToDictionary(chart => chart.Name);

        Assert.Equal(
            [[1, 2, 3], [2, 4, 6], [9, 8, 7], [18, 16, 14]], Lines(charts["x-against-c"]).Select(line => Round(line.Y)));
        Assert.Equal(["up", "down"], charts["x-against-c"].Legend.Entries.Select(entry => entry.Label));
        Assert.Equal([3, 6, 9], Round(Lines(charts["rising"]).Single().Y));
        var peaks = charts["top"].Panels.Single().Marks.OfType<PointsMark>().ToList();
        Assert.Equal([1, 2, 3, 9, 8, 7], peaks.SelectMany(points => points.X));
        Assert.Equal([3, 6, 9, 27, 24, 21], Round(peaks.SelectMany(points => points.Y)));
    }

    [Fact]
    public void Without_a_stage_in_it_a_figure_shows_the_end_of_the_main_line()
    {
        _here.Files.Write("c.toml", Design + "[factors]\ngain = [1, 2]\n[[figure]]\ny = 'top'\nx = 'gain'");

        Assert.Equal([21, 42], Round(_here.Chart().Panels.Single().Marks.OfType<PointsMark>().Single().Y));
    }

    [Fact]
    public void Over_time_each_stage_has_a_panel_and_each_member_a_colour()
    {
        _here.Files.Write("c.toml", Design + "record_times = [0, 100]\n[[figure]]\ny = 'total'\nx = 'time'");

        var chart = _here.Chart();

        Assert.Equal(["Stage: up", "Stage: down"], chart.Panels.Select(panel => panel.Heading));
        Assert.Equal([[0, 3], [3, 6], [6, 9]], Lines(chart).Select(line => Round(line.Y)));
    }

    [Fact]
    public void A_line_over_time_has_the_median_and_the_band_of_all_that_it_pools_with_one_row_for_each_point()
    {
        _here.Files.Write("m.model", "set s: i\nparameter r[i] = 1\nvariable x[i] = 0\ndx[i]/dt = r[i]");
        _here.Files.Write("c.toml", "model = 'm.model'\nreplicates = 20\n[parameters]\ns = 25\nr = { uniform = [1, 2] }\n"
            + "end_time = 2\nrecord_times = [1, 2]\n[[figure]]\ny = 'x'\nx = 'time'");
        var values = _here.Table(
            "states").Where(row => row["time"] == "2").Select(row => RealCampaign.Number(row["value"])).ToList();
        using var results = _here.Results();

        var (chart, frame) = (_here.Chart(), new ResultFrames(results).For(Requests.Of(results.Campaign).Figures[0]));

        var band = chart.Panels[0].Marks.OfType<BandMark>().Single();
        Assert.Equal(2, frame.Count);
        Assert.Equal(values.Median(), Lines(chart).Single().Y[1], 1e-12);
        Assert.Equal(values.QuantileCustom(0.1, QuantileDefinition.R7), band.Lower[1], 1e-12);
        Assert.Equal(values.QuantileCustom(0.9, QuantileDefinition.R7), band.Upper[1], 1e-12);
        Assert.Matches(@"Pooled over states.s\. 1,000 results", chart.Caption);
    }

    [Theory]
    [InlineData("record_times = [1]\n[[figure]]\ny = 'top'\nx = 'time'", "The peaks top are drawn as y")]
    [InlineData("record_times = [1, 2]\n[[figure]]\ny = 'states.total'\nx = 'c'", "total is kept at the recorded times alone.")]
    [InlineData("[[figure]]\ny = 'rising'\nx = 'x'", "x and rising have different indices")]
    [InlineData(
        "record_variables = ['totl']",
        "record_variables names 'totl', which is no state or measure of m.model. Did you mean 'total'?")]
    [InlineData("record_variables = [1]", "record_variables must be a list of names")]
    public void What_cannot_be_drawn_or_recorded_is_refused(string rest, string message)
    {
        _here.Files.Write("c.toml", Design + rest);

        Assert.Contains(message, _here.Mistake());
    }

    [Fact]
    public void A_measure_that_has_no_course_is_said_to_be_drawn_against_the_end()
    {
        _here.Files.Write("c.toml", Design + "[[figure]]\ny = 'total'\nx = 'time'");

        Assert.Contains("Here time is when each run ended.", _here.Notes());
    }

    [Fact]
    public void Every_table_that_is_accepted_can_be_drawn_from_any_share_of_the_runs()
    {
        var names = "x c top rising total states.total time stage member steps species gain richness".Split(' ');
        string[] extras =
            ["", "kind = 'line'\n", "kind = 'points'\n", "where = { stage = 'up' }\n", "relative_to = { gain = 1 }\n"];
        var (random, drawn) = (new Random(1), 0);
        for (var trial = 0; trial < 300; trial++)
        {
            var keys = new[] { "y", "x", "colour", "facets" }.Where((_, index) => index < 2 || random.Next(index + 1) == 0);
            var table = string.Concat(keys.Select(key => $"{key} = '{names[random.Next(key == "y" ? 6 : names.Length)]}'\n"));
            var settings = trial % 2 == 0 ? "record_times = [0, 1, 2]\n" : "record_variables = ['x', 'c', 'total', 'rising']\n";
            _here.Files.Write("c.toml", $"{Design}{settings}[factors]\ngain = [1, 2]\n[[figure]]\n{table}{extras[trial % 5]}");
            var error = Record.Exception(() =>
            {
                var campaign = _here.Load();
                var charts = Pond.Charts(campaign.Results(campaign.Compute(Ecology.Model.All).Take(trial % 3)));
                Assert.DoesNotMatch("NaN|Infinity|∞", charts[0].ToSvg());
            });
            Assert.True(error is null or BadInputException, $"{settings}{table}{extras[trial % 5]}{error}");
            drawn += error is null ? 1 : 0;
        }

        Assert.InRange(drawn, 40, 250);
    }

    private void UseCase(string name)
    {
        File.Delete(_here.Files["m.model"]);
        _here.Files.CopyFrom(Repository.Case(name));
    }

    private static List<LineMark> Lines(Chart chart) => [.. chart.Panels[0].Marks.OfType<LineMark>()];

    private static double[] Round(IEnumerable<double> values) => [.. values.Select(value => Math.Round(value, 6) + 0.0)];
}

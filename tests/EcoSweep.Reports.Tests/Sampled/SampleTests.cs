using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Reporting;
using static EcoSweep.Reports.Tests.RealCampaign;

namespace EcoSweep.Reports.Tests.Sampled;

public sealed class SampleTests : IDisposable
{
    private const string Sum = "parameter a = 0\nparameter b = 0\nparameter w = 1\nmeasure y = a + w * b";
    private const string Both = "parameters = { a = { uniform = [0, 1] }, b = { uniform = [0, 1] } }";

    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void The_Ishigami_function_has_its_known_indices_however_large_its_mean()
    {
        const string Ishigami = "measure f = sin(x1) + 7 * sin(x2)^2 + 0.1 * x3^4 * sin(x1)\nmeasure far = 1e200 * (1e6 + f)";
        var (first, second) = (Math.Pow(1 + (0.1 * Math.Pow(Math.PI, 4) / 5), 2) / 2, 49 / 8.0);
        var joint = 0.01 * Math.Pow(Math.PI, 8) * 8 / 225;
        double[] alone = [first, second, 0], total = [first + joint, second, joint];

        var rows = IndicesOf(Ishigami, parameters: 3, "[-3.141592653589793, 3.141592653589793]");

        AssertIndices(rows[..3], alone, total, first + second + joint);
        AssertIndices(rows[3..], alone, total, first + second + joint);
    }

    [Fact]
    public void Sobols_g_function_has_its_known_indices()
    {
        double[] weights = [0, 1, 4.5, 9, 99, 99, 99, 99];
        var factors = weights.Select(
            (weight, at) => FormattableString.Invariant($"(abs(4 * x{at + 1} - 2) + {weight}) / (1 + {weight})"));
        var alone = Array.ConvertAll(weights, weight => 1 / (3 * (1 + weight) * (1 + weight)));
        var product = alone.Aggregate(1.0, (all, own) => all * (1 + own));

        var rows = IndicesOf($"measure g = {string.Join(" * ", factors)}", parameters: 8, "[0, 1]");

        AssertIndices(rows, alone, Array.ConvertAll(alone, own => own * product / (1 + own)), product - 1);
    }

    [Fact]
    public void More_points_sensitivity_and_another_order_keep_the_runs_but_another_seed_does_not()
    {
        var few = Identities($"[sample]\ncount = 20\n{Both}");

        Assert.Equal(few, Identities($"[sample]\ncount = 50\n{Both}")[..20]);
        Assert.Equal(few, Identities($"[sample]\ncount = 20\nsensitivity = true\n{Both}").Chunk(4).Select(point => point[0]));
        Assert.Equal(few, Identities("[sample]\ncount = 20\nparameters = { b.uniform = [0, 1], a.uniform = [0, 1] }"));
        Assert.Empty(few.Intersect(Identities($"seed = 2\n[sample]\ncount = 20\n{Both}")));
        Assert.Equal("", _here.Notes());

        List<string> Identities(string campaign) => [.. Table("runs", Sum, campaign).Select(row => row["run"])];
    }

    [Fact]
    public void Points_follow_their_distributions_and_are_crossed_with_factors()
    {
        const string Campaign = """
            [factors]
            w = [1, 2]
            [sample]
            count = 1024
            parameters = { a = { log_uniform = [1e-12, 1e-8] }, b = { normal = [5, 2] } }
            """;

        var runs = Table("runs", Sum, Campaign);

        Assert.Equal(runs[..1024].Select(run => (run["a"], run["b"])), runs[1024..].Select(run => (run["a"], run["b"])));
        Assert.Equal(2 * 256, runs.Count(run => Number(run["a"]) < 1e-11));
        Assert.InRange(runs.Count(run => Number(run["b"]) > 7), 2 * 162, 2 * 163);
        Assert.All(runs, run => Assert.Equal(Number(run["a"]) + (Number(run["w"]) * Number(run["b"])), Number(run["y"]), 1e-12));
    }

    [Fact]
    public void Each_level_has_its_own_indices_from_the_means_of_its_replicates()
    {
        const string Noisy = Sum + " + noise\nparameter noise ~ normal(0, 3)\nparameter total = 0\nmeasure flat = 1 + total";
        const string Campaign = "replicates = 3\n[factors]\nw = [1, 2, 3]\ntotal = [1]\n[[exclude]]\nwhere = { w = 3 }";

        var rows = Table("sensitivity", Noisy, $"{Campaign}\n[sample]\ncount = 512\nsensitivity = true\n{Both}");

        var found = rows.Where(row => row["measure"] == "y").Select(row => Number(row["total_"]));
        Assert.Equal([0.5, 0.5, 0.2, 0.8], found, (expected, actual) => Math.Abs(expected - actual) < 0.01);
        Assert.Equal(["", "", "", ""], rows.Where(row => row["measure"] == "flat").Select(row => row["first_order"]));
    }

    [Fact]
    public void Points_without_a_value_are_counted_and_too_many_leave_no_index()
    {
        const string Gaps = Sum + "\nmeasure most = y + sqrt(a - 0.125) / 1e9\nmeasure few = y + sqrt(a - 0.5) / 1e9";
        Write(Gaps, $"[sample]\ncount = 1024\nsensitivity = true\n{Both}");

        var rows = _here.Table("sensitivity").Where(row => row["parameter"] == "a").ToDictionary(row => row["measure"]);
        using var results = _here.Results();
        Report.Write(results, results.Campaign.WriterTo(_here.Files["report"]));

        Assert.Equal(
            ("784", "240", "512"), (rows["most"]["points"], rows["most"]["points_left_out"], rows["most"]["runs_left_out"]));
        Assert.Equal(0.765625 / 1.765625, Number(rows["most"]["total"]), 0.01);
        Assert.Equal(("256", ""), (rows["few"]["points"], rows["few"]["total"]));
        var page = File.ReadAllText(_here.Files["report/report.html"]);
        Assert.Contains("most has no value in 512 runs. That leaves out 240 of 1,024 points.", page);
        Assert.DoesNotMatch(@"<td>0\.\d{10}", page);
        Assert.True(File.Exists(_here.Files["report/figures/sensitivity-y.svg"]));
    }

    [Fact]
    public void A_measure_is_drawn_against_each_parameter_on_its_own_scale()
    {
        const string Campaign = "[sample]\ncount = 64\nsensitivity = true\n"
            + "parameters = { a = { uniform = [0, 1] }, b = { log_uniform = [1e-9, 1e-6] } }";
        Write(Sum, Campaign);

        var chart = Assert.Single(Pond.Charts(_here.Results()));

        Assert.Equal([("a", false), ("b", true)], chart.Panels.Select(panel => (panel.Heading, panel.OwnX!.IsLog)));
        var points = chart.Panels[0].Marks.OfType<PointsMark>().Single();
        Assert.Equal(64, points.X.Length);
        Assert.Equal(points.X, points.Y, (x, y) => Math.Abs(x - y) < 2e-6);
    }

    [Fact]
    public void Levels_are_compared_point_by_point()
    {
        const string Campaign = """
            [factors]
            w = [1, 3]
            [[contrast]]
            factor = "w"
            level = 3
            minus = 1
            measures = ["y"]
            [[figure]]
            x = "a"
            y = "y"
            where = { w = 1 }
            relative_to = { w = 1 }
            """;

        var row = Assert.Single(Table("contrasts", Sum, $"{Campaign}\n[sample]\ncount = 128\nsensitivity = true\n{Both}"));

        Assert.Equal(128, Number(row["n_pairs"]));
        Assert.Equal(1, Number(row["difference"]), 1e-2);
        Assert.All(_here.Chart().Panels[0].Marks.OfType<PointsMark>().Single().Y, ratio => Assert.Equal(1, ratio));
    }

    [Theory]
    [InlineData("parameters.omega.uniform = [0.1, 0.2]", "needs the number of its points")]
    [InlineData("count = 8", "needs the parameters to sample")]
    [InlineData("count = 8\nparameters.omega = [0.1, 0.2]", "A sampled parameter takes")]
    [InlineData("count = 8\nparameters.omega.gamma = [2, 1]", "A sampled parameter takes")]
    [InlineData("count = 8\nparameters.omgea.uniform = [0.1, 0.2]", "Did you mean 'omega'?")]
    [InlineData("count = 8\nparameters.omega.uniform = [0.2, 0.1]", "with the smaller first")]
    [InlineData("count = 8\nparameters.omega.log_uniform = [0, 1]", "above 0")]
    [InlineData("count = 8\nparameters.h2.uniform = [0.5, 1.001]", "Keep its distribution within that")]
    [InlineData("count = 8\nparameters.species.uniform = [2, 9]", "Put species under [factors]")]
    [InlineData("count = 8\nparameters.kappa.uniform = [1, 2]", "kappa has no effect")]
    [InlineData("count = 8\nparameters.omega.uniform = [0.1, 0.2]\nsensitivity = true", "Sample two or more")]
    [InlineData("count = 8\nparameters.omega.uniform = [0.1, 0.2]\n[factors]\nomega = [1, 2]", "has it too")]
    [InlineData("count = 8\nparameters.omega.uniform = [0.1, 0.2]\n[parameters]\nomega = 1", "is also sampled")]
    [InlineData("count = 2000000\nparameters.omega.uniform = [0.1, 0.2]\n[factors]\nh2 = [0, 1]", "4,000,000 cells")]
    [InlineData("count = 8\nparameters.h2.uniform = [0, 1]\n[[figure]]\ny = 'richness'\nfacets = 'h2'", "h2 is sampled")]
    [InlineData(
        "count = 8\nparameters = { h2.uniform = [0, 1], omega.uniform = [1, 2] }\nsensitivity = true\n"
            + "[[exclude]]\nwhen = 'h2 > 0.5'",
        "sampled independently")]
    public void A_mistake_says_how_to_mend_it(string section, string advice)
    {
        _here.Files.Write("c.toml", $"[sample]\n{section}");

        Assert.Contains(advice, _here.Mistake());
    }

    private static void AssertIndices(List<Dictionary<string, string>> rows, double[] alone, double[] total, double variance)
    {
        Assert.Equal(alone.Length, rows.Count);
        foreach (var (column, parts) in new[] { ("first_order", alone), ("total", total) })
        {
            foreach (var (row, part) in rows.Zip(parts))
            {
                Assert.Equal(part / variance, Number(row[column]), 0.02);
                Assert.InRange(part / variance, Number(row[column + "_lower"]), Number(row[column + "_upper"]));
                Assert.InRange(Number(row[column + "_upper"]) - Number(row[column + "_lower"]), 0, 0.1);
            }
        }
    }

    private List<Dictionary<string, string>> IndicesOf(string measures, int parameters, string range)
    {
        var names = Enumerable.Range(1, parameters).Select(number => $"x{number}").ToList();
        return Table(
            "sensitivity",
            string.Concat(names.Select(name => $"parameter {name}\n")) + measures,
            "[sample]\ncount = 8192\nsensitivity = true"
                + string.Concat(names.Select(name => $"\nparameters.{name}.uniform = {range}")));
    }

    private List<Dictionary<string, string>> Table(string stem, string model, string campaign)
    {
        Write(model, campaign);
        return _here.Table(stem);
    }

    private void Write(string model, string campaign)
    {
        _here.Files.Write("m.model", model);
        _here.Files.Write("c.toml", $"model = 'm.model'\n{campaign}");
    }
}

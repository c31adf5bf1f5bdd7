using EcoSweep.Reports.Charts;
using static EcoSweep.Reports.Tests.RealCampaign;

namespace EcoSweep.Reports.Tests.Cases;

/// <summary>What models with chance add to campaigns, tables and figures.</summary>
public sealed class ChanceCaseTests : IDisposable
{
    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void A_yes_or_no_measure_has_its_share_and_the_interval_that_R_gives()
    {
        Write(
            "parameter p = 0\nparameter luck ~ uniform(0, 1)\nmeasure won = luck < p\nmeasure gap = luck - p",
            "replicates = 50\n[factors]\np = { from = 0, to = 1, count = 3 }\n[[figure]]\ny = 'won'\nx = 'p'");

        var (summary, marks) = (_here.Table("summary"), _here.Chart().Panels.Single().Marks);

        // From prop.test(0, 50, correct = FALSE).
        Assert.Equal(["won_share", "won_share_lower", "won_share_upper"], summary[0].Keys.TakeLast(3));
        Assert.Equal(0.07134759, Number(summary[0]["won_share_upper"]), 1e-7);
        Assert.Equal(1 - 0.07134759, Number(summary[2]["won_share_lower"]), 1e-7);
        Assert.Equal(summary.Select(row => Number(row["won_share"])), marks.OfType<LineMark>().Single().Y);
        Assert.Equal(summary.Select(row => Number(row["won_share_upper"])), marks.OfType<BandMark>().Single().Upper);
    }

    [Fact]
    public void Drawn_numbers_are_columns_that_stay_paired_across_cells_and_can_be_plotted()
    {
        Write(
            "parameter a ~ normal(0, 1)\nparameter b = 1\nparameter c = 1\nrequire a > 0\nmeasure m = a * b * c",
            "replicates = 500\n[parameters]\nb = { gamma = [6, 2] }\n[factors]\nc = [1, 2]\n[[figure]]\ny = 'm'\nx = 'a'");

        var runs = _here.Table("runs");

        Assert.Equal(["message", "a", "b"], runs[0].Keys.TakeLast(3));
        Assert.All(runs, run => Assert.Equal(Number(run["a"]) * Number(run["b"]) * Number(run["c"]), Number(run["m"])));
        Assert.Equal(500, runs.DistinctBy(run => (run["a"], run["b"], run["tries"])).Count());
        Assert.Equal(3, runs.Average(run => Number(run["b"])), 0.22);
        Assert.Equal(1000, _here.Chart().Panels.SelectMany(panel => panel.Marks.OfType<PointsMark>()).Sum(mark => mark.X.Length));
    }

    [Theory]
    [InlineData("b = { gamma = [2] }", "gamma")]
    [InlineData("b = { binomial = [2.5, 0.5] }", "a whole n of 0 or above")]
    public void A_distribution_with_wrong_arguments_is_refused(string line, string message)
    {
        Write("parameter b = 1\nmeasure m = b", $"[parameters]\n{line}");

        Assert.Contains(message, _here.Mistake());
    }

    [Fact]
    public void Replicates_that_draw_only_as_they_go_are_no_copies()
    {
        Write("variable x = 0\nrandom e ~ normal(0, 1)\nnext x = e\nmeasure m = x", "replicates = 5\nparameters.end_time = 1");

        Assert.Equal(5, _here.Table("runs").DistinctBy(run => run["m"]).Count());
    }

    [Theory]
    [InlineData("dN/dt = N * (1 - N) + 0.1 * N * W", 0.001, "TRUE")]
    [InlineData("dN/dt = N * (1 - N) + 0.8 * sqrt(N) * W", 0.25, "FALSE")]
    public void A_check_follows_the_same_noise_with_shorter_steps(string rate, double step, string confirmed)
    {
        Write($"density N = 1\nnoise W\n{rate}", FormattableString.Invariant(
            $"verify = true\n[parameters]\nend_time = 2\ntime_step = {step}"));

        Assert.Equal(confirmed, Assert.Single(_here.Table("runs"))["confirmed"]);
    }

    private void Write(string model, string campaign)
    {
        _here.Files.Write("m.model", model);
        _here.Files.Write("c.toml", $"model = 'm.model'\n{campaign}");
    }
}

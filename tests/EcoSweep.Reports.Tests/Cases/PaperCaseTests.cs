using System.Text.RegularExpressions;
using static EcoSweep.Reports.Tests.RealCampaign;

namespace EcoSweep.Reports.Tests.Cases;

/// <summary>Cells of bundled campaigns, against the same equations in NumPy and SciPy.</summary>
public sealed class PaperCaseTests : IDisposable
{
    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("arrival-timing", "arrival = 34", "share", 0.0819832974, 1e-7)]
    [InlineData("arrival-timing", "arrival = 34", "displacement", 0.7290381208, 1e-7)]
    [InlineData("arrival-timing", "arrival = 36", "share", 1, 1e-7)]
    [InlineData("temperate-phage", "resident = 0.1, mutant = 0.3", "invasion", 0.404109, 1e-5)]
    [InlineData("temperate-phage", "resident = 0.3, mutant = 0.5", "invasion", -0.159826, 1e-5)]
    [InlineData("temperate-phage", "resident = 0.5, mutant = 0.3", "lysogens", 81777.65, 1)]
    public void A_cell_has_its_value(string campaign, string cell, string measure, double expected, double tolerance)
    {
        Write(campaign, cell);

        var run = Assert.Single(_here.Table("runs"));

        Assert.Equal("", run["message"]);
        Assert.Equal(expected, Number(run[measure]), tolerance);
    }

    [Theory]
    [InlineData("correlation = 0, variance = 0.3", 0.802)]
    [InlineData("correlation = 0.9, variance = 1", 0.196)]
    public void Costly_rarity_loses_a_species_as_often_as_in_NumPy(string cell, double share)
    {
        Write("costly-rarity", cell, replicates: 4000);

        Assert.Equal(share, Number(_here.Table("summary")[0]["lost_share"]), 0.02);
    }

    [Fact]
    public void Mobile_top_predators_put_the_lower_levels_out_of_step()
    {
        Write("chain-synchrony", "mobile = 4, shaken = 1, dispersal = 1");

        var found = _here.Table("states").Where(row => row["variable"] == "synchrony").Select(row => Number(row["value"]));

        Assert.Equal([-0.01345438, -0.0362398, -0.20552998, 0.97465914], found, (one, other) => Math.Abs(one - other) < 1e-6);
    }

    [Fact]
    public void A_run_is_unsettled_if_an_earlier_stage_has_used_up_its_steps()
    {
        _here.Files.Write("m.model", "parameter r = 3\ndensity N = 0.3\nnext N = r * N * (1 - N)\nstage alone\nstage last for 1");
        _here.Files.Write("c.toml", "model = 'm.model'\nparameters.max_steps = 2000\nfactors.r = [2.5, 3.9]");

        using var results = _here.Results();

        Assert.Equal([false, true], results.Runs().Select(results.HidesStepLimit));
        Assert.Equal([false, true], results.Runs().Select(results.IsUnsettled));
    }

    /// <summary>The campaign's own model and parameters, with one cell.</summary>
    private void Write(string campaign, string cell, int replicates = 1)
    {
        var common = Regex.Match(File.ReadAllText(Repository.File($"campaigns/{campaign}.toml")), @"(?s)\[parameters\].*?\n\n");
        _here.Files.Write("m.model", File.ReadAllText(Repository.File($"campaigns/{campaign}.model")));
        _here.Files.Write("c.toml", $"model = 'm.model'\nreplicates = {replicates}\n{common}{cell.Replace(", ", "\n")}");
    }
}

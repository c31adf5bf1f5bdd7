using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Results;

public sealed class VerifyTests
{
    private const string Small = "replicates = 3\n[parameters]\nspecies = 4\n[factors]\nomega = [0.1, 0.2]\n";

    [Theory]
    [InlineData("true", "yyyyyy")]
    [InlineData("2", "yynyyn")]
    [InlineData("7", "yyyyyy")]
    [InlineData("0", "nnnnnn")]
    [InlineData("false", "nnnnnn")]
    public void The_first_replicates_of_each_cell_are_checked_and_no_run_changes(string verify, string expected)
    {
        var campaign = Parse($"verify = {verify}\n{Small}");

        Assert.Equal(expected, WhichAreChecked(campaign));
        Assert.Equal(expected, WhichAreChecked(Campaign.FromManifest(campaign.Manifest)));
        Assert.Equal(Parse(Small).Ids(), campaign.Ids());
    }

    [Fact]
    public void In_a_runs_table_the_first_rows_of_each_cell_are()
    {
        using var folder = new ScratchFolder();
        folder.Write("runs.csv", "omega,replicate\n0.1,7\n0.2,3\n0.1,9\n0.1,1\n0.2,1\n");

        var campaign = CampaignFile.Load(folder.Write("c.toml", "verify = 2\n[tables]\nruns = \"runs.csv\""));

        Assert.Equal("yyyny", WhichAreChecked(campaign));
    }

    [Theory]
    [InlineData("", "1e-5", "1e-7")]
    [InlineData("paired = false\n", "3e-4", "3e-6")]
    [InlineData("", "1e-3", "1e-5")]
    [InlineData("", "1e-11", "1e-13")]
    public void A_check_is_the_very_run_that_a_hundredth_of_the_tolerance_asks_for(string keys, string rtol, string tighter)
    {
        string With(string tolerance) =>
            keys + Small.Replace("[factors]", $"rtol = {tolerance}\n[factors]", StringComparison.Ordinal);
        var campaign = Parse("verify = true\n" + With(rtol));

        Assert.Equal(Parse(With(tighter)).Ids(), campaign.Runs().Select(run => campaign.CheckOf(run).Value));
    }

    [Fact]
    public void A_model_without_a_tolerance_has_no_checks_and_the_user_is_told()
    {
        var campaign = Parse("verify = true\n[factors]\nmodel = [\"twoSpecies\", \"evo\"]");

        Assert.Equal("ny", WhichAreChecked(campaign));
        Assert.Contains("verify checks no run of twoSpecies", Assert.Single(campaign.Notes));
    }

    [Theory]
    [InlineData("verify = \"yes\"", 1, "verify must be true, to check every run, or the number")]
    [InlineData("verify = 1.5", 1, "verify must be a whole number from 0")]
    [InlineData("verify = -1", 1, "verify must be a whole number from 0")]
    [InlineData("[parameters]\nverify = true", 2, "verify belongs at the top")]
    [InlineData("verify = 1\n[factors]\nrtol = [1e-5, 1e-12]", 1, "a hundredth of rtol = 1e-12, and the least is 1e-13")]
    [InlineData("verify = 1\n[factors.confirmed]\na = { omega = 1 }", 2, "a column confirmed of their own")]
    public void A_mistake_names_its_place_and_its_fix(string toml, int line, string message)
    {
        var mistake = Assert.Single(Assert.Throws<MistakesException>(() => Parse(toml)).Mistakes);

        Assert.Equal(line, mistake.Place.Line);
        Assert.Contains(message, mistake.Message);
    }

    [Fact]
    public void Without_the_key_a_factor_may_still_be_called_confirmed() =>
        Assert.Single(Parse("[factors.confirmed]\na = { omega = 1 }").Design.Factors);

    [Theory]
    [InlineData(RunStatus.Cycle, "b", 0.5, 0.001, 10, "Confirmed")]
    [InlineData(RunStatus.Cycle, "b", 0.5009, 0.0011, 10.009, "Confirmed")]
    [InlineData(RunStatus.EndTime, "b", 0.5, 0.001, 10, "OtherStatus")]
    [InlineData(RunStatus.Cycle, "c", 0.5, 0.001, 10, "OtherSurvivors")]
    [InlineData(RunStatus.Cycle, "b", 0.5011, 0.001, 10, "OtherValues")]
    [InlineData(RunStatus.Cycle, "b", 0.5, 0.0013, 10, "OtherValues")]
    [InlineData(RunStatus.Cycle, "b", 0.5, 0.001, 10.011, "OtherValues")]
    [InlineData(RunStatus.Cycle, "b", 0.5, 0.001, double.NaN, "OtherValues")]
    public void A_run_is_confirmed_by_the_same_status_and_survivors_and_values_within_the_bound(
        RunStatus status, string species, double density, double mean, double period, string expected)
    {
        var campaign = Parse("verify = true");
        var run = campaign.Runs().Single();
        RunRecord[] records =
        [
            Record(campaign, run.Id, RunStatus.Cycle, "b", 0.5, 0.001, 10),
            Record(campaign, campaign.CheckOf(run).Value, status, species, density, mean, period),
        ];

        using CampaignResults whole = new(campaign, records, []), partial = new(campaign, records[..1], []);

        Assert.Equal(expected, whole.Confirm(whole.Find(run)).ToString());
        Assert.Equal([0, 1, 0, 0, 0], whole.ByStatus);
        Assert.Null(partial.Confirm(partial.Find(run)));
        Assert.Equal((false, true), (whole.IsPartial, partial.IsPartial));
    }

    [Theory]
    [InlineData(1.0005e-12, "Confirmed")]
    [InlineData(2e-12, "OtherValues")]
    public void Densities_in_tiny_units_must_agree_too(double density, string expected)
    {
        var campaign = Parse("verify = true");
        var run = campaign.Runs().Single();
        RunRecord Tiny(RunId id, double own) => Record(campaign, id, RunStatus.Cycle, "b", own, 0.001, 10, firstDensity: 1e-12);

        using CampaignResults results = new(campaign, [Tiny(run.Id, 1e-12), Tiny(campaign.CheckOf(run).Value, density)], []);

        Assert.Equal(expected, results.Confirm(results.Find(run)).ToString());
    }

    [Fact]
    public void A_very_sensitive_run_is_right_or_in_doubt()
    {
        var campaign = Parse("""
            verify = true
            model = "hierHOI"
            [parameters]
            species = 4
            kappa = 1
            end_time = 1e10
            allee = 1e-20
            evolution_cutoff = 0
            floor = 0
            mean = [0.268, 0.6586, 0.1922, 0.7317]
            sigma = [0.0058, 0.0073, 0.0082, 0.0033]
            h2 = [0.1478, 0.136, 0.1494, 0.1059]
            """);

        using var results = new CampaignResults(campaign, campaign.Compute(Model.All), []);

        var run = results.Runs().Single();
        Assert.True(run.Survivors.Count == 4 || results.Confirm(run) == Agreement.OtherSurvivors);
    }

    private static Campaign Parse(string toml) => CampaignFile.Parse(toml, Model.All);

    private static string WhichAreChecked(Campaign campaign) =>
        string.Concat(campaign.Runs().Select(run => campaign.CheckOf(run) is null ? 'n' : 'y'));

    private static RunRecord Record(
        Campaign campaign, RunId id, RunStatus status, string species, double density, double mean, double period,
        double firstDensity = 1)
    {
        var columns = Model.Named("evo").SpeciesColumns;
        var outcome = new Outcome(status)
        {
            Measures = new Dictionary<string, double> { ["period"] = period },
            Survivors =
                [Survivor.From("a", columns, [firstDensity, -0.2, 0, 0]), Survivor.From(species, columns, [density, mean, 0, 0])],
        };
        var payload = new PayloadEncoding(campaign.Measures, campaign.SpeciesColumns).Encode(outcome);
        return new(id, new RunResult(status.ToCode(), 1, "", payload), "node", 1, 0.5);
    }
}

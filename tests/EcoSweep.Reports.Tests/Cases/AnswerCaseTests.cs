using EcoSweep.Reports.Reporting;
using static EcoSweep.Reports.Tests.RealCampaign;

namespace EcoSweep.Reports.Tests.Cases;

/// <summary>Model files that once ended wrongly. The right values come from algebra, or from SciPy at tight tolerances.</summary>
public sealed class AnswerCaseTests : IDisposable
{
    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void A_forced_run_leaves_a_focus_that_has_become_unstable()
    {
        var run = Assert.Single(Runs("forced-sits-on-unstable"));

        Assert.Equal("end_time", run["status"]);
        Assert.Equal(2.51, Number(run["prey"]), 0.01);
        Assert.DoesNotContain("Still", run["message"]);
    }

    [Theory]
    [InlineData("0.1 * t", "1 run went to end_time, as every run does", "had not settled")]
    [InlineData("0.1", "had not settled", "as every run does")]
    public void A_report_calls_a_run_unsettled_unless_its_end_time_is_meant(string growth, string said, string unsaid)
    {
        _here.Files.Write("m.model", $"density N = 0.01\ndN/dt = N * ({growth} - N)");
        _here.Files.Write("c.toml", "model = 'm.model'\nparameters.end_time = 5");
        using var results = _here.Results();

        Report.Write(results, results.Campaign.WriterTo(_here.Files["out"]));

        var page = File.ReadAllText(_here.Files["out/report.html"]).Split("Methods</h2>")[0];
        Assert.Contains(said, page);
        Assert.DoesNotContain(unsaid, page);
    }

    [Fact]
    public void Rare_densities_whose_ratio_moves_come_back()
    {
        var run = Assert.Single(Runs("false-extinction"));

        Assert.Equal(("equilibrium", "2"), (run["status"], run["richness"]));
        Assert.All(_here.Table("species"), species => Assert.Equal(0.275, Number(species["density"]), 1e-9));
        Assert.Equal(0.275, StateAt("1000", "N"), 1e-4);
    }

    [Fact]
    public void A_trace_that_still_falls_is_followed_until_it_has_no_effect()
    {
        var run = Assert.Single(Runs("trace-still-falling"));

        Assert.Equal(("equilibrium", "1"), (run["status"], run["richness"]));
        Assert.Equal(0.9, Number(run["population"]), 1e-9);
        Assert.Equal(0.9, StateAt("10000", "N"), 1e-5);
    }

    [Fact]
    public void A_predator_starves_once_its_prey_has_reached_0()
    {
        var runs = Runs("prey-gone-predator-stays");

        Assert.Equal(["end_time", "equilibrium"], runs.Select(run => run["status"]));
        Assert.Equal(0.027927, Number(runs[0]["predator"]), 2e-6);
        Assert.Equal(("0", "0"), (runs[1]["richness"], runs[1]["predator"]));
    }

    [Fact]
    public void A_density_with_an_inflow_stays_accurate_however_rare()
    {
        var runs = Runs("rare-after-inflow");

        Assert.Equal(6, runs.Count);
        Assert.All(runs, run => Assert.Equal(1, Number(run["ratio"]), 20 * Number(run["rtol"])));
    }

    [Fact]
    public void A_cycle_is_the_same_in_every_unit_and_a_note_tells_of_the_threshold()
    {
        var runs = Runs("tiny-units");

        Assert.Equal(["cycle", "cycle", "cycle"], runs.Select(run => run["status"]));
        Assert.All(runs, run => Assert.Equal(25.1166, Number(run["period"]), 2e-4));
        Assert.All(runs, run => Assert.Equal(0.82870, Number(run["r"]), 2e-5));
        Assert.All(runs, run => Assert.Equal(1.08565, Number(run["c"]), 2e-5));
        Assert.Equal([false, true, true], runs.Select(run => run["message"].Contains("below survival_threshold")));
        Assert.Contains("survival_threshold is 1e-6 and the largest density starts at 5e-11", _here.Notes());
    }

    [Fact]
    public void A_scarce_nutrient_is_part_of_the_leading_eigenvalue() =>
        Assert.Equal(-0.2, Number(Assert.Single(Runs("scarce-resource-eigenvalue"))["leading_eigenvalue"]), 1e-8);

    [Fact]
    public void A_chaotic_run_has_no_leading_eigenvalue()
    {
        var runs = Runs("misleading-eigenvalue");

        Assert.Equal(6, runs.Count);
        Assert.All(runs, run => Assert.Equal(("step_limit", ""), (run["status"], run["leading_eigenvalue"])));
        Assert.All(runs, run => Assert.Contains("as in chaos", run["message"]));
        Assert.All(Read(_here.Files["results/c/summary.csv"]), cell => Assert.Equal("", cell["leading_eigenvalue_mean"]));
    }

    [Fact]
    public void A_sigmoid_whose_exponential_overflows_has_a_slope()
    {
        var runs = Runs("steep-sigmoid");

        Assert.Equal(3, runs.Count);
        Assert.All(runs, run => Assert.Equal(("equilibrium", ""), (run["status"], run["message"])));
        Assert.All(runs, run => Assert.Equal(-0.05, Number(run["leading_eigenvalue"]), 1e-9));
    }

    [Fact]
    public void An_orbit_that_only_the_errors_close_is_in_doubt_until_the_steps_are_more_accurate()
    {
        Open("spurious-cycle");
        File.AppendAllText(_here.Files["c.toml"], "[factors]\nrtol = [1e-4, 1e-5, 1e-8]");

        var runs = _here.Table("runs");

        Assert.Equal(("step_limit", ""), (runs[0]["status"], runs[0]["period"]));
        Assert.Contains("A tighter rtol", runs[0]["message"]);
        Assert.Equal(["cycle", "cycle"], runs.Skip(1).Select(run => run["status"]));
        Assert.All(runs.Skip(1), run => Assert.Equal(371.217, Number(run["period"]), 0.005));
    }

    [Fact]
    public void Skips_to_such_an_orbit_are_not_taken_for_a_drift()
    {
        Open("spurious-cycle");
        File.AppendAllText(_here.Files["c.toml"], "[factors]\nrtol = { from = 0.5e-4, to = 3e-4, count = 26 }");

        var isCycle = _here.Table("runs").ToLookup(run => run["status"] == "cycle");

        Assert.NotEmpty(isCycle[false]);
        Assert.All(isCycle[false], run => Assert.Contains("A tighter rtol", run["message"]));
        Assert.All(isCycle[true], run => Assert.Equal(371.217, Number(run["period"]), 3 * 371.217 * Number(run["rtol"])));
    }

    [Fact]
    public void A_cycle_with_a_fast_prey_is_found_at_every_tolerance()
    {
        var runs = Runs("cycle-called-chaos");

        Assert.Equal(["cycle", "cycle", "cycle", "cycle"], runs.Select(run => run["status"]));
        Assert.All(runs, run => Assert.Equal(10.8334, Number(run["period"]), 2e-4));
    }

    [Fact]
    public void A_slowly_damped_oscillation_ends_at_its_equilibrium()
    {
        Assert.Equal("equilibrium", Assert.Single(Runs("damped-called-cycle"))["status"]);
        Assert.Equal([1, 0.9999999], _here.Table("species").Select(row => Math.Round(Number(row["density"]), 10)));
    }

    [Fact]
    public void A_state_that_slides_along_a_switch_has_a_message_that_names_it()
    {
        var run = Assert.Single(Runs("chatter-called-chaos"));

        Assert.StartsWith("The state slides along the switch N > 0.5 in dN/dt", run["message"]);
        Assert.DoesNotContain("chaos", run["message"]);
        Assert.Equal(0.5, Number(run["n"]), 1e-3);
    }

    [Fact]
    public void An_average_goes_on_after_the_last_extinction()
    {
        var runs = Runs("average-after-extinction");

        Assert.Equal(2, runs.Count);
        Assert.All(runs, run => Assert.Equal(50, Number(run["clock"]), 1e-9));
        Assert.All(runs, run => Assert.Equal(0.5, Number(run["late"]), 1e-9));
    }

    [Fact]
    public void The_floor_holds_at_recorded_times_beside_a_cycle()
    {
        Assert.Equal("cycle", Assert.Single(Runs("floor-beside-cycle"))["status"]);

        Assert.Equal(1, StateAt("1000", "Z") / (1e-6 * Math.Exp(-10)), 1e-6);
        Assert.Equal((0, 0), (StateAt("5000", "Z"), StateAt("10000", "Z")));
    }

    [Fact]
    public void Functions_that_are_linear_near_0_keep_their_digits_there()
    {
        var runs = Runs("small-arguments");

        Assert.Equal(4, runs.Count);
        Assert.All(runs, run => Assert.Equal(1, Number(run["th"]), 1e-12));
        Assert.All(runs, run => Assert.Equal(1, Number(run["sh"]), 1e-12));
        Assert.All(runs, run => Assert.Equal(2 / Math.Sqrt(Math.PI), Number(run["er"]), 1e-12));
    }

    [Fact]
    public void An_absent_population_with_Gompertz_growth_stays_absent()
    {
        var run = Assert.Single(Runs("absent-gompertz"));

        Assert.Equal(("equilibrium", "1"), (run["status"], run["richness"]));
        Assert.Equal(2, Number(run["m"]), 1e-12);
    }

    [Fact]
    public void A_coefficient_of_variation_from_averaged_measures_is_remarked_on_and_time_sd_gives_it()
    {
        var run = Assert.Single(Runs("cv-of-measures"));
        File.AppendAllText(_here.Files["m.model"], "measure right = time_sd(N) / time_mean(N)\n");

        Assert.Equal(("cycle", "6"), (run["status"], run["six"]));
        Assert.Matches(@"average of cv .*time_sd\(x\)", run["message"]);
        Assert.Equal(0.799, Number(_here.Table("runs")[0]["right"]), 5e-4);
    }

    [Fact]
    public void Indexed_measures_count_towards_the_numbers_that_a_run_may_keep()
    {
        Open("measures-past-limit");

        Assert.Contains("With the measure overlap, each run would keep more than 2000000 numbers.", _here.Mistake());
    }

    private void Open(string name) => _here.Files.CopyFrom(Repository.Case(name));

    private List<Dictionary<string, string>> Runs(string name)
    {
        Open(name);
        return _here.Table("runs");
    }

    private double StateAt(string time, string variable) =>
        Number(Read(_here.Files["results/c/states.csv"])
            .Single(row => row["time"] == time && row["variable"] == variable)["value"]);
}

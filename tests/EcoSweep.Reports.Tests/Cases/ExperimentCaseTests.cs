using EcoSweep.Ecology;
using EcoSweep.Ecology.Inspecting;
using EcoSweep.Reports.Inspecting;
using static EcoSweep.Reports.Tests.RealCampaign;

namespace EcoSweep.Reports.Tests.Cases;

/// <summary>
/// Experiments whose expected values come from SciPy, algebra or their authors' code, each with its own tolerance.
/// </summary>
public sealed class ExperimentCaseTests : IDisposable
{
    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("dilution")]
    [InlineData("harvest")]
    [InlineData("removal")]
    [InlineData("nonlinearity")]
    [InlineData("grazing")]
    [InlineData("assembly")]
    [InlineData("food-chain-cycle")]
    [InlineData("food-chain-chaos")]
    [InlineData("annual-plants")]
    [InlineData("ricker-cycle")]
    [InlineData("ricker-chaos")]
    [InlineData("insurance")]
    [InlineData("lottery")]
    [InlineData("seed-rain")]
    [InlineData("scatter")]
    [InlineData("two-noises")]
    [InlineData("niche-web")]
    [InlineData("birth-death")]
    [InlineData("response")]
    [InlineData("net-effects")]
    [InlineData("random-zoo")]
    public void A_case_runs_as_it_is_within_its_tolerances(string name)
    {
        _here.Files.CopyFrom(Repository.File("tests/Support/experiments"));

        var runs = _here.Table("runs", $"{name}/c.toml");

        var states = Directory.GetFiles(_here.Files.Root, "states.csv", SearchOption.AllDirectories).SelectMany(Read)
            .ToLookup(state => (state["run"], state["variable"]), state => state["value"]);
        var expected = Read(_here.Files[$"{name}/expected.csv"]);
        Assert.NotEmpty(expected);
        Assert.All(expected, row => Assert.Equal(Number(row["value"]), MeanFor(row), Number(row["tolerance"])));

        double MeanFor(Dictionary<string, string> row) => runs.Average(run => Number(
            row["member"] == ""
                ? run[row["name"]]
                : states[(run["run"], row["name"])].ElementAt((int)Number(row["member"]) - 1)));
    }

    [Theory]
    [InlineData("noisy-logistic")]
    [InlineData("branching")]
    [Trait("Group", "Slow")]
    public void So_does_a_long_one(string name) => A_case_runs_as_it_is_within_its_tolerances(name);

    [Fact]
    public void Tables_name_each_stage_and_member_and_a_set_of_that_name_keeps_it()
    {
        _here.Files.Write(
            "m.model", "set stage: k\ndensity N[k] = k\ndN[k]/dt = 0\nstage cut[k] in turn for 1: N[k] -> 0\npeaks top = N[1]");
        _here.Files.Write("c.toml", "model = 'm.model'\n[parameters]\nstage = 2");

        var (stages, states, peaks) = (_here.Table("stages"), _here.Table("states"), _here.Table("peaks"));

        Assert.Equal(["run", "stage_", "member", "status", "time", "richness", "message"], stages[0].Keys);
        Assert.Equal(
            [("cut", "1", "1"), ("cut", "2", "0")], stages.Select(row => (row["stage_"], row["member"], row["richness"])));
        Assert.Equal(["run", "stage_", "member", "time", "variable", "stage", "value"], states[0].Keys);
        Assert.Equal(
            ["1 1 0", "1 2 2", "2 1 0", "2 2 0"], states.Select(row => $"{row["member"]} {row["stage"]} {row["value"]}"));
        Assert.Equal(["1", "2"], peaks.Select(row => row["member"]));
    }

    [Fact]
    public void Inspecting_goes_through_every_stage_and_a_state_that_is_not_recorded_keeps_its_name()
    {
        _here.Files.Write(
            "m.model",
            "variable stage = 0\ndstage/dt = 1\nat 1: stage -> stage + 10\n"
                + "stage early for 2\nstage aside from early for 4: stage -> 0\nstage late for 3");
        _here.Files.Write("c.toml", "model = 'm.model'\n[parameters]\nrecord_variables = []");
        var campaign = _here.Load();
        var journal = new PondJournal(campaign.Manifest, [.. campaign.Compute(Model.All)]);

        var replay = Replay.Of(() => journal, campaign.Runs().First().Name);
        var files = RunFolder.Write(replay, campaign.WriterTo(_here.Files["out"])).Written;

        var ends = Read(_here.Files["out/" + files[0]]).GroupBy(row => row["stage_"], (_, rows) => rows.Last());
        Assert.Equal(
            [("early", 2, 12), ("aside", 4, 14), ("late", 3, 25)],
            ends.Select(row => (row["stage_"], Number(row["time"]), Math.Round(Number(row["stage"]), 9))));
        var marks = ((CurvePicture)replay.Inspection.Pictures[0]).Curves.Where(curve => curve.Label is "Event" or "Next stage");
        Assert.Equal(
            [[1, 1.75, 2.833], [1.5, 2.5]],
            marks.Select(curve => curve.X.Where(double.IsFinite).Select(x => Math.Round(x, 3)).Distinct().ToArray()));
        Assert.Contains("bit for bit", replay.Verdict);
    }

    [Theory]
    [InlineData(0, "TRUE")]
    [InlineData(1, "FALSE")]
    public void A_check_covers_every_stage(int drive, string confirmed)
    {
        // The branch is Lorenz's chaos if it is driven, and nothing of it reaches the measures or the main line.
        _here.Files.Write("m.model", """
            parameter drive = 1
            variable r = 0.5
            variable x = 1
            variable y = 1
            variable z = 1
            dx/dt = 10 * (y - x)
            dy/dt = x * (r - z) - y
            dz/dt = x * y - 8 / 3 * z
            stage wild from start for 60: r -> 5 + 23 * drive
            """);
        _here.Files.Write("c.toml", $"model = 'm.model'\nverify = true\n[parameters]\ndrive = {drive}");

        Assert.Equal(confirmed, Assert.Single(_here.Table("runs"))["confirmed"]);
    }
}

using EcoSweep.Campaigns;
using EcoSweep.Contracts;
using EcoSweep.Ecology.Inspecting;
using EcoSweep.Reports.Inspecting;

namespace EcoSweep.Reports.Tests.Inspecting;

public class ReplayTests(Browser browser) : IClassFixture<Browser>
{
    private static readonly Campaign Ponds = Pond.Campaign("replicates = 2\n[factors]\narea = [1, 3]");
    private static readonly string LastRun = Ponds.Runs().Last().Name;

    [Fact]
    public void A_replay_is_checked_against_the_journal()
    {
        var journal = Pond.Journal(Ponds);
        var altered =
            journal with { Written = [.. journal.Written, journal.Written[^1] with { Result = journal.Written[0].Result }] };

        Assert.Equal(6, Of(journal).Inspection.Outcome.Measures["volume"]);
        Assert.Contains("bit for bit", Of(journal).Verdict);
        Assert.True(Of(altered).Differs);
        Assert.Contains("no result for this run yet", Of(Pond.Journal(Ponds, runs: 1)).Verdict);
    }

    [Fact]
    public void An_unknown_run_is_refused_with_a_name_that_would_do()
    {
        string Refusal(string name) => Assert.Throws<BadInputException>(() => Of(Pond.Journal(Ponds), name)).Message;

        Assert.Contains($"Did you mean '{LastRun}'?", Refusal(LastRun[..9]));
        Assert.Contains($"as in '{Ponds.Runs().First().Name}'", Refusal("7"));
    }

    [Theory]
    [InlineData("north-1", "north-1")]
    [InlineData("../../up", "r00000000000000ff")]
    [InlineData("..", "r00000000000000ff")]
    public void A_runs_name_cannot_lead_out_of_the_results_folder(string name, string expected) =>
        Assert.Equal(expected, RunFolder.NameOf(new PlannedRun(0, 0, 1, new RunId(255), name)));

    [Fact]
    public void A_picture_with_nothing_in_it_says_so() =>
        Assert.Equal(
            "Nothing to draw in this run", PictureChart.Of(new CurvePicture("a", "A", new("x"), new("y"), [])).Panels[0].Note);

    [Fact]
    public async Task The_folder_has_the_trajectory_each_picture_and_a_page_that_shows_them()
    {
        using var folder = new ScratchFolder();

        var files = RunFolder.Write(Of(Pond.Journal(Ponds)), Ponds.WriterTo(folder.Root)).Written;

        string[] names = ["trajectory.csv", "course.svg", "course.png", "bed.svg", "bed.png", "index.html"];
        Assert.Equal(names.Select(name => $"inspect/{LastRun}/{name}"), files);
        Assert.Equal(["time,species,mass", "0,'=1,-0.5", "10,'=1,1"], File.ReadAllLines(folder[files[0]]));
        await using var tab = await browser.OpenAsync(new Uri(folder[files[^1]]), 360);
        Assert.Contains("<b>x</b>", await tab.TextsAsync("svg text"));
        Assert.Empty(await tab.LayoutFaultsAsync());
        Assert.Empty(tab.Complaints);
    }

    private static Replay Of(PondJournal journal, string name = null) =>
        Replay.Of(() => journal, name ?? LastRun, Pond.Catalogue);
}

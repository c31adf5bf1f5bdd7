namespace EcoSweep.EndToEnd.Tests.Upgrading;

/// <summary>
/// Release 0.1.0 was stopped with four of six runs done: two of evo, whose revision has been raised since, and two of
/// densityRatio, whose has not.
/// </summary>
public sealed class RaisedRevisionTests : IDisposable
{
    private const string Notice = "Model evo has 2 runs from revision 1, but is now at revision 3: the solver's tests";

    private static readonly string Fixture =
        Repository.File("tests/EcoSweep.EndToEnd.Tests/Upgrading/Fixtures/half-finished-0.1.0");

    private readonly Workspace _here = new();

    public RaisedRevisionTests()
    {
        Directory.CreateDirectory(_here.Files["out"]);
        File.Copy(Path.Combine(Fixture, "campaign.db"), _here.Files["out/campaign.db"]);
        File.Copy(Path.Combine(Fixture, "half.toml"), _here.Files["half.toml"]);
    }

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Plan_gives_notice_and_export_still_gives_the_old_tables()
    {
        var plan = await _here.SucceedAsync("plan", "half.toml", "--out", "out", "--json");
        var export = await _here.SucceedAsync("export", "out");

        Assert.Contains(Notice, plan.Errors);
        Assert.Contains("`ecosweep export` gives the old ones", plan.Errors);
        Assert.Contains("\"runs\":6,\"done\":2", plan.Output);
        Assert.Contains("4 of 6 runs", export.Errors);
        Assert.Contains("counts copies of one run as independent", export.Errors);
        Assert.Equal(_here.Tables(Fixture), _here.Tables("out"));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Run_says_why_it_computes_runs_again_and_mixes_no_revisions()
    {
        var first = await _here.SucceedAsync("run", "half.toml", "--out", "out", "--quiet");
        var second = await _here.SucceedAsync("run", "half.toml", "--out", "out", "--quiet");
        await _here.SucceedAsync("run", "half.toml", "--out", "fresh", "--quiet");

        Assert.Contains(Notice, first.Errors);
        Assert.DoesNotContain("densityRatio", first.Errors);
        Assert.DoesNotContain("revision", second.Errors);
        Assert.Equal(4 + 4, _here.Recorded());
        Assert.Equal(_here.Tables("fresh"), _here.Tables("out"));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Notice_is_also_given_when_another_design_has_run_since()
    {
        _here.Files.Write("other.toml", "parameters = { species = 3 }");

        var other = await _here.SucceedAsync("run", "other.toml", "--out", "out");
        var plan = await _here.SucceedAsync("plan", "half.toml", "--out", "out");

        Assert.DoesNotContain("revision", other.Errors);
        Assert.Contains(Notice, plan.Errors);
    }
}

namespace EcoSweep.EndToEnd.Tests.Running;

public sealed class VerifyTests : IDisposable
{
    /// <summary>How far twenty steps get depends on the tolerance. An equilibrium is exact at any.</summary>
    private const string Design = """
        replicates = 3
        [parameters]
        species = 3
        growth = "quadratic"
        [factors.care]
        hurried = { max_steps = 20 }
        usual = { max_steps = 2000 }

        """;

    private readonly Workspace _here = new();

    public VerifyTests()
    {
        _here.Files.Write("plain.toml", Design);
        _here.Files.Write("checked.toml", "verify = 2\n" + Design);
    }

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Adding_the_key_computes_only_the_checks_and_names_the_cells_in_doubt()
    {
        await _here.SucceedAsync("run", "plain.toml", "--out", "out");
        var plain = File.ReadAllText(_here.Files["out/runs.csv"]) + File.ReadAllText(_here.Files["out/summary.csv"]);
        var species = File.ReadAllText(_here.Files["out/species.csv"]);

        var plan = await _here.SucceedAsync("plan", "checked.toml", "--out", "out", "--json");
        var run = await _here.SucceedAsync("run", "checked.toml", "--out", "out");
        await _here.SucceedAsync("report", "out");
        var status = await _here.StatusAsync();

        Assert.DoesNotContain("confirmed", plain);
        Assert.Contains("""
            "runs":6,"done":6,"checks":4,"checks_done":0
            """, plan.Output);
        Assert.Equal(6 + 4, _here.Recorded());
        Assert.Equal(["FALSE", "FALSE", "", "TRUE", "TRUE", ""], Column("runs", "confirmed"));
        Assert.Equal(["0", "2"], Column("summary", "n_confirmed"));
        Assert.Equal(["2", "0"], Column("summary", "n_unconfirmed"));
        Assert.Equal(species, File.ReadAllText(_here.Files["out/species.csv"]));
        Assert.All([run.Output, File.ReadAllText(_here.Files["out/report.html"])], text =>
            Assert.Matches("(?s)2 of 4 runs confirmed.*care = hurried.*Try a hundredth of rtol.*raise max_steps", text));
        Assert.DoesNotContain("care = usual", run.Output);
        Assert.Equal("complete", status.GetProperty("state").GetString());
        Assert.Equal((6, 4), (status.GetProperty("done").GetInt32(), status.GetProperty("checks_done").GetInt32()));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Checks_go_to_workers_and_survive_a_stop_like_any_run()
    {
        _here.Files.Write("c.toml", "verify = true\n" + File.ReadAllText(_here.Files["medium.toml"]));
        await _here.SucceedAsync("run", "c.toml", "--out", "local");
        await _here.SucceedAsync("run", "medium.toml", "--out", "out");
        string[] command = ["run", "c.toml", "--out", "out", "--listen", Workspace.FreeAddress(), "--workers", "0"];

        var first = _here.Start(command);
        await first.SaysAsync("Listening");
        var worker = _here.Start("worker", "out/access.json", "--workers", "1", "--config", "eager.conf");
        await first.UntilAsync(() => _here.Recorded() > 1200);
        first.Signal("TERM");

        Assert.Matches(@"1,200 of 1,200 runs and [\d,]+ of 1,200 checks done", (await first.EndAsync()).Expect(75).Output);
        Assert.Equal("stopped", await _here.StateAsync());
        Assert.True(File.Exists(_here.Files["out/PARTIAL.txt"]));
        Assert.Contains("", Column("runs", "confirmed"));

        await _here.SucceedAsync(command);

        (await worker.EndAsync()).Expect(0);
        Assert.Equal(2400, _here.Recorded());
        Assert.Equal(_here.Tables("local"), _here.Tables("out"));
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task Checks_find_most_of_the_runs_that_a_far_tighter_tolerance_ends_otherwise()
    {
        // These cells hold most of hoi-diversity's sensitive runs. docs/internals/solver.md has the figures for all cells.
        const string Sensitive = """
            model = "hierHOI"
            replicates = 40
            [factors]
            omega = [0.1, 0.2]
            [parameters]

            """;
        _here.Files.Write("c.toml", "verify = true\n" + Sensitive);
        _here.Files.Write("tight.toml", Sensitive + "rtol = 1e-9");
        await _here.SucceedAsync("run", "c.toml", "--out", "out");
        await _here.SucceedAsync("run", "tight.toml", "--out", "tight");

        var (usual, tight) = (Ends("out").ToArray(), Ends("tight").ToArray());
        var flags = Column("runs", "confirmed").Index()
            .ToLookup(run => usual[run.Index] != tight[run.Index], run => run.Item == "FALSE");

        Assert.InRange(flags[true].Count(), 1, 20);
        Assert.InRange(flags[true].Average(isFlagged => isFlagged ? 1 : 0), 0.8, 1);
        Assert.DoesNotContain(true, flags[false]);
    }

    /// <summary>Each run's status and survivors.</summary>
    private IEnumerable<string> Ends(string folder)
    {
        var names = Column("species", "species", folder);
        var survivors = Column("species", "run", folder).Index().ToLookup(run => run.Item, run => names[run.Index]);
        return Column("runs", "status", folder)
            .Zip(Column("runs", "run", folder), (status, run) => $"{status} {string.Join(' ', survivors[run])}");
    }

    /// <summary>Only the last column can hold a comma.</summary>
    private string[] Column(string table, string name, string folder = "out")
    {
        var rows = File.ReadAllLines(_here.Files[$"{folder}/{table}.csv"]).Select(line => line.Split(',')).ToArray();
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)])];
    }
}

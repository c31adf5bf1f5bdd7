using System.Text.Json;
using EcoSweep.Cli.Folders;
using EcoSweep.Cli.Watching;
using EcoSweep.Files;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.EndToEnd.Tests.Folders;

/// <summary>A script that waits for <c>complete</c> finds the final tables.</summary>
public sealed class CompletionTests : IDisposable
{
    private static readonly string[] Run = ["run", "c.toml", "--out", "out"];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_grown_campaign_is_running_from_its_first_moment_until_its_tables_are_in_place()
    {
        WriteCampaign(replicates: 10);
        await _here.SucceedAsync(Run);
        WriteCampaign(replicates: 150_000);

        var run = _here.Start(Run);
        var folder = new ResultsFolder(_here.Files["out"]);
        await run.UntilAsync(folder.IsInUse);
        var watch = _here.Start("status", "out", "--watch", "--json");

        // Far more often than a script could ask.
        var status = new FolderStatus(folder, waitsForRun: false);
        await run.UntilAsync(async () => (await status.ReadAsync(default)).State != CampaignState.Running);

        Assert.Equal(150_001, File.ReadLines(_here.Files["out/runs.csv"]).Count());
        var last = JsonElement.Parse((await watch.EndAsync()).Expect(0).Output.TrimEnd().Split('\n')[^1]);
        Assert.Equal(("complete", 150_000), (last.GetProperty("state").GetString(), last.GetProperty("done").GetInt32()));
    }

    /// <summary>Putting the old tables back leaves what a kill between the last result and the tables does.</summary>
    [Fact]
    public async Task Every_result_beside_the_tables_of_another_design_is_not_complete_until_they_are_exported()
    {
        await _here.AddSmallResultsAsync();
        var old = Directory.GetFiles(_here.Files["out"], "*.csv").Append(_here.Files["out/provenance.json"])
            .ToDictionary(path => path, File.ReadAllBytes);
        _here.Files.Write("c.toml", File.ReadAllText(_here.Files["small.toml"]).Replace("[0.1, 0.25]", "[0.25, 0.1]"));
        await _here.SucceedAsync(Run);
        old.ToList().ForEach(file => File.WriteAllBytes(file.Key, file.Value));

        Assert.Matches("(?s)stopped, 12/12.*`ecosweep export`", (await _here.SucceedAsync("status", "out")).Output);
        File.Delete(_here.Files["out/provenance.json"]);
        Assert.Equal("stopped", await _here.StateAsync());
        await _here.SucceedAsync("export", "out");
        Assert.Equal("complete", await _here.StateAsync());
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task An_export_that_a_run_overtakes_does_not_put_older_tables_over_the_final_ones()
    {
        await _here.AddSmallResultsAsync();
        WriteCampaign(replicates: 3);
        List<long> exported = [];

        new Destination(_here.Files["out"], other: null).WriteResults((results, writer) =>
        {
            exported.Add(results.Done);
            if (exported.Count == 1)
            {
                _here.SucceedAsync(Run).GetAwaiter().GetResult();
            }

            TableExport.Write(results, writer);
        });

        Assert.Equal([12, 3], exported);
        Assert.Equal(4, File.ReadLines(_here.Files["out/runs.csv"]).Count());
    }

    [Fact]
    [Trait(Group, Slow)]
    public async Task A_coordinator_tells_a_watcher_of_the_end_only_once_its_tables_are_in_place()
    {
        WriteCampaign(replicates: 300_000);
        var coordinator = _here.Start([.. Run, "--listen", Workspace.FreeAddress(), "--workers", "0"]);
        await coordinator.SaysAsync("Starting");
        var watch = _here.Start("status", "out/access.json", "--watch", "--json");
        await watch.UntilAsync(() => watch.Output.Contains("running", StringComparison.Ordinal));
        _here.Start("worker", "out/access.json");

        await watch.UntilAsync(() => watch.Output.Contains("complete", StringComparison.Ordinal));

        Assert.Equal(300_001, File.ReadLines(_here.Files["out/runs.csv"]).Count());
        (await watch.EndAsync()).Expect(0);
        (await coordinator.EndAsync()).Expect(0);
    }

    private void WriteCampaign(int replicates) =>
        _here.Files.Write("c.toml", $"model = 'densityRatio'\nreplicates = {replicates}");
}

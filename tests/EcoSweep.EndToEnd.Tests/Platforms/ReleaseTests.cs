using EcoSweep.Cli.Watching;
using EcoSweep.Files;

namespace EcoSweep.EndToEnd.Tests.Platforms;

/// <summary>The release archives under emulators, against this build. scripts/checks/release.sh runs these.</summary>
[Trait(Group, Release)]
public sealed class ReleaseTests : IDisposable
{
    /// <summary>A range in logarithms and a contrast, since those have functions of their own.</summary>
    private const string Ranged = """
        replicates = 6
        parameters = { species = 6, mean = { normal = [0, 0.2] } }
        factors = { omega = { from = 0.07, to = 0.3, count = 4, log = true }, h2 = [0, 0.1] }

        [[contrast]]
        factor = "h2"
        level = 0.1
        minus = 0
        measures = ["diversity", "richness"]
        """;

    private readonly Workspace _here = new();

    public static TheoryData<string> Platforms => [EmulatedTool.Arm, EmulatedTool.Windows];

    public void Dispose() => _here.Dispose();

    [Theory]
    [MemberData(nameof(Platforms))]
    public async Task Every_model_runs_tuned_code_and_gives_the_same_bytes(string platform)
    {
        await using var tool = await EmulatedTool.UnpackAsync(platform);

        var run = await EveryModelRun.RunAsync(tool.Command, tool.Environment);

        var native = await EveryModelRun.Native.Value;
        Assert.Equal(native.Tables, run.Tables);
        Assert.True(run.InHardware);
        run.AssertTuned(isArm: platform == EmulatedTool.Arm);
        if (platform == EmulatedTool.Arm)
        {
            Assert.Empty(run.Listing.MoreCallsThan(native.Listing));
        }
    }

    /// <summary>The replicates are enough to last some seconds under that emulator.</summary>
    [Theory]
    [InlineData(EmulatedTool.Arm, 3)]
    [InlineData(EmulatedTool.Windows, 50)]
    public async Task A_killed_run_resumes_to_the_same_bytes(string platform, int replicates)
    {
        await using var tool = await EmulatedTool.UnpackAsync(platform);
        _here.Files.CopyFrom(Path.GetDirectoryName(Repository.EveryModel));
        _here.Files.Write("c.toml", $"replicates = {replicates}\n{File.ReadAllText(Repository.EveryModel)}");
        await _here.SucceedAsync("run", "c.toml", "--out", "native");

        var killed = tool.Start(_here, "run", "c.toml", "--out", "out", "--workers", "1");
        await killed.UntilAsync(() => HasStoredResults());
        killed.Kill();
        await killed.EndAsync();
        var (kept, total) = (_here.Recorded(), File.ReadLines(_here.Files["native/runs.csv"]).Count() - 1);
        (await tool.Start(_here, "run", "c.toml", "--out", "out").EndAsync()).Expect(0);

        Assert.InRange(kept, 1, total - 1);
        Assert.Equal(total, _here.Recorded());
        Assert.Equal(_here.Tables("native"), _here.Tables("out"));
    }

    [Theory]
    [MemberData(nameof(Platforms))]
    public async Task A_report_has_the_same_contrasts_and_figures(string platform)
    {
        await using var tool = await EmulatedTool.UnpackAsync(platform);
        _here.Files.Write("c.toml", Ranged);
        await _here.SucceedAsync("run", "c.toml", "--out", "native");
        await _here.SucceedAsync("report", "native");

        (await tool.Start(_here, "run", "c.toml", "--out", "out").EndAsync()).Expect(0);
        (await tool.Start(_here, "report", "out").EndAsync()).Expect(0);

        Assert.Equal(_here.Tables("native"), _here.Tables("out"));
        Assert.Equal(File.ReadAllBytes(_here.Files["native/contrasts.csv"]), File.ReadAllBytes(_here.Files["out/contrasts.csv"]));
        Assert.Equal(Figures("native").Select(file => file.Name), Figures("out").Select(file => file.Name));
        Assert.All(
            Figures("native").Zip(Figures("out"), (native, other) => other.Length / (double)native.Length),
            ratio => Assert.InRange(ratio, 0.8, 1.25));
        Assert.Contains("<svg", File.ReadAllText(_here.Files["out/report.html"]));
    }

    /// <summary>Asks the snapshot, since a reader outside the emulator may not see the journal's locks.</summary>
    private bool HasStoredResults() =>
        new ResultsFolder(_here.Files["out"]).Progress.Read() is { } snapshot && StatusJson.TryParse(snapshot).Done > 0;

    private FileInfo[] Figures(string folder) =>
        [.. new DirectoryInfo(_here.Files[$"{folder}/figures"]).GetFiles().OrderBy(file => file.Name, StringComparer.Ordinal)];
}

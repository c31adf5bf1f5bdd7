using System.Text.Json;

namespace EcoSweep.EndToEnd.Tests.Upgrading;

/// <summary>Builds each real release from the repository's history, and lets it meet this one.</summary>
[Trait(Group, Release)]
public sealed class EarlierReleaseTests : IDisposable
{
    private static readonly string Version = Contracts.Release.Version;

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("0.1.0", "6756a79")]
    [InlineData("0.2.0", "eaa41f4")]
    public async Task It_has_the_pinned_surface_and_this_one_takes_its_campaigns_but_not_its_nodes(string version, string commit)
    {
        var old = await BuildAsync(commit);

        var surface = await new Surface(_here, old).ReadAsync();
        var copy = Path.Combine(AppContext.BaseDirectory, $"surface-{version}.txt");
        File.WriteAllLines(copy, surface);
        Assert.True(surface.SequenceEqual(Surface.Pinned(version)), $"{copy} belongs in {Surface.Folder}.");
        await AssertCampaignsKeepTheirSizeAsync(old, version);
        await AssertNodesRefuseEachOtherAsync(old);
        await AssertNewestJournalIsRefusedAsync(old);
    }

    private async Task AssertCampaignsKeepTheirSizeAsync(string old, string version)
    {
        _here.Files.CopyFrom(Repository.File($"{Surface.Folder}/every-key"));
        List<string> files = [.. Directory.GetFiles(_here.Files.Root, $"*-{version}.toml")];
        foreach (var line in Surface.Pinned(version).Where(line => line.StartsWith("campaign ", StringComparison.Ordinal)))
        {
            var name = line.Split(' ')[1];
            await _here.OutputAsync(old, "init", name);
            files.Add($"{name}.toml");
        }

        foreach (var file in files)
        {
            string[] plan = ["plan", file, "--json"];
            Assert.Equal(await _here.OutputAsync(old, plan), await _here.OutputAsync(Tool.Executable, plan));
        }
    }

    private async Task AssertNodesRefuseEachOtherAsync(string old)
    {
        string[] coordinate = ["run", "small.toml", "--listen", "127.0.0.1:0", "--workers", "0", "--out"];
        var (ours, theirs) = (_here.Start([.. coordinate, "out"]), _here.StartProgram(old, [.. coordinate, "old"]));
        await Task.WhenAll(ours.SaysAsync("Starting"), theirs.SaysAsync("Starting"));

        var oldWorker = (await _here.StartProgram(old, "worker", "out/access.json").EndAsync()).Expect(1);
        var newWorker = (await _here.RunAsync("worker", "old/access.json")).Expect(1);

        Assert.Contains($"the coordinator has release {Version}", oldWorker.Errors);
        Assert.Contains("Install the same release", newWorker.Errors);
        Assert.Equal(0, _here.Recorded());

        await _here.SucceedAsync("worker", "out/access.json");
        (await ours.EndAsync()).Expect(0);
        var machines = JsonElement.Parse(File.ReadAllText(_here.Files["out/provenance.json"])).GetProperty("executions")[0]
            .GetProperty("machines").EnumerateArray();
        Assert.Equal([Version, Version], machines.Select(machine => machine.GetProperty("version").GetString()));
    }

    private async Task AssertNewestJournalIsRefusedAsync(string old)
    {
        var newest = Directory.GetDirectories(Repository.File("tests/EcoSweep.EndToEnd.Tests/Running/Fixtures")).Max();
        Directory.CreateDirectory(_here.Files["newest"]);
        File.Copy(Path.Combine(newest, "campaign.db"), _here.Files["newest/campaign.db"]);

        var ending = await _here.StartProgram(old, "export", "newest").EndAsync();

        Assert.Matches("written by a later release|Use the release that wrote it", ending.Expect(1).Errors);
    }

    private async Task<string> BuildAsync(string commit)
    {
        var archive = _here.StartProgram("git", "-C", Repository.Root, "archive", "--output", _here.Files["old.tar"], commit);
        if ((await archive.EndAsync()).ExitCode != 0)
        {
            Programs.SkipUnlessInCi($"a clone that has commit {commit}");
        }

        const string Build = "mkdir source && tar -xf old.tar -C source && dotnet build source/src/EcoSweep.Cli --output built "
            + "--disable-build-servers -p:RunAnalyzers=false -p:EnforceCodeStyleInBuild=false -p:NuGetAudit=false";
        await _here.OutputAsync("sh", "-c", Build);
        return _here.Files["built/ecosweep"];
    }
}

using System.Text.Json;

namespace EcoSweep.EndToEnd.Tests.Upgrading;

/// <summary>Builds the real release 0.1.0 from the repository's history, and lets it meet this one.</summary>
[Trait(Group, Slow)]
public sealed class FirstReleaseNodeTests : IDisposable
{
    private const string Commit = "6756a79";

    private static readonly string Version = Contracts.Release.Version;

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Nodes_of_two_releases_refuse_each_other_and_the_version_of_those_that_worked_is_recorded()
    {
        var old = await BuildAsync();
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

    private async Task<string> BuildAsync()
    {
        var archive = _here.StartProgram("git", "-C", Repository.Root, "archive", "--output", _here.Files["old.tar"], Commit);
        Assert.SkipWhen((await archive.EndAsync()).ExitCode != 0, $"needs a clone that has commit {Commit}");
        const string Build = "mkdir source && tar -xf old.tar -C source && dotnet build source/src/EcoSweep.Cli --output built "
            + "--disable-build-servers -p:RunAnalyzers=false -p:EnforceCodeStyleInBuild=false -p:NuGetAudit=false";
        (await _here.StartProgram("sh", "-c", Build).EndAsync()).Expect(0);
        return _here.Files["built/ecosweep"];
    }
}

using static EcoSweep.EndToEnd.Tests.Faults.TestCluster;

namespace EcoSweep.EndToEnd.Tests.Faults;

[Trait(Group, Slow)]
public sealed class TravellingModelTests : IDisposable
{
    private static readonly string[] Work = ["worker", "access", "--workers", "1"];

    private readonly Workspace _here = new();
    private readonly Workspace _elsewhere = new();

    public void Dispose()
    {
        _here.Dispose();
        _elsewhere.Dispose();
    }

    [Theory]
    [InlineData("mutualism")]
    [InlineData("secondary-extinctions")]
    [InlineData("storage-effect")]
    public async Task Workers_without_the_files_give_the_tables_of_a_local_run_though_they_are_killed(string name)
    {
        await _here.SucceedAsync("init", name);
        _here.Files.Write("c.toml", File.ReadAllText(_here.Files[$"{name}.toml"])
            .Replace("[parameters]", "[parameters]\nrecord_times = [500]")
            .Replace("record_variables", "# record_variables")
            .Replace("count = 21", "count = 5"));
        await _here.SucceedAsync("run", "c.toml", "--out", "local");
        await _here.SucceedAsync("access", _elsewhere.Files["access"], Workspace.FreeAddress());

        var coordinator = _here.Start("run", "c.toml", "--out", "out", "--workers", "0", "--access", _elsewhere.Files["access"]);
        await coordinator.SaysAsync("Starting");
        File.Delete(_here.Files[$"{name}.model"]);
        Array.ForEach(Directory.GetDirectories(_here.Files.Root, "webs"), webs => Directory.Delete(webs, recursive: true));
        for (var kill = 0; kill < 2; kill++)
        {
            var doomed = _elsewhere.StartWith([], [.. HeldTool.Command, .. Work]);
            await _here.RecordsMoreAsync(coordinator);
            doomed.Kill();
            await coordinator.SaysAsync("Lost", times: kill + 1);
        }

        // The last has narrower vectors than the others, where the processor has a choice.
        _elsewhere.Environment["DOTNET_MaxVectorTBitWidth"] = "128";
        await AllSucceedAsync(coordinator, _elsewhere.Start(Work));
        Assert.Equal(_here.Tables("local"), _here.Tables("out"));
    }
}

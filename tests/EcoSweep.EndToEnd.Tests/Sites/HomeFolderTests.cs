namespace EcoSweep.EndToEnd.Tests.Sites;

/// <summary>Services and containers often run as a user who has neither a passwd entry nor a home folder.</summary>
[Trait(Group, Slow)]
public sealed class HomeFolderTests : IDisposable
{
    /// <summary>In a namespace of its own, the nameless user keeps the right to read this build.</summary>
    private static readonly string[] AsNameless = ["--user", "--map-user=61234", "--map-group=61234", "env", "--unset=HOME"];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task A_coordinator_its_status_and_a_worker_need_no_home_folder()
    {
        if ((await Start("true").EndAsync()).ExitCode != 0)
        {
            Programs.SkipUnlessInCi("user namespaces");
        }

        (await Start("mkdir", "--mode=500", "read-only").EndAsync()).Expect(0);
        var coordinator =
            Start(Tool.Executable, "run", "small.toml", "--out", "out", "--listen", "127.0.0.1:0", "--workers", "0");
        await coordinator.SaysAsync("Starting");

        foreach (var home in new[] { "", _here.Files["missing"], _here.Files["read-only"] })
        {
            var status = await Start($"HOME={home}", Tool.Executable, "status", "out/access.json").EndAsync();
            Assert.Contains("running", status.Expect(0).Output);
        }

        (await Start(Tool.Executable, "worker", "out/access.json", "--workers", "1").EndAsync()).Expect(0);
        (await coordinator.EndAsync()).Expect(0);
    }

    private Tool Start(params string[] command) => _here.StartProgram(Programs.Require("unshare"), [.. AsNameless, .. command]);
}

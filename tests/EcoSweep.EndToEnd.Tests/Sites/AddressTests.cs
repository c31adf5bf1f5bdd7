namespace EcoSweep.EndToEnd.Tests.Sites;

/// <summary>A worker that has passed the handshake either joins, or ends and says why.</summary>
[Trait(Group, Slow)]
public sealed class AddressTests : IDisposable
{
    private readonly Workspace _here = new();
    private readonly string _port = Workspace.FreeAddress().Split(':')[1];

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("::1", "::1")]
    [InlineData("127.0.0.1", "127.0.0.2 127.0.0.1 127.0.0.3")]
    public async Task A_name_with_only_IPv6_or_with_dead_addresses_works(string listening, string addresses)
    {
        Assert.SkipWhen(listening == "::1" && !HasIPv6Loopback(), "needs IPv6 on loopback");
        await _here.ImitateAsync("IMITATED_ADDRESSES", listening);
        var coordinator = _here.Start("run", "small.toml", "--out", "out", "--listen", $"node.test:{_port}", "--workers", "0");
        await coordinator.SaysAsync("Starting");
        await _here.ImitateAsync("IMITATED_ADDRESSES", addresses);

        Assert.Equal("running", await _here.StateAsync("out/access.json"));
        await _here.SucceedAsync("worker", "out/access.json", "--workers", "1");

        (await coordinator.EndAsync()).Expect(0);
    }

    [Fact]
    public async Task Another_spelling_of_the_host_ends_the_worker_with_the_cause()
    {
        var coordinator = _here.Start("run", "small.toml", "--out", "out", "--listen", $"127.0.0.1:{_port}", "--workers", "0");
        await coordinator.SaysAsync("Starting");
        _here.Files.Write("access", File.ReadAllText(_here.Files["out/access.json"]).Replace("127.0.0.1:", "localhost:"));
        _here.Files.Write("hasty.conf", "ecosweep { coordinator-timeout = 2s, worker-patience = 3s }");

        var ending = (await _here.RunAsync("worker", "access", "--config", "hasty.conf")).Expect(1);

        Assert.Matches(
            "Giving up. The coordinator at localhost:.* must spell host and port as the coordinator's own", ending.Errors);
    }

    [Fact]
    public async Task The_systemd_unit_starts_a_worker_with_what_systemd_249_provides()
    {
        var unit = File.ReadAllLines(Repository.File("cluster-config/systemd/ecosweep-worker.service"));
        var command = unit.Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal)).Split('=', 2)[1];
        var coordinator = _here.Start("run", "small.toml", "--out", "out", "--listen", $"127.0.0.1:{_port}", "--workers", "0");
        await coordinator.SaysAsync("Starting");
        _here.Environment["CREDENTIALS_DIRECTORY"] = _here.Files["out"];

        // A shell expands the variable as systemd does, and leaves any specifier such as %d to fail.
        var worker = _here.StartProgram("sh", "-c", "exec " + command.Replace("/usr/local/bin/ecosweep", $"'{Tool.Executable}'"));

        (await worker.EndAsync()).Expect(0);
        (await coordinator.EndAsync()).Expect(0);
    }

    private static bool HasIPv6Loopback() => System.Net.NetworkInformation.NetworkInterface.GetAllNetworkInterfaces()
        .Any(card => card.GetIPProperties().UnicastAddresses.Any(own => own.Address.Equals(System.Net.IPAddress.IPv6Loopback)));
}

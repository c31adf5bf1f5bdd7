using System.Text.Json;

namespace EcoSweep.EndToEnd.Tests.Faults;

/// <summary>
/// Hosts in network namespaces of their own, around one bridge, numbered from 1. It needs root and iproute2; the test is
/// skipped without them, except in CI.
/// </summary>
internal sealed class NamespaceNetwork : IAsyncDisposable
{
    private readonly string _prefix = $"ecosweep-{Guid.NewGuid().ToString("N")[..8]}-";
    private readonly List<string> _namespaces = [];
    private readonly Workspace _programs = new();

    private string Hub => _prefix + "hub";

    public static string AddressOf(int host) => $"10.77.0.{host}:7400";

    public static async Task<NamespaceNetwork> CreateAsync(int hosts)
    {
        var network = new NamespaceNetwork();
        if ((await RunAsync($"netns add {network.Hub}")).ExitCode != 0)
        {
            Programs.SkipUnlessInCi("network namespaces");
        }

        network._namespaces.Add(network.Hub);
        await IpAsync($"-n {network.Hub} link add switch up type bridge");
        for (var host = 1; host <= hosts; host++)
        {
            await network.AddHostAsync(host);
        }

        return network;
    }

    /// <summary>The words to put before a command so that it runs on that host.</summary>
    public string[] On(int host) => ["ip", "netns", "exec", _prefix + host];

    /// <summary>Packets vanish, with no error to either side.</summary>
    public Task CutOffAsync(int host) => IpAsync($"-n {Hub} link set port{host} nomaster");

    public Task HealAsync(int host) => IpAsync($"-n {Hub} link set port{host} master switch");

    /// <summary>Limits a host's link to a rate such as 10mbit, in each direction.</summary>
    public async Task ThrottleAsync(int host, string rate)
    {
        foreach (var (name, device) in Ends(host))
        {
            await IpAsync($"netns exec {name} tc qdisc replace dev {device} root tbf rate {rate} burst 128kb latency 400ms");
        }
    }

    /// <summary>What a throttled link has carried in both directions, with every header and repeat.</summary>
    public async Task<long> BytesCarriedAsync(int host)
    {
        var total = 0L;
        foreach (var (name, device) in Ends(host))
        {
            var statistics = (await RunAsync($"netns exec {name} tc -s -j qdisc show dev {device}")).Expect(0).Output;
            total += JsonElement.Parse(statistics)[0].GetProperty("bytes").GetInt64();
        }

        return total;
    }

    /// <summary>Leads a host's link through wirefilter, which delays and loses packets in both directions.</summary>
    public async Task ImpairAsync(int host, int delayMilliseconds, int lossPercent)
    {
        var (vdeSwitch, wirefilter) = (Programs.Require("vde_switch"), Programs.Require("wirefilter"));
        await IpAsync($"-n {Hub} link add side up type bridge");
        await IpAsync($"-n {Hub} link set port{host} master side");
        foreach (var (tap, bridge) in new[] { ("near", "side"), ("far", "switch") })
        {
            await IpAsync($"-n {Hub} tuntap add {tap} mode tap");
            await IpAsync($"-n {Hub} link set {tap} master {bridge} up");
        }

        var sockets = _programs.Files["vde"];
        await _programs.StartProgram("ip", "netns", "exec", Hub, vdeSwitch, "--hub", "--tap", "near", "--sock", sockets)
            .UntilAsync(() => Path.Exists(Path.Combine(sockets, "ctl")));
        string[] impairments = ["-d", $"{delayMilliseconds}", "-l", $"{lossPercent}"];
        _programs.StartProgram("ip", ["netns", "exec", Hub, wirefilter, "-v", $"{sockets}:tap://far", .. impairments]);
    }

    public async ValueTask DisposeAsync()
    {
        _programs.Dispose();
        foreach (var name in _namespaces)
        {
            await IpAsync($"netns delete {name}");
        }
    }

    private static async Task IpAsync(string arguments) => (await RunAsync(arguments)).Expect(0);

    private static async Task<Ending> RunAsync(string arguments)
    {
        using var ip = new Tool(Programs.Require("ip"), Repository.Root, arguments.Split(' '));
        return await ip.EndAsync();
    }

    private (string Namespace, string Device)[] Ends(int host) => [(Hub, $"port{host}"), (_prefix + host, "eth0")];

    private async Task AddHostAsync(int host)
    {
        var name = _prefix + host;
        await IpAsync($"netns add {name}");
        _namespaces.Add(name);
        await IpAsync($"-n {Hub} link add port{host} master switch up type veth peer name eth0 netns {name}");
        await IpAsync($"-n {name} address add 10.77.0.{host}/24 dev eth0");
        await IpAsync($"-n {name} link set eth0 up");
        await IpAsync($"-n {name} link set lo up");
    }
}

namespace EcoSweep.EndToEnd.Tests.Faults;

/// <summary>
/// Hosts in network namespaces of their own, around one bridge, numbered from 1. It needs root and iproute2; the test is
/// skipped without them, except in CI.
/// </summary>
internal sealed class NamespaceNetwork : IAsyncDisposable
{
    private readonly string _prefix = $"ecosweep-{Guid.NewGuid().ToString("N")[..8]}-";
    private readonly List<string> _namespaces = [];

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

    public async ValueTask DisposeAsync()
    {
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

using System.Text.Json;
using static EcoSweep.EndToEnd.Tests.Faults.TestCluster;

namespace EcoSweep.EndToEnd.Tests.Faults;

/// <summary>
/// Behind a slow link, with the real timeouts, nobody is given up, little is sent but what is needed, and the tables are a local
/// run's. The coordinator is host 1, and all workers share its link.
/// </summary>
[Trait(Group, Slow)]
public sealed class SlowLinkTests : IDisposable
{
    private const double Megabyte = 1e6;
    private const double MostOverhead = 1.3;

    private readonly Workspace _here = new();
    private Tool _coordinator;
    private Tool[] _workers;

    public SlowLinkTests() => _here.Files.CopyFrom(Repository.Case("slow-link"));

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Results_of_16_MB_cross_10_Mbit_and_progress_names_the_limit()
    {
        await using var network = await StartAsync(workers: 1, "10mbit");

        await _coordinator.SaysAsync("limited by the network");
        List<JsonElement> limited = [];
        await _coordinator.UntilAsync(async () =>
        {
            var nodes = (await _here.StatusAsync()).GetProperty("nodes").EnumerateArray();
            limited = [.. nodes.Where(node => node.GetProperty("limited_by_link").GetBoolean())];
            return limited.Count > 0;
        });

        Assert.InRange(Assert.Single(limited).GetProperty("bytes_per_second").GetDouble(), 1, 1.1 * 10 * Megabyte / 8);
        await AssertFinishesAsync(network, neededMegabytes: 48);
    }

    [Fact]
    public async Task A_matrix_of_8_MB_that_twelve_cells_share_travels_once()
    {
        var random = new Random(1);
        string Row(int _) => string.Join(',', Enumerable.Range(0, 1000).Select(_ => random.Next(1, 100)));
        _here.Files.Write("a.csv", string.Join('\n', Enumerable.Range(0, 1000).Select(Row)));
        _here.Files.Write("m.model", """
            set s: i, j
            parameter A[i, j] = 0
            parameter c = 1
            density N = 0.1
            dN/dt = N * (1 - c * sum(i, j, A[i, j]) * N)
            """);
        _here.Files.Write("c.toml", """
            model = "m.model"
            parameters = { A = { file = "a.csv" }, end_time = 0.01 }
            factors = { c = { from = 1e-6, to = 12e-6, count = 12 } }
            """);

        await using var network = await StartAsync(workers: 1, "20mbit");

        await AssertFinishesAsync(network, neededMegabytes: 8);
    }

    [Fact]
    public async Task Four_workers_with_results_of_8_MB_share_20_Mbit()
    {
        SetResults(count: 8, megabytes: 8);

        await using var network = await StartAsync(workers: 4, "20mbit");

        await AssertFinishesAsync(network, neededMegabytes: 64);
    }

    [Fact]
    public async Task A_link_with_200_ms_of_delay_and_2_percent_loss_is_enough()
    {
        SetResults(count: 2, megabytes: 0.4);

        await using var network = await StartAsync(workers: 1, "100mbit", isImpaired: true);

        await AssertFinishesAsync(network, neededMegabytes: 0.8);
    }

    /// <summary>What was under way then takes longer to arrive than any timeout, and heartbeats wait behind it.</summary>
    [Fact]
    public async Task A_link_that_suddenly_slows_gets_nobody_expelled()
    {
        SetResults(count: 1, megabytes: 16);
        await using var network = await StartAsync(workers: 1, "20mbit");
        await _coordinator.UntilAsync(async () => await network.BytesCarriedAsync(1) > 4 * Megabyte);

        await network.ThrottleAsync(1, "500kbit");
        await Task.Delay(TimeSpan.FromSeconds(20), TestContext.Current.CancellationToken);
        Assert.Equal(0, _here.Recorded());
        await network.ThrottleAsync(1, "100mbit");

        await AssertFinishesAsync(network, neededMegabytes: 16);
    }

    [Fact]
    public async Task A_worker_that_is_told_to_go_finishes_a_transfer_that_makes_progress()
    {
        SetResults(count: 1, megabytes: 4);
        await using var network = await StartAsync(workers: 1, "4mbit");
        await _coordinator.UntilAsync(async () => await network.BytesCarriedAsync(1) > 0.2 * Megabyte);

        _workers[0].Signal("TERM");

        await _workers[0].EndAsync();
        Assert.Equal(1, _here.Recorded());
    }

    /// <summary>Each run records 200 states at most, of eight bytes for each species.</summary>
    private void SetResults(int count, double megabytes) => _here.Files.Write("c.toml", File.ReadAllText(_here.Files["c.toml"])
        .Replace("replicates = 3", $"replicates = {count}")
        .Replace("s = 10000", $"s = {(int)(megabytes * Megabyte / (8 * 200))}"));

    private async Task<NamespaceNetwork> StartAsync(int workers, string rate, bool isImpaired = false)
    {
        var network = await NamespaceNetwork.CreateAsync(hosts: 2);
        await network.ThrottleAsync(1, rate);
        if (isImpaired)
        {
            await network.ImpairAsync(2, delayMilliseconds: 200, lossPercent: 2);
        }

        string[] run = ["run", "c.toml", "--out", "out", "--workers", "0", "--listen", NamespaceNetwork.AddressOf(1)];
        _coordinator = _here.StartWith([], [.. network.On(1), Tool.Executable, .. run]);
        await _coordinator.SaysAsync("Listening");
        string[] work = [.. network.On(2), Tool.Executable, "worker", "out/access.json", "--workers", "1"];
        _workers = [.. Enumerable.Range(0, workers).Select(_ => _here.StartWith([], work))];
        return network;
    }

    private async Task AssertFinishesAsync(NamespaceNetwork network, double neededMegabytes)
    {
        await AllSucceedAsync([_coordinator, .. _workers]);

        var carried = await network.BytesCarriedAsync(1) / Megabyte;
        TestContext.Current.TestOutputHelper.WriteLine($"Carried {carried} MB.\n{_coordinator.Errors}");
        Assert.InRange(carried, 0.95 * neededMegabytes, MostOverhead * neededMegabytes);
        Assert.All([_coordinator, .. _workers], node => Assert.DoesNotMatch("Lost|is back", node.Errors));
        await _here.SucceedAsync("run", "c.toml", "--out", "local");
        Assert.Equal(_here.Tables("local"), _here.Tables("out"));
    }
}

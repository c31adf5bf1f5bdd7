using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json.Nodes;
using EcoSweep.Campaigns;
using EcoSweep.Contracts;
using EcoSweep.Reports.Live;
using EcoSweep.Reports.Tests.Reporting;

namespace EcoSweep.Reports.Tests.Live;

public sealed class DashboardTests : IClassFixture<Browser>, IDisposable
{
    private static readonly Campaign Ponds = Pond.Campaign(ReportTests.Hostile);

    private readonly Browser _browser;
    private readonly Dashboard _dashboard;
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private volatile int _done;

    public DashboardTests(Browser browser)
    {
        _browser = browser;
        _dashboard = Open(0);
        _dashboard.Source = _ => Task.FromResult(Progress(_done));
        _client.BaseAddress = _dashboard.Address;
    }

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _client.Dispose();
        _dashboard.Dispose();
    }

    [Theory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task The_page_fills_in_as_results_arrive_and_says_when_the_campaign_is_gone(int width)
    {
        await using var tab = await _browser.OpenAsync(_dashboard.Address, width);
        await tab.ShowsAsync("No run has finished yet.");

        _done = 6;
        await tab.ShowsAsync("From 6 runs.");
        await tab.ShowsAsync("6\nof 120 runs");
        Assert.Single(await tab.TextsAsync(".cells [title$=': 2 of 4']"));
        Assert.Contains("No results yet", await tab.TextsAsync("svg text"));
        Assert.Superset(new HashSet<string> { "<b>node</b> \"1\"", "<img src=x>" }, (await tab.TextsAsync("td")).ToHashSet());
        Assert.Empty(await tab.TextsAsync("img, i, b:not(.tile > b)"));
        Assert.Empty(await tab.LayoutFaultsAsync());
        Assert.Empty(tab.Complaints);
        Assert.All(tab.Requests, address => Assert.StartsWith(_dashboard.Address.AbsoluteUri, address));

        _dashboard.Dispose();
        await tab.ShowsAsync("no longer answers");
        Assert.NotEmpty(await tab.TextsAsync("figure"));
    }

    [Fact]
    public async Task Progress_is_served_as_JSON_with_each_cell()
    {
        _done = 6;
        var json = JsonNode.Parse(await _client.GetStringAsync("progress.json", Cancel));

        Assert.Equal(6, (int)json["done"]);
        Assert.Equal([4, 2, 0], json["cells"].AsArray().Take(3).Select(cell => (int)cell["done"]));
        Assert.Equal("ending = Equilibrium, depth = -1.5, site = =1+1", (string)json["cells"][1]["name"]);
    }

    [Fact]
    public async Task Metrics_are_in_the_text_format_of_Prometheus()
    {
        _done = 6;
        var lines = (await _client.GetStringAsync("metrics", Cancel)).TrimEnd().Split('\n');

        Assert.Contains("""ecosweep_runs_finished{campaign="<i>ponds & \"more\"",status="equilibrium"} 6""", lines);
        Assert.All(lines, line =>
            Assert.Matches("""^(# HELP \w+ .+|# TYPE \w+ gauge|\w+\{(\w+="([^"\\]|\\.)*",?)+\} [0-9.]+)$""", line));
    }

    [Theory]
    [InlineData("other.example")]
    [InlineData("127.0.0.1.other.example")]
    [InlineData("localhost.other.example:8750")]
    public async Task A_request_under_another_name_gets_nothing(string host)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "progress.json") { Headers = { Host = host } };
        using var response = await _client.SendAsync(request, Cancel);

        Assert.InRange((int)response.StatusCode, 400, 404);
        Assert.DoesNotContain("cells", await response.Content.ReadAsStringAsync(Cancel));
    }

    [Fact]
    public async Task It_answers_as_localhost_on_any_port_as_through_a_tunnel()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://localhost:{_dashboard.Address.Port}/");
        request.Headers.Host = "localhost:9000";
        using var response = await _client.SendAsync(request, Cancel);

        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
    }

    [Fact]
    public async Task It_is_read_only_serves_no_files_and_listens_on_loopback_alone()
    {
        using var body = new StringContent("x");
        using var post = await _client.PostAsync("progress.json", body, Cancel);
        using var file = await _client.GetAsync("campaign.db", Cancel);
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(end => end.Port == _dashboard.Address.Port).ToList();

        Assert.Equal((HttpStatusCode.MethodNotAllowed, HttpStatusCode.NotFound), (post.StatusCode, file.StatusCode));
        Assert.NotEmpty(listeners);
        Assert.All(listeners, end => Assert.True(IPAddress.IsLoopback(end.Address)));
    }

    [Fact]
    public async Task A_fault_while_answering_ends_only_that_answer()
    {
        _done = 6;
        _dashboard.Source = _ => throw new IOException("The store is away.");
        using var response = await _client.GetAsync("metrics", Cancel);
        _dashboard.Source = _ => Task.FromResult(Progress(6));

        Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
        Assert.Contains("From 6 runs.", await _client.GetStringAsync("/", Cancel));
    }

    [Fact]
    public void A_port_in_use_is_bad_input() =>
        Assert.Contains("Choose another", Assert.Throws<BadInputException>(() => Open(_dashboard.Address.Port)).Message);

    [Fact]
    public void The_cells_of_a_large_design_are_shown_in_stretches()
    {
        var design = Pond.Campaign("replicates = 2\n[factors]\narea = { from = 1, to = 2500, count = 2500 }").Design;

        var cells = CellProgress.Of(design, Progress(0) with { DoneBySeries = [.. Enumerable.Repeat(1, 2500)] });

        Assert.Equal((834, 5000, 2500), (cells.Count, cells.Sum(cell => cell.Runs), cells.Sum(cell => cell.Done)));
        Assert.Equal(new CellProgress("area = 2500", 1, 2, 1), cells[^1]);
    }

    [Fact]
    public void Of_many_cells_those_furthest_behind_are_listed()
    {
        List<CellProgress> cells = [.. Enumerable.Range(0, 20).Select(at => new CellProgress($"cell {at}.", 1, 20, 20 - at))];

        var listed = LivePage.ProgressPart(Progress(0), cells).ToString().Split("Furthest behind")[1];

        Assert.Equal(cells[^12..], cells.FindAll(cell => listed.Contains(cell.Name)));
    }

    private static Progress Progress(int done) => new(Ponds.Name, 120, [done, 0, 0, 0, 0])
    {
        RunsPerSecond = 2.5,
        TimeLeft = TimeSpan.FromHours(30),
        Nodes = [new NodeProgress("<b>node</b> \"1\"", "up", 2, done, 2.5)],
        DoneBySeries = [.. Enumerable.Range(0, 30).Select(cell => Math.Clamp(done - (4 * cell), 0, 4))],
        RecentFailures = [new RunFailure(DateTimeOffset.UnixEpoch, "r1", "node", "<img src=x>")],
    };

    private Dashboard Open(int port) =>
        new(port, Ponds, () => Pond.Journal(Ponds, _done), progress => new JsonObject { ["done"] = progress.Done });
}

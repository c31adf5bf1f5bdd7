using System.Net;
using System.Text.Json.Nodes;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Work;

namespace EcoSweep.Reports.Live;

/// <summary>Serves the live page of a running campaign, its progress as JSON, and Prometheus metrics.</summary>
internal sealed class Dashboard : IDisposable
{
    public const int UsualPort = 8750;

    private readonly Campaign campaign;
    private readonly LoopbackServer server;
    private readonly LiveFigures figures;
    private readonly Func<Progress, JsonObject> toJson;

    /// <summary>Without a port it takes the usual one, or any free one if that is in use. Port 0 is any free one.</summary>
    /// <exception cref="BadInputException">The port that was asked for cannot be opened.</exception>
    public Dashboard(int? port, Campaign campaign, Func<IJournalReader> openJournal, Func<Progress, JsonObject> toJson)
    {
        (this.campaign, this.toJson, figures) = (campaign, toJson, new LiveFigures(campaign, openJournal));
        try
        {
            server = new LoopbackServer(port ?? UsualPort, AnswerAsync);
        }
        catch (HttpListenerException error)
        {
            server = port is null ? new LoopbackServer(0, AnswerAsync) : throw new BadInputException(
                $"--dashboard cannot open port {port}: {error.Message.TrimEnd('.')}. Choose another, or leave the number out.");
        }
    }

    public Uri Address => server.Address;

    /// <summary>Gives the progress, with the counts by cell if asked, or null while there is none.</summary>
    public Func<bool, Task<Progress?>> Source { get; set; } = _ => Task.FromResult<Progress?>(null);

    public void Dispose() => server.Dispose();

    private async Task<Reply> AnswerAsync(string path) => path switch
    {
        "/" => Markup(LivePage.Shell(campaign.Name)),
        "/live.js" => new Reply("text/javascript", Resources.Text("live.js")),
        "/parts/progress" =>
            await WithProgressAsync(byCell: true, progress => Markup(LivePage.Of(progress, Cells(progress)).Markup), Waiting),
        "/parts/figures" =>
            await WithProgressAsync(byCell: false, progress => Markup(figures.For(progress.Done).Markup), Waiting),
        "/progress.json" => await WithProgressAsync(byCell: true, Json, Unavailable),
        "/metrics" =>
            await WithProgressAsync(byCell: false, progress => new Reply(Metrics.ContentType, Metrics.Of(progress)), Unavailable),
        _ => Reply.Refusal(HttpStatusCode.NotFound, "There are /, /progress.json and /metrics."),
    };

    private static Reply Waiting => Markup(Pages.Parts.Note("Starting…").Markup);

    private static Reply Unavailable => Reply.Refusal(HttpStatusCode.ServiceUnavailable, "The campaign is starting.");

    private static Reply Markup(string markup) => new("text/html", markup);

    private async Task<Reply> WithProgressAsync(bool byCell, Func<Progress, Reply> reply, Reply otherwise) =>
        await Source(byCell) is { } progress ? reply(progress) : otherwise;

    private Reply Json(Progress progress)
    {
        var json = toJson(progress);
        json["cells"] = new JsonArray(
        [
            .. Cells(progress).Select(cell =>
                new JsonObject { ["name"] = cell.Name, ["cells"] = cell.Cells, ["runs"] = cell.Runs, ["done"] = cell.Done }),
        ]);
        return new Reply("application/json", json.ToJsonString());
    }

    private List<CellProgress> Cells(Progress progress) => CellProgress.Of(campaign.Design, progress);
}

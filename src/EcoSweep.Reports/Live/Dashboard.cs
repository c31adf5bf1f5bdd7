using System.Net;
using System.Text.Json.Nodes;
using EcoSweep.Campaigns;
using EcoSweep.Contracts;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Live;

/// <summary>Serves the live page of a running campaign, its progress as JSON, and Prometheus metrics.</summary>
internal sealed class Dashboard : IDisposable
{
    public const int UsualPort = 8750;

    private const int MostRunsAtOnce = 20_000;

    private static readonly Reply Starting = Reply.Refusal(HttpStatusCode.ServiceUnavailable, "The campaign is starting.");

    private readonly Campaign _campaign;
    private readonly LoopbackServer _server;
    private readonly LiveFigures _figures;
    private readonly Func<Progress, JsonObject> _toJson;

    /// <summary>Without a port it takes the usual one, or any free one if that is in use. Port 0 is any free one.</summary>
    /// <exception cref="BadInputException">The port that was asked for cannot be opened.</exception>
    public Dashboard(int? port, Campaign campaign, Func<IJournalReader> openJournal, Func<Progress, JsonObject> toJson)
    {
        (_campaign, _toJson, _figures) = (campaign, toJson, new LiveFigures(campaign, openJournal));
        try
        {
            _server = new LoopbackServer(port ?? UsualPort, AnswerAsync);
        }
        catch (HttpListenerException error)
        {
            _server = port is null ? new LoopbackServer(0, AnswerAsync) : throw new BadInputException(
                $"--dashboard cannot open port {port}: {error.Message.TrimEnd('.')}. Choose another, or leave the number out.");
        }
    }

    public Uri Address => _server.Address;

    /// <summary>Gives the progress, with the counts by cell if asked, or null while there is none.</summary>
    public Func<bool, Task<Progress?>> Source { get; set; } = _ => Task.FromResult<Progress?>(null);

    public void Dispose() => _server.Dispose();

    private static Reply Markup(string markup) => new("text/html", markup);

    private async Task<Reply> AnswerAsync(string path) => path switch
    {
        "/" => Page(await Source(true)),
        "/live.js" => new Reply("text/javascript", Resources.Text("live.js")),
        "/parts/progress" => Markup(ProgressPart(await Source(true)).Markup),
        "/parts/figures" => Markup(_figures.For((await Source(false))?.Done ?? 0).Markup),
        "/progress.json" => await Source(true) is { } progress ? Json(progress) : Starting,
        "/metrics" => await Source(false) is { } progress ? new Reply(Metrics.ContentType, Metrics.Of(progress)) : Starting,
        _ => Reply.Refusal(HttpStatusCode.NotFound, "There are /, /progress.json and /metrics."),
    };

    /// <summary>It arrives filled in, unless the figures would keep it waiting.</summary>
    private Reply Page(Progress? progress)
    {
        var done = progress?.Done ?? 0;
        var isQuick = Math.Max(done, _campaign.Design.CellCount) <= MostRunsAtOnce;
        return Markup(LivePage.Of(_campaign.Name, ProgressPart(progress), isQuick ? _figures.For(done) : Parts.Note("Drawing…")));
    }

    private Html ProgressPart(Progress? progress) =>
        progress is null ? Parts.Note("Starting…") : LivePage.ProgressPart(progress, Cells(progress));

    private Reply Json(Progress progress)
    {
        var json = _toJson(progress);
        json["cells"] = new JsonArray(
        [
            .. Cells(progress).Select(cell =>
                new JsonObject { ["name"] = cell.Name, ["cells"] = cell.Cells, ["runs"] = cell.Runs, ["done"] = cell.Done }),
        ]);
        return new Reply("application/json", json.ToJsonString());
    }

    private List<CellProgress> Cells(Progress progress) => CellProgress.Of(_campaign.Design, progress);
}

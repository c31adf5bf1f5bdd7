using System.Globalization;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;
using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Pages;

/// <summary>What the report, the page of one run and the live page have in common.</summary>
internal static class Parts
{
    /// <summary>For a page that is a file: it runs no script and loads nothing.</summary>
    public static Html Offline => new("""
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        """);

    public static string Page(string title, Html head, Html body) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        {head}
        <title>{title}</title>
        <link rel="icon" href="data:,">
        <style>{new Html(Resources.Text("page.css"))}</style>
        </head>
        <body><main>
        <h1>{title}</h1>
        {body}
        </main></body>
        </html>

        """).Markup;

    /// <summary>The links are those to its files, if it has any.</summary>
    public static Html Figure(Chart chart, string svg, Html links)
    {
        var layout = ChartLayout.Of(chart);
        var remark = layout.IsReduced ? " Its lettering is smaller than 7 points, so that all of it fits its size." : "";
        return Html.Of($"""
            <figure><div class="scroll" style="--width: {layout.Sheet.Width:0}px">{new Html(svg)}</div>
            <figcaption>{chart.Caption}{remark} {links}</figcaption></figure>
            """);
    }

    public static Html Tile(string label, string value, bool standsOut = false) =>
        Html.Of($"""<div class="tile{(standsOut ? " unsettled" : "")}"><b>{value}</b>{label}</div>""");

    public static Html StatusTiles(IReadOnlyList<long> byStatus, bool isEndTimeMeant = false)
    {
        var tiles = Enum.GetValues<RunStatus>().Zip(byStatus, (status, count) =>
            Tile(status.Name(), Numbers.Grouped(count), count > 0 && StandsOut(status)));
        return Html.Of($"""<div class="tiles">{tiles}</div>""");

        bool StandsOut(RunStatus status) =>
            status is RunStatus.StepLimit or RunStatus.Failed || (status == RunStatus.EndTime && !isEndTimeMeant);
    }

    public static bool NeedsALook(CampaignResults results, RunRow run) =>
        run.Status == RunStatus.Failed || results.IsUnsettled(run);

    public static Html Warning(string text) => Html.Of($"""<p class="warning">{text}</p>""");

    public static Html Note(string text) => Html.Of($"""<p class="muted">{text}</p>""");

    public static Html Facts(IEnumerable<(string Term, string Value)> facts) =>
        Html.Of($"<dl>{facts.Select(fact => Html.Of($"<dt>{fact.Term}</dt><dd>{fact.Value}</dd>"))}</dl>");

    public static string Moment(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);

    /// <summary>Cuts text that a user made very long, so that pages stay small.</summary>
    public static string Shortened(string text, int length = 200) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "…";
}

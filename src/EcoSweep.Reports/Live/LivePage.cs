using System.Globalization;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Live;

/// <summary>The live page, and the part of it that shows progress. Its script asks for each part again and again.</summary>
internal static class LivePage
{
    private const int MostCellsListed = 12;

    private static Html Script => new("""<script defer src="live.js"></script>""");

    public static string Of(string campaign, Html progress, Html figures) => Parts.Page(campaign, Script, Html.Of($"""
        <nav><a href="progress.json">Progress as JSON</a><a href="metrics">Prometheus metrics</a></nav>
        <p class="warning" id="gone" hidden>ecosweep no longer answers: the campaign has finished or was stopped, and this is the
        last that was seen of it. <code>ecosweep report</code> draws all the results.</p>
        <div id="progress" data-source="parts/progress" data-every="1000">{progress}</div>
        <h2>Figures so far</h2>
        <div id="figures" data-source="parts/figures" data-every="3000">{figures}</div>
        """));

    public static Html ProgressPart(Progress progress, List<CellProgress> cells)
    {
        var nodes = new HtmlTable<NodeProgress>()
            .Text("Node", node => node.Name)
            .Text("State", node => node.ShownState)
            .Number("Workers", node => Numbers.Grouped(node.Workers))
            .Number("Runs done", node => Numbers.Grouped(node.Done))
            .Number("Runs a second", node => Rounded.Text(node.RunsPerSecond, digits: 3));
        var failures = new HtmlTable<RunFailure>()
            .Text("When", failure => Parts.Moment(failure.When))
            .Prose("Run", failure => failure.Run)
            .Text("Node", failure => failure.Node)
            .Prose("Message", failure => failure.Message);
        return Html.Of($"""
            {Bar(progress.DoneWithChecks, progress.TotalWithChecks)}
            <div class="tiles">
            {Parts.Tile($"of {Numbers.Counted(progress.Total, "run")}", Numbers.Grouped(progress.Done))}
            {CheckTile(progress.Checks)}{Parts.Tile("runs a second", Rounded.Text(progress.RunsPerSecond, digits: 3))}
            {Parts.Tile("elapsed", Clock(progress.Elapsed))}
            {Parts.Tile("left", progress.TimeLeft is { } left ? Clock(left) : "–")}
            </div>
            {Parts.StatusTiles(progress.ByStatus)}
            <h2>Cells</h2>
            {Cells(cells)}
            <h2>Nodes</h2>
            {LinkNote(progress)}
            {(progress.Nodes.Count > 0 ? nodes.Of(progress.Nodes) : Parts.Note("No worker has joined yet."))}
            <h2>Recent failures</h2>
            {(progress.RecentFailures.Count > 0 ? failures.Of(progress.RecentFailures) : Parts.Note("None."))}
            """);
    }

    private static Html LinkNote(Progress progress) => progress.LinkLimit is { } bytesPerSecond
        ? Parts.Note($"The network is the limit: results and arrays travel at {Numbers.BitRate(bytesPerSecond)}.")
        : Html.Empty;

    private static Html Cells(List<CellProgress> cells)
    {
        if (cells.Count == 0)
        {
            return Parts.Note("Not known yet.");
        }

        var table = new HtmlTable<CellProgress>()
            .Markup("Progress", cell => Bar(cell.Done, cell.Runs))
            .Number("Runs", Fraction)
            .Prose("Cell", Name);
        if (cells.Count <= MostCellsListed)
        {
            return table.Of(cells);
        }

        var behind = cells.Where(cell => cell.Done < cell.Runs).OrderBy(cell => (double)cell.Done / cell.Runs)
            .Take(MostCellsListed).ToList();
        return Html.Of($"""
            <div class="cells">{cells.Select(Square)}</div>
            {Parts.Note($"Each square is {Numbers.Counted(cells[0].Cells, "cell")}, in design order. Point at one for its name.")}
            {(behind.Count > 0 ? Html.Of($"{Parts.Note("Furthest behind:")}{table.Of(behind)}") : Html.Empty)}
            """);
    }

    private static Html Square(CellProgress cell) => Html.Of($"""
        <span style="--done: {100 * cell.Done / cell.Runs}%" title="{Parts.Shortened(Name(cell))}: {Fraction(cell)}"></span>
        """);

    private static string Name(CellProgress cell) =>
        cell.Cells > 1 ? $"{Numbers.Grouped(cell.Cells)} cells from {cell.Name}" : cell.Name == "" ? "all runs" : cell.Name;

    private static Html CheckTile(CheckCount checks) =>
        checks.Total == 0 ? Html.Empty : Parts.Tile($"of {Numbers.Counted(checks.Total, "check")}", Numbers.Grouped(checks.Done));

    private static string Fraction(CellProgress cell) => $"{Numbers.Grouped(cell.Done)} of {Numbers.Grouped(cell.Runs)}";

    private static Html Bar(long done, long total) => Html.Of($"""<progress value="{done:0}" max="{total:0}"></progress>""");

    private static string Clock(TimeSpan time) =>
        string.Create(CultureInfo.InvariantCulture, $"{(long)time.TotalHours}:{time:mm\\:ss}");
}

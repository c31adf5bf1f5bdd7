using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Reporting;

/// <summary>What <c>verify</c> found, and the cells in doubt.</summary>
internal static class CheckSection
{
    private const int MostListed = 50;

    public static Html Of(CampaignResults results)
    {
        if (!results.Design.HasChecks)
        {
            return Html.Empty;
        }

        var doubts = new Doubts(results);
        if (doubts.Cells.Count == 0)
        {
            return Html.Of($"<p>{doubts.Headline}</p>");
        }

        var table = new HtmlTable<DoubtfulCell>()
            .Prose("cell", cell => cell.Name)
            .Number("checked", cell => Numbers.Grouped(cell.Checked))
            .Number("in doubt", cell => Numbers.Grouped(cell.Count))
            .Prose("their checks end", cell => cell.Reasons);
        var extent = doubts.Cells.Count > MostListed
            ? Parts.Note($"These are the worst {MostListed} of {Numbers.Grouped(doubts.Cells.Count)} cells. summary.csv has all.")
            : Html.Empty;
        return Html.Of($"""
            {Parts.Warning(doubts.Headline + " The figures and the summary include them all.")}
            {table.Of(doubts.Cells.Take(MostListed))}
            {extent}
            <p>{doubts.Advice}</p>
            """);
    }
}

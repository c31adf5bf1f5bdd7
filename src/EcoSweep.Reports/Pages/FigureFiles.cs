using System.Text;
using EcoSweep.Files;
using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Pages;

/// <summary>Writes figures as SVG and PNG, and gives the markup that shows each in a page.</summary>
/// <param name="files">The group that they belong to.</param>
/// <param name="directory">Their place within the results folder.</param>
/// <param name="link">The way from the page to that place.</param>
/// <param name="budget">The bytes of SVG that the page may hold. Figures past it are only linked.</param>
internal sealed class FigureFiles(StagedFiles files, string directory, string link, int budget = FigureFiles.UsualBudget)
{
    public const int UsualBudget = 7_000_000;

    public Html Add(Chart chart)
    {
        var svg = chart.ToSvg();
        var bytes = Encoding.UTF8.GetBytes(svg);
        files.Add($"{directory}/{chart.Name}.svg", stream => stream.Write(bytes));
        files.Add($"{directory}/{chart.Name}.png", stream => stream.Write(chart.ToPng()));
        if (bytes.Length > budget)
        {
            return Html.Of(
                $"<p>{chart.Title}: left out to keep this page small. Open it as {Parts.FileLinks(link + chart.Name)}.</p>");
        }

        budget -= bytes.Length;
        return Parts.Figure(chart, svg, link + chart.Name);
    }
}

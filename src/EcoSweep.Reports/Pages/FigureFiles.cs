using System.Text;
using EcoSweep.Files;
using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Pages;

/// <summary>Writes figures as SVG, PNG and perhaps PDF, and gives the markup that shows each in a page.</summary>
/// <param name="files">The group that they belong to.</param>
/// <param name="directory">Their place within the results folder.</param>
/// <param name="link">The way from the page to that place.</param>
/// <param name="budget">The bytes of SVG that the page may hold. Figures past it are only linked.</param>
internal sealed class FigureFiles(StagedFiles files, string directory, string link, int budget = FigureFiles.UsualBudget)
{
    public const int UsualBudget = 7_000_000;

    public bool WritesPdf { get; init; }

    public Html Add(Chart chart)
    {
        var svg = chart.ToSvg();
        var bytes = Encoding.UTF8.GetBytes(svg);
        files.Add($"{directory}/{chart.Name}.svg", stream => stream.Write(bytes));
        files.Add($"{directory}/{chart.Name}.png", stream => stream.Write(chart.ToPng()));
        var stem = link + chart.Name;
        var links = Html.Of($"""<a href="{stem}.svg">SVG</a> · <a href="{stem}.png">PNG</a>""");
        if (WritesPdf)
        {
            files.Add($"{directory}/{chart.Name}.pdf", stream => stream.Write(chart.ToPdf()));
            links = Html.Of($"""{links} · <a href="{stem}.pdf">PDF</a>""");
        }

        if (bytes.Length > budget)
        {
            return Html.Of($"<p>{chart.Title}: left out to keep this page small. Open it as {links}.</p>");
        }

        budget -= bytes.Length;
        return Parts.Figure(chart, svg, links);
    }
}

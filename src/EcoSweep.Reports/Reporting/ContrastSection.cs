using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Text;
using EcoSweep.Reports.Contrasts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Reporting;

internal static class ContrastSection
{
    private const int MostRows = 2000;

    public static Html Of(List<Contrast> contrasts, Design design, FigureNames names, FigureFiles files)
    {
        var caution = design.IsPaired || contrasts.Count == 0 ? Html.Empty : Parts.Warning(
            "This campaign has paired = false, so a pair shares only its number. The tests hold, but have less power.");
        var pairs = design.Sample is null || contrasts.Count == 0 ? Html.Empty : Parts.Note(
            "Each point of the sample is one pair here, with the mean of its replicates on either side.");
        var each = contrasts.Select(contrast => One(contrast, Math.Max(1, MostRows / contrasts.Count), names, files));
        return Html.Of($"{caution}{pairs}{each}");
    }

    private static Html One(Contrast contrast, int mostRows, FigureNames names, FigureFiles files)
    {
        if (contrast.Differences.All(difference => difference.Pairs == 0))
        {
            return Parts.Note($"{contrast.Title}: no replicate has a value at both levels, with the other factors equal.");
        }

        var table = new HtmlTable<int>();
        foreach (var factor in contrast.Cells.Factors)
        {
            table.Text(factor.Name, row => Parts.Shortened(factor.Display(factor.Level(row)), 60));
        }

        var differences = contrast.Differences;
        table.Number("pairs", row => Numbers.Grouped(differences[row].Pairs))
            .Number("difference", row => Text(differences[row].Mean, 4))
            .Number("95% interval", row => double.IsNaN(differences[row].Low)
                ? "–"
                : $"{Text(differences[row].Low, 3)} to {Text(differences[row].High, 3)}")
            .Number("p", row => Text(differences[row].P, 2))
            .Number("p (Holm)", row => Text(contrast.HolmP[row], 2));
        var chart = ContrastPlot.Chart(names.Unused(FigureNames.OfContrast(contrast.Measure.Name)), contrast);
        var extent = contrast.Cells.Count > mostRows
            ? $"the first {mostRows} cells; contrasts.csv has all"
            : Numbers.Counted(contrast.Cells.Count, "cell");
        return Html.Of($"""
            <h3>{contrast.Title}</h3>
            {(contrast.Warning == "" ? Html.Empty : Parts.Warning(contrast.Warning))}
            <details{new Html(chart is null ? " open" : "")}><summary>Table of {extent}</summary>
            {table.Of(contrast.Cells.Rows.Take(mostRows))}</details>
            {(chart is null ? Html.Empty : files.Add(chart))}
            """);
    }

    private static string Text(double number, int digits) => double.IsNaN(number) ? "–" : Rounded.Text(number, digits);
}

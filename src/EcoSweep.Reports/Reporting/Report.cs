using System.Text;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Files;
using EcoSweep.Reports.Contrasts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Figures;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Reporting;

/// <summary>Writes report.html, which needs no other file, and each of its figures as SVG and PNG.</summary>
internal static class Report
{
    public const string PageName = "report.html";
    public const string FigureFolder = "figures";

    /// <returns>The number of figures.</returns>
    public static int Write(CampaignResults results, string folder, int figureBudget = FigureFiles.UsualBudget)
    {
        using var figureFolder = new StagedFiles(Path.Combine(folder, FigureFolder));
        using var pageFolder = new StagedFiles(folder);
        var (campaign, frames, requests) = (results.Campaign, new ResultFrames(results), Requests.Of(results.Campaign));
        var (set, files) =
            (new FigureSet(campaign, requests.Figures, frames), new FigureFiles(figureFolder, FigureFolder + "/", figureBudget));
        var contrasts = requests.Contrasts.SelectMany(request => Contrast.Of(request, frames.Runs)).ToList();
        List<(string Title, Html Body)> sections =
        [
            ("Design", DesignSection.Of(campaign)),
            ("Runs", StatusSection.Of(results)),
            ("Figures", Html.Of($"{set.Charts.Select(files.Add)}{Undefined(set, results)}")),
            ("Contrasts", ContrastSection.Of(contrasts, campaign.Design.IsPaired, set.Names, files)),
            ("Summary", SummarySection.Of(results)),
            ("Methods", MethodsSection.Of(campaign, contrasts.Count > 0)),
            ("Provenance", ProvenanceSection.Of(results)),
        ];
        sections.RemoveAll(section => section.Body == Html.Empty);

        var size = $"{Numbers.Counted(results.Design.RunCount, "run")} in {Numbers.Counted(results.Design.CellCount, "cell")}";
        var page = Parts.Page(campaign.Name, Parts.Offline, Html.Of($"""
            {Parts.Note(size)}
            <nav>{sections.Select(section => Html.Of($"<a href=\"#{section.Title}\">{section.Title}</a>"))}</nav>
            {(results.IsPartial ? Parts.Warning(Partial(results)) : Html.Empty)}
            {sections.Select(section => Html.Of($"<h2 id=\"{section.Title}\">{section.Title}</h2>{section.Body}"))}
            """));
        pageFolder.Add(PageName, stream => stream.Write(Encoding.UTF8.GetBytes(page)));
        figureFolder.Commit();
        pageFolder.Commit();
        return files.Count;
    }

    public static string Partial(CampaignResults results) =>
        $"This report is partial: {Numbers.Grouped(results.Done)} of {Numbers.Counted(results.Design.RunCount, "run")} are done.";

    private static Html Undefined(FigureSet set, CampaignResults results) => set.Undefined.Count == 0 ? Html.Empty
        : results.Done == 0 ? Parts.Note("No run has finished yet.")
        : Parts.Note($"No run has a value for {string.Join(", ", set.Undefined.Select(measure => measure.Name))}.");
}

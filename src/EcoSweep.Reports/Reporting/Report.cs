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
    public static FolderChanges Write(
        CampaignResults results, FolderWriter writer, int figureBudget = FigureFiles.UsualBudget, bool writesPdf = false) =>
        writer.Write(FileGroup.Report, staged =>
        {
            var figures = new FigureFiles(staged, FileNames.Figures, link: FileNames.Figures + "/", figureBudget)
            {
                WritesPdf = writesPdf,
            };
            staged.Add(FileNames.Report, Page(results, figures));
        });

    public static string Partial(CampaignResults results) => $"This report is partial: {results.Extent} are done.";

    private static string Page(CampaignResults results, FigureFiles files)
    {
        var campaign = results.Campaign;
        var frames = new ResultFrames(results);
        var requests = Requests.Of(campaign);
        var set = new FigureSet(campaign, requests.Figures, frames);
        var contrasts = requests.Contrasts.SelectMany(request => Contrast.Of(request, results)).ToList();
        List<(string Title, Html Body)> sections =
        [
            ("Design", DesignSection.Of(campaign)),
            ("Runs", StatusSection.Of(results)),
            ("Checks", CheckSection.Of(results)),
            ("Figures", Html.Of($"{set.Charts.Select(files.Add)}{Undefined(set, results)}")),
            ("Sensitivity", SensitivitySection.Of(results, set.Names, files)),
            ("Contrasts", ContrastSection.Of(contrasts, campaign.Design, set.Names, files)),
            ("Summary", SummarySection.Of(results)),
            ("Methods", MethodsSection.Of(campaign, contrasts.Count > 0)),
            ("Provenance", ProvenanceSection.Of(results)),
        ];
        sections.RemoveAll(section => section.Body == Html.Empty);

        var size = $"{Numbers.Counted(results.Design.RunCount, "run")} in {Numbers.Counted(results.Design.CellCount, "cell")}";
        return Parts.Page(campaign.Name, Parts.Offline, Html.Of($"""
            {Parts.Note(size)}
            <nav>{sections.Select(section => Html.Of($"<a href=\"#{section.Title}\">{section.Title}</a>"))}</nav>
            {(results.IsPartial ? Parts.Warning(Partial(results)) : Html.Empty)}
            {sections.Select(section => Html.Of($"<h2 id=\"{section.Title}\">{section.Title}</h2>{section.Body}"))}
            """));
    }

    private static Html Undefined(FigureSet set, CampaignResults results) => set.Undefined.Count == 0 ? Html.Empty
        : results.Done == 0 ? Parts.Note("No run has finished yet.")
        : Parts.Note($"No run has a value for {string.Join(", ", set.Undefined.Select(measure => measure.Name))}.");
}

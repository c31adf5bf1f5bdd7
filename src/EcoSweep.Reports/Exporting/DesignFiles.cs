using System.Text.RegularExpressions;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Files;
using EcoSweep.Reports.Inspecting;
using EcoSweep.Reports.Reporting;

namespace EcoSweep.Reports.Exporting;

/// <summary>Tells a folder's writer which files a campaign has.</summary>
internal sealed partial class DesignFiles(Campaign campaign) : IDesignFiles
{
    public string Hash => field ??= ContentHash.Of(campaign.Manifest);

    private HashSet<string> FigureStems => field ??=
    [
        .. Requests.Of(campaign).Figures.Select(figure => figure.Name),
        .. campaign.Measures.Select(measure => measure.Name),
        ColumnNames.Status,
        .. Requests.Of(campaign).Contrasts.SelectMany(contrast => contrast.Measures).Select(FigureNames.OfContrast),
    ];

    public IReadOnlyDictionary<string, string> IdentifyRuns(IReadOnlySet<string> runFolders)
    {
        Dictionary<string, string> identities = [];
        foreach (var run in campaign.Runs().TakeWhile(_ => identities.Count < runFolders.Count))
        {
            var folder = RunFolder.NameOf(run);
            if (runFolders.Contains(folder))
            {
                identities.TryAdd(folder, run.Id.ToString());
            }
        }

        return identities;
    }

    public bool MayDraw(string figure) => FigureStems.Contains(figure) || FigureStems.Contains(NumberAtEnd().Replace(figure, ""));

    public bool IsSubjectOf(string report) => campaign.Inputs.Select(input => input.Sha256)
        .Append(DesignSection.SourceOf(campaign).Markup)
        .All(text => report.Contains(text, StringComparison.Ordinal));

    /// <summary>What <see cref="FigureNames"/> adds to a name that is taken.</summary>
    [GeneratedRegex(@"-[1-9][0-9]?$")]
    private static partial Regex NumberAtEnd();
}

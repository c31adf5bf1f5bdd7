using EcoSweep.Campaigns;
using EcoSweep.Files;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Reports.Tests;

internal static class Writers
{
    public static FolderWriter WriterTo(this Campaign campaign, string folder) =>
        new(new ResultsFolder(folder), new DesignFiles(campaign));
}

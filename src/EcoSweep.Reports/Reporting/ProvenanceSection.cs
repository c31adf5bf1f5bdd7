using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Reporting;

internal static class ProvenanceSection
{
    private const int MostExecutions = 50;

    private static string Title(InputTable input) => input.Role == ModelFile.Role ? "Model file" : $"Table of {input.Role}";

    public static Html Of(CampaignResults results)
    {
        var campaign = results.Campaign;
        (string, string)[] facts =
        [
            ("Report by", $"ecosweep {Release.Version}"),
            ("Model revisions",
                string.Join(", ", campaign.Models.Select(model => $"{model.Name} {Numbers.Exact(model.Revision)}"))),
            .. campaign.Inputs.Select(input => (Title(input), $"{input.Path}, SHA-256 {input.Sha256}")),
        ];
        var executions = new HtmlTable<Execution>()
            .Text("Started", execution => Parts.Moment(execution.Started))
            .Text("Last result", execution => Parts.Moment(execution.LastWrite))
            .Text("Release", execution => execution.Version)
            .Prose("Machines", execution => string.Join("; ", execution.Machines.Select(machine =>
                $"{machine.Node} ({machine.System}, {machine.Architecture}, {machine.Runtime}, "
                + $"{Numbers.Counted(machine.Workers, "worker")})")));
        return Html.Of($"""
            {Parts.Facts(facts)}
            {executions.Of(results.Executions.TakeLast(MostExecutions))}
            {Parts.Note("provenance.json has all of this in full, with every default that was in force.")}
            """);
    }
}

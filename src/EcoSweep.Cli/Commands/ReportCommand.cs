using System.CommandLine;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Cli.Folders;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Reports.Reporting;

namespace EcoSweep.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A results folder. Its campaign may still be running." };
        var other = Destination.NewOption("the report and figures/");
        var command = new Command("report", "Write report.html, which works offline, and each of its figures as SVG and PNG.")
        {
            folder, other,
        };
        command.SetAction(parsed =>
        {
            new Destination(parsed.GetRequiredValue(folder), parsed.GetValue(other)).WriteResults(Write);
            return ExitCode.Success;
        });
        return command;
    }

    private static void Write(CampaignResults results, FolderWriter writer)
    {
        var changes = Report.Write(results, writer);
        RemovalNotice.Print(changes);
        if (results.IsPartial)
        {
            Console.Error.WriteLine(Report.Partial(results));
        }

        var figures = changes.Written.Count(name => name.EndsWith(".svg", StringComparison.Ordinal));
        Console.WriteLine(Printable.Text($"Wrote {writer.Folder.PathOf(FileNames.Report)}, "
            + $"and {Numbers.Counted(figures, "figure")} as SVG and PNG in {writer.Folder.PathOf(FileNames.Figures)}"));
    }
}

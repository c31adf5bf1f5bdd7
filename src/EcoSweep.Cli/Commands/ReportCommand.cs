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
        var pdf = new Option<bool>("--pdf") { Description = "Write each figure as PDF too." };
        var command = new Command("report", "Write report.html, which works offline, and each of its figures as SVG and PNG.")
        {
            folder, other, pdf,
        };
        command.SetAction(parsed =>
        {
            new Destination(parsed.GetRequiredValue(folder), parsed.GetValue(other))
                .WriteResults((results, writer) => Write(results, writer, parsed.GetValue(pdf)));
            return ExitCode.Success;
        });
        return command;
    }

    private static void Write(CampaignResults results, FolderWriter writer, bool writesPdf)
    {
        var changes = Report.Write(results, writer, writesPdf: writesPdf);
        RemovalNotice.Print(changes);
        if (results.IsPartial)
        {
            Console.Error.WriteLine(Report.Partial(results));
        }

        var figures = changes.Written.Count(name => name.EndsWith(".svg", StringComparison.Ordinal));
        var formats = writesPdf ? "SVG, PNG and PDF" : "SVG and PNG";
        Console.WriteLine(Printable.Text($"Wrote {writer.Folder.PathOf(FileNames.Report)}, "
            + $"and {Numbers.Counted(figures, "figure")} as {formats} in {writer.Folder.PathOf(FileNames.Figures)}"));
    }
}

using System.CommandLine;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Reports.Reporting;

namespace EcoSweep.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A results folder. Its campaign may still be running." };
        var command =
            new Command("report", "Write report.html, which works offline, and each of its figures as SVG and PNG.") { folder };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(folder)));
        return command;
    }

    private static int Write(string folder)
    {
        using var results = ExportCommand.Read(folder);
        var figures = Report.Write(results, folder);
        if (results.IsPartial)
        {
            Console.Error.WriteLine(Report.Partial(results));
        }

        Console.WriteLine(Printable.Text($"Wrote {Path.Combine(folder, Report.PageName)}, "
            + $"and {Numbers.Counted(figures, "figure")} as SVG and PNG in {Path.Combine(folder, Report.FigureFolder)}"));
        return ExitCode.Success;
    }
}

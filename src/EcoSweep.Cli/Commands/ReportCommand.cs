using System.CommandLine;
using EcoSweep.Campaigns;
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

    /// <summary>
    /// What a run says at its end. Drawing is left to those who want it, as it can take longer than a small campaign.
    /// </summary>
    public static string Hint(string folder)
    {
        var isPlain = folder.All(letter => char.IsLetterOrDigit(letter) || "/\\:._-".Contains(letter));
        var command = $"ecosweep report {(isPlain ? folder : $"'{folder.Replace("'", @"'\''")}'")}";
        return File.Exists(Path.Combine(folder, Report.PageName))
            ? $"{Report.PageName} is from before this run. To renew it: {command}"
            : $"For figures and a report: {command}";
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

using System.CommandLine;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Reports.Exporting;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The results folder that `ecosweep run` wrote." };
        var format = new Option<string>("--format")
        {
            Description = "The tables' format. Parquet keeps the types of the columns.",
            DefaultValueFactory = _ => "csv",
        }.AcceptOnlyFromAmong("csv", "parquet");
        var command = new Command("export", "Write the result tables from the journal, also while the campaign runs.")
        {
            folder, format,
        };
        command.SetAction(parsed =>
            Export(parsed.GetRequiredValue(folder), parsed.GetValue(format) == "csv" ? TableFormat.Csv : TableFormat.Parquet));
        return command;
    }

    private static int Export(string folder, TableFormat format)
    {
        using var results = Read(folder);
        foreach (var name in TableExport.Write(results, folder, format))
        {
            Console.WriteLine(Printable.Text(Path.Combine(folder, name)));
        }

        Console.Error.WriteLine(results.IsPartial
            ? $"These tables are partial: {Numbers.Grouped(results.Done)} of "
                + $"{Numbers.Counted(results.Design.RunCount, "run")} done."
            : $"These tables are complete: {Numbers.Counted(results.Done, "run")}.");
        return ExitCode.Success;
    }

    public static CampaignResults Read(string folder)
    {
        using var journal = new ResultsFolder(folder).OpenJournal();
        return CampaignResults.Read(journal);
    }
}

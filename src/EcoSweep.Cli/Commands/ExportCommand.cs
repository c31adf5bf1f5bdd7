using System.CommandLine;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Cli.Folders;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Reports.Exporting;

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
        var other = OutOption.Create("the tables");
        var command = new Command("export", "Write the result tables from the journal, also while the campaign runs.")
        {
            folder, format, other,
        };
        command.SetAction(parsed => Export(
            new ResultsFolder(parsed.GetRequiredValue(folder)),
            parsed.GetValue(other),
            parsed.GetValue(format) == "csv" ? TableFormat.Csv : TableFormat.Parquet));
        return command;
    }

    private static int Export(ResultsFolder source, string? other, TableFormat format)
    {
        using var results = Read(source);
        var writer = OutOption.Writer(source, other, results.Campaign);
        var changes = TableExport.Write(results, writer, format);
        foreach (var name in changes.Written)
        {
            Console.WriteLine(Printable.Text(writer.Folder.PathOf(name)));
        }

        RemovalNotice.Print(changes);
        Console.Error.WriteLine(results.IsPartial
            ? $"These tables are partial: {Numbers.Grouped(results.Done)} of "
                + $"{Numbers.Counted(results.Design.RunCount, "run")} done."
            : $"These tables are complete: {Numbers.Counted(results.Done, "run")}.");
        return ExitCode.Success;
    }

    public static CampaignResults Read(ResultsFolder folder)
    {
        using var journal = folder.OpenJournal();
        return CampaignResults.Read(journal);
    }
}

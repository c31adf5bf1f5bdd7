using System.CommandLine;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Cli.Folders;
using EcoSweep.Contracts;
using EcoSweep.Files;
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
        var other = Destination.NewOption("the tables");
        var command = new Command("export", "Write the result tables from the journal, also while the campaign runs.")
        {
            folder, format, other,
        };
        command.SetAction(parsed =>
        {
            var chosen = parsed.GetValue(format) == "csv" ? TableFormat.Csv : TableFormat.Parquet;
            var destination = new Destination(parsed.GetRequiredValue(folder), parsed.GetValue(other));
            destination.WriteResults((results, writer) => Export(results, writer, chosen));
            return ExitCode.Success;
        });
        return command;
    }

    private static void Export(CampaignResults results, FolderWriter writer, TableFormat format)
    {
        var changes = TableExport.Write(results, writer, format);
        foreach (var name in changes.Written)
        {
            Console.WriteLine(Printable.Text(writer.Folder.PathOf(name)));
        }

        RemovalNotice.Print(changes);
        if (results.IsOfFirstRelease && CellSummary.HasCopies(results))
        {
            Console.Error.WriteLine($"The summary is as release {Release.First} gave it, which counts copies of one run as "
                + "independent. The report counts them once, and so does the summary after `ecosweep run`.");
        }

        Console.Error.WriteLine(results.IsPartial
            ? $"These tables are partial: {results.Extent} done."
            : $"These tables are complete: {Numbers.Counted(results.Done, "run")}.");
    }
}

using System.CommandLine;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Reports.Inspecting;

namespace EcoSweep.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A results folder." };
        var run = new Argument<string>("RUN") { Description = "The run's name, from the first column of runs.csv." };
        var command =
            new Command("inspect", "Replay one run, and write its trajectory and figures under DIR/inspect.") { folder, run };
        command.SetAction(parsed => Inspect(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(run)));
        return command;
    }

    private static int Inspect(string folder, string name)
    {
        var replay = Replay.Of(() => new ResultsFolder(folder).OpenJournal(), name);
        var destination = RunFolder.PathOf(folder, replay.Run);
        var files = RunFolder.Write(destination, replay);
        TextColumns.Print(RunFolder.Facts(replay).Select(fact => new[] { fact.Term, Printable.Text(fact.Value) }), indent: "");
        var page = Path.Combine(destination, RunFolder.PageName);
        Console.WriteLine();
        Console.WriteLine(Printable.Text(replay.Verdict));
        Console.WriteLine(Printable.Text($"Wrote {Numbers.Counted(files.Count, "file")}. Open {page}"));
        return replay.Differs ? ExitCode.Failure : ExitCode.Success;
    }
}

using System.CommandLine;
using EcoSweep.Campaigns.Text;
using EcoSweep.Cli.Folders;
using EcoSweep.Cli.Terminal;
using EcoSweep.Contracts;
using EcoSweep.Journal;
using EcoSweep.Reports.Inspecting;

namespace EcoSweep.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A results folder." };
        var run = new Argument<string>("RUN") { Description = "The run's name, from the first column of runs.csv." };
        var other = Destination.NewOption("inspect/RUN");
        var command = new Command("inspect", "Replay one run, and write its trajectory and figures under DIR/inspect.")
        {
            folder, run, other,
        };
        command.SetAction(parsed =>
            Inspect(new Destination(parsed.GetRequiredValue(folder), parsed.GetValue(other)), parsed.GetRequiredValue(run)));
        return command;
    }

    private static int Inspect(Destination destination, string name)
    {
        var replay = Replay.Of(destination.Source.OpenJournal, name);
        var writer = destination.WriterFor(replay.Campaign);
        var changes = RunFolder.Write(replay, writer);
        RemovalNotice.Print(changes);
        TextColumns.Print(RunFolder.Facts(replay).Select(fact => new[] { fact.Term, Printable.Text(fact.Value) }), indent: "");
        var page = writer.Folder.PathOf(changes.Written[^1]);
        Console.WriteLine();
        Console.WriteLine(Printable.Text(replay.Verdict));
        Console.WriteLine(Printable.Text($"Wrote {Numbers.Counted(changes.Written.Count, "file")}. Open {page}"));
        return replay.Differs ? ExitCode.Failure : ExitCode.Success;
    }
}

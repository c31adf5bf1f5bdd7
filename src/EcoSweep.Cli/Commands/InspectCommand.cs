using System.CommandLine;
using EcoSweep.Campaigns.Text;
using EcoSweep.Cli.Folders;
using EcoSweep.Cli.Terminal;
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
        var other = OutOption.Create("inspect/RUN");
        var command = new Command("inspect", "Replay one run, and write its trajectory and figures under DIR/inspect.")
        {
            folder, run, other,
        };
        command.SetAction(parsed =>
            Inspect(new ResultsFolder(parsed.GetRequiredValue(folder)), parsed.GetRequiredValue(run), parsed.GetValue(other)));
        return command;
    }

    private static int Inspect(ResultsFolder source, string name, string? other)
    {
        var replay = Replay.Of(source.OpenJournal, name);
        var writer = OutOption.Writer(source, other, replay.Campaign);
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

using System.CommandLine;
using System.Text;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Cli.Terminal;
using EcoSweep.Contracts;

namespace EcoSweep.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The bundled campaign to write to NAME.toml in this folder. A file that is there already is kept.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("init", "List the bundled campaigns, or write one out to edit.") { name };
        command.SetAction(parsed => parsed.GetValue(name) is { } given ? Write(given) : List());
        return command;
    }

    private static int List()
    {
        TextColumns.Print(BundledCampaigns.Names.Select(name => new[] { name, BundledCampaigns.Summary(name) }), indent: "");
        Console.Error.WriteLine("\n`ecosweep run NAME` runs one as it is; `ecosweep init NAME` writes NAME.toml to edit.");
        return ExitCode.Success;
    }

    private static int Write(string given)
    {
        var name = given.EndsWith(".toml", StringComparison.Ordinal) ? given[..^".toml".Length] : given;
        if (!BundledCampaigns.Names.Contains(name))
        {
            var meant = Spelling.Nearest(name, BundledCampaigns.Names);
            throw new BadInputException($"There is no bundled campaign {Printable.Quoted(name)}. "
                + (meant is null ? "`ecosweep init` lists them." : $"Did you mean '{meant}'?"));
        }

        var path = name + ".toml";
        if (Path.Exists(path))
        {
            throw new BadInputException($"{path} is there already, and was left as it is. Rename it to get a fresh copy.");
        }

        using (var file = new FileStream(path, FileMode.CreateNew))
        {
            file.Write(Encoding.UTF8.GetBytes(BundledCampaigns.Text(name)));
        }

        Console.WriteLine($"Wrote {path}. Edit it, check it with `ecosweep plan {path}`, then `ecosweep run {path}`.");
        return ExitCode.Success;
    }
}

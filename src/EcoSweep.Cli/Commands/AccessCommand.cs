using System.CommandLine;
using EcoSweep.Cluster.Security;
using EcoSweep.Contracts;

namespace EcoSweep.Cli.Commands;

internal static class AccessCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The access file to make. Keep it secret: it admits to the cluster.",
        };
        var addresses = new Argument<string[]>("HOST:PORT")
        {
            Description = "Where the coordinator will listen. Give several for standby coordinators.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("access", "Make an access file ahead of time, so that workers can start first.")
        {
            file, addresses,
        };
        command.SetAction(parsed =>
            Write(parsed.GetRequiredValue(file), [.. parsed.GetRequiredValue(addresses).Select(text => Endpoint.Parse(text))]));
        return command;
    }

    private static int Write(string path, List<Endpoint> coordinators)
    {
        if (coordinators.Find(address => address.IsWildcard || address.Port == 0) is { } vague)
        {
            throw new BadInputException(
                $"Workers cannot connect to {vague}. Give the coordinator's own name or address, and a port.");
        }

        if (coordinators.Distinct().Count() < coordinators.Count)
        {
            throw new BadInputException("An address is given twice. Each coordinator needs its own.");
        }

        if (Path.Exists(path))
        {
            throw new BadInputException($"{path} is there already, and was left as it is. Remove it to get new credentials.");
        }

        AccessFile.Create(coordinators).Save(path);
        var standbys = coordinators.Count > 1 ? " --listen HOST:PORT --store URL" : "";
        var where = coordinators.Count > 1 ? "each coordinator" : "the coordinator";
        Console.WriteLine(Printable.Lines($"""
            Wrote {path}, which only you can read.
              on {where}: ecosweep run CAMPAIGN --access {path}{standbys}
              on each worker: ecosweep worker {path}
            """));
        return ExitCode.Success;
    }
}

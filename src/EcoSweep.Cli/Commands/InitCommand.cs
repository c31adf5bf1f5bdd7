using System.CommandLine;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Cli.Terminal;
using EcoSweep.Contracts;

namespace EcoSweep.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("NAME")
        {
            Description =
                "The bundled campaign to write to NAME.toml in this folder, with the files that it reads. None is replaced.",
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

        var paths = CampaignFile.BundledPaths(name);
        var missing = paths.Where((path, index) => index == 0 || !IsThereUnchanged(path)).ToList();
        if (missing.Find(Path.Exists) is { } taken)
        {
            throw new BadInputException($"{taken} is there already, and was left as it is. Rename it to get a fresh copy.");
        }

        // The campaign comes last, so that the command can be repeated if a file cannot be written.
        foreach (var path in Enumerable.Reverse(missing))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = new FileStream(path, FileMode.CreateNew);
            file.Write(BundledFiles.Bytes(path));
        }

        var written = missing.Select(path => path.Contains('/') ? path.Split('/')[0] + "/" : path).Distinct();
        Console.WriteLine($"Wrote {string.Join(", ", written)}. Edit it, check it with `ecosweep plan {paths[0]}`, "
            + $"then `ecosweep run {paths[0]}`.");
        return ExitCode.Success;
    }

    /// <summary>Two bundled campaigns may share a model file.</summary>
    private static bool IsThereUnchanged(string path) =>
        File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(BundledFiles.Bytes(path));
}

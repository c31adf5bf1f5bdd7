using System.CommandLine;
using System.Globalization;
using EcoSweep.Campaigns;
using EcoSweep.Cli.Watching;
using EcoSweep.Contracts;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;
using EcoSweep.Reports.Live;

namespace EcoSweep.Cli.Running;

internal static class DashboardOption
{
    public static Option<string?> Option { get; } = new("--dashboard")
    {
        HelpName = "PORT",
        Arity = ArgumentArity.ZeroOrOne,
        Description =
            $"Serve a live page on this machine's loopback address. [default port: {Dashboard.UsualPort}, or any free one]",
    };

    /// <summary>Null without the option, and then no socket is opened.</summary>
    /// <exception cref="BadInputException">The port is no port, or cannot be opened.</exception>
    public static Dashboard? Open(ParseResult parsed, Campaign campaign, JournalStore store)
    {
        if (parsed.GetResult(Option) is null)
        {
            return null;
        }

        var dashboard = new Dashboard(
            Port(parsed.GetValue(Option)), campaign, () => new JournalReader(store),
            progress => StatusJson.Of(Status.OfCoordinator(progress)));
        Console.Error.WriteLine($"The live page is at {dashboard.Address}");
        return dashboard;
    }

    private static int? Port(string? text) => text is null ? null
        : ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) ? port
        : throw new BadInputException($"--dashboard takes a port from 0 to 65535, or nothing, and not {Printable.Quoted(text)}.");
}

using System.CommandLine;
using EcoSweep.Cli.Terminal;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Contracts;

namespace EcoSweep.Cli.Running;

/// <summary>The options that <c>run</c> and <c>worker</c> share.</summary>
internal sealed class NodeOptions(string workersHelp)
{
    private const int MostWorkers = 2048;

    public Option<int?> Workers { get; } = new("--workers") { HelpName = "N", Description = workersHelp };

    public Option<string> TimeLimit { get; } = new("--time-limit")
    {
        HelpName = "TIME",
        Description =
            "Stop in good order just before this much time has passed, such as 90m, 2h or any time of Slurm's. Exits with 75.",
    };

    public Option<bool> Quiet { get; } = new("--quiet")
    {
        Description = "Show no progress and no news, only warnings and errors.",
    };

    public Option<string> Config { get; } = NewConfig();

    public static Option<string> NewConfig() => new("--config")
    {
        HelpName = "FILE",
        Description = "A HOCON file that overrides the built-in timeouts and Akka settings (see docs/how-to/cluster.md).",
    };

    public int WorkerCount(ParseResult parsed, int fewest) =>
        (parsed.GetValue(Workers) ?? Environment.ProcessorCount) is var count && count >= fewest && count <= MostWorkers
            ? count
            : throw new BadInputException($"--workers must be from {fewest} to {MostWorkers}."
                + (count == 0 ? " Only `ecosweep run --listen` can leave all the work to others." : ""));

    public TimeLimit? Limit(ParseResult parsed) =>
        parsed.GetValue(TimeLimit) is { } text && Durations.Parse(text, TimeLimit.Name) is { } length ? new(length) : null;

    public NodeSettings Settings(ParseResult parsed) => NodeSettings.Load(parsed.GetValue(Config));
}

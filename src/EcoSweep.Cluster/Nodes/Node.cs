using System.Runtime.InteropServices;
using EcoSweep.Contracts;
using Serilog;

namespace EcoSweep.Cluster.Nodes;

/// <summary>One process's part in a campaign: what it computes with, on how many threads.</summary>
internal sealed record Node(IRunExecutor Executor, int Workers, NodeSettings Settings, ILogger Log)
{
    /// <summary>Raise it whenever a message changes so that an older node could not follow.</summary>
    private const int Protocol = 3;

    public static string ProcessName { get; } = $"{Environment.MachineName}-{Environment.ProcessId}";

    public string Name { get; init; } = ProcessName;

    /// <summary>Completes when the process has no time left for delivering results. Null if it has no limit.</summary>
    public Task? OutOfTime { get; init; }

    /// <summary>Tells nodes apart even in containers that share a host name and a process id.</summary>
    public long Process { get; } = Random.Shared.NextInt64();

    public string Compatibility => $"release {Release.Version}, protocol {Protocol}, {Executor.Compatibility}";

    public MachineInfo Machine => new(
        Name,
        RuntimeInformation.OSDescription,
        RuntimeInformation.ProcessArchitecture.ToString(),
        RuntimeInformation.FrameworkDescription,
        Workers);
}

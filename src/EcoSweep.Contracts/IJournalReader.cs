namespace EcoSweep.Contracts;

/// <summary>One campaign's journal as it stood when it was opened. It can be read while the campaign runs.</summary>
internal interface IJournalReader : IDisposable
{
    /// <summary>The <see cref="IWorkload.Manifest"/> that was last run.</summary>
    byte[] Manifest { get; }

    IReadOnlyList<Execution> Executions { get; }

    /// <summary>Streams results in the order written, earlier designs' too. A retried run's later record wins.</summary>
    IEnumerable<RunRecord> Records();
}

/// <summary>One stretch of work by one coordinator.</summary>
internal sealed record Execution(
    string Version, DateTimeOffset Started, DateTimeOffset LastWrite, IReadOnlyList<MachineInfo> Machines);

internal sealed record MachineInfo(string Node, string System, string Architecture, string Runtime, int Workers);

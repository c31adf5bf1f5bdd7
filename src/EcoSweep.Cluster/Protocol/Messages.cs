using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Protocol;

// A node opens a session with Hello, then sends one Report at a time and repeats it until its Orders come.
// Any message may be lost or arrive twice.

/// <summary>A message that may cross the network. <see cref="WireFormat"/> turns it into bytes.</summary>
internal interface IWireMessage;

/// <summary>
/// Opens a session. <c>Process</c> is random and lasts as long as the node's process, and <c>Session</c> only grows.
/// <c>Design</c> is a hash of the campaign that a coordinator was given, and empty for a worker.
/// </summary>
internal sealed record Hello(long Process, int Session, string Compatibility, string Design, MachineInfo Machine) : IWireMessage;

internal sealed record Welcome(int Session, string Campaign) : IWireMessage;

internal sealed record Refused(string Reason) : IWireMessage
{
    public static Refused Incompatible(string detail) =>
        new($"it runs an incompatible version ({detail}). Install the same release of ecosweep on every machine");
}

/// <summary>Delivers results, asks for work, and shows that the node is alive.</summary>
internal sealed record Report(long Process, int Session, long Sequence, NodeActivity Activity, IReadOnlyList<RunReport> Runs)
    : IWireMessage;

internal enum NodeActivity
{
    Busy = 0,
    Idle = 1,
    Leaving = 2,
}

/// <summary>One attempt's end. After a fault, the result holds only the message.</summary>
internal sealed record RunReport(int Position, RunId Run, RunResult Result, double Seconds, bool IsFault);

/// <summary>Answers a report once its results are in the journal.</summary>
internal sealed record Orders(int Session, long Sequence, IReadOnlyList<int> Withdrawn, IReadOnlyList<Slice> Slices)
    : IWireMessage;

/// <summary>Consecutive replicates of one series, the first of them at <c>Position</c>.</summary>
internal sealed record Slice(int Position, WorkSeries Series, byte[] Recipe);

/// <summary>The report arrived, and its results are being written.</summary>
internal sealed record StillWriting : IWireMessage;

/// <summary>The coordinator has restarted, or has given the node up for lost.</summary>
internal sealed record SessionUnknown(int Session) : IWireMessage;

internal sealed record CampaignEnded : IWireMessage;

/// <summary>Hands back whatever the node still holds.</summary>
internal sealed record Goodbye(long Process) : IWireMessage;

internal sealed record StatusQuery(bool BySeries) : IWireMessage;

internal sealed record StatusAnswer(Progress Progress) : IWireMessage;

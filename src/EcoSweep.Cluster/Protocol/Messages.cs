using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Protocol;

// A node opens a session with Hello. It then sends one Report at a time, which Orders answer, and a Fetch if those need
// attachments that it lacks. These four can be large, so they are sent once: between machines through the session's Channel.
// Any other message may be lost or arrive twice.

/// <summary>A message that may cross the network. <see cref="WireFormat"/> turns it into bytes.</summary>
internal interface IWireMessage;

/// <summary>A message that arrives exactly once and in order, for as long as its session lasts.</summary>
internal interface ISessionMessage : IWireMessage
{
    int Session { get; }
}

/// <summary>What the two ends of a session's channel say to each other.</summary>
internal interface IChannelMessage : IWireMessage
{
    int Session { get; }
}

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
internal sealed record Report(long Process, int Session, NodeActivity Activity, IReadOnlyList<RunReport> Runs) : ISessionMessage
{
    /// <summary>Results that are too large to send before the coordinator has said that it lacks them.</summary>
    public IReadOnlyList<Offer> Offers { get; init; } = [];
}

internal readonly record struct Offer(int Position, RunId Run);

internal enum OfferAnswer
{
    /// <summary>The next report is to hold it.</summary>
    Send = 0,

    /// <summary>Another node is sending it, and may yet fail.</summary>
    Keep = 1,
    Drop = 2,
}

internal enum NodeActivity
{
    Busy = 0,
    Idle = 1,
    Leaving = 2,
}

/// <summary>One attempt's end. After a fault, the result holds only the message.</summary>
internal sealed record RunReport(int Position, RunId Run, RunResult Result, double Seconds, bool IsFault);

/// <summary>Answers a report once its results are in the journal.</summary>
internal sealed record Orders(int Session, IReadOnlyList<int> Withdrawn, IReadOnlyList<Slice> Slices) : ISessionMessage
{
    /// <summary>One for each offer of the report.</summary>
    public IReadOnlyList<OfferAnswer> Answers { get; init; } = [];
}

/// <summary>
/// Consecutive replicates of one series, the first of them at <c>Position</c>. Of its recipe's attachments it has the hashes.
/// </summary>
internal sealed record Slice(int Position, WorkSeries Series, byte[] RecipeBody, IReadOnlyList<UInt128> Attachments);

/// <summary>Asks for attachments of the latest orders.</summary>
internal sealed record Fetch(long Process, int Session, IReadOnlyList<UInt128> Hashes) : ISessionMessage;

internal sealed record Fetched(int Session, IReadOnlyList<Attachment> Attachments) : ISessionMessage;

/// <summary>The node is alive, and still waits for an answer.</summary>
internal sealed record Reminder(long Process, int Session) : IWireMessage;

/// <summary>Answers a reminder: the session lasts.</summary>
internal sealed record SessionAlive : IWireMessage;

/// <summary>
/// Some bytes of a channel, from <c>Offset</c> on. One without bytes asks for a receipt, in case the last pieces were lost.
/// <c>Round</c> counts the times that the sender has gone back to send lost ones.
/// </summary>
internal sealed record Piece(int Session, int Round, long Offset, ReadOnlyMemory<byte> Bytes, bool EndsMessage) : IChannelMessage;

/// <summary>Answers a piece with how many of the channel's bytes have arrived, and whether some before it are missing.</summary>
internal sealed record Receipt(int Session, int Round, long Received, bool FoundGap) : IChannelMessage;

/// <summary>The coordinator has restarted, or has given the node up for lost.</summary>
internal sealed record SessionUnknown(int Session) : IWireMessage;

internal sealed record CampaignEnded : IWireMessage;

/// <summary>Hands back whatever the node still holds.</summary>
internal sealed record Goodbye(long Process) : IWireMessage;

internal sealed record StatusQuery(bool BySeries) : IWireMessage;

internal sealed record StatusAnswer(Progress Progress) : IWireMessage;

using Akka.Actor;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Coordination;

/// <summary>The coordinator's side of its conversation with one node.</summary>
internal sealed class NodeSession(Hello hello, LeaseHolder holder, IActorRef contact)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(3);

    public int Number => hello.Session;

    public long Process => hello.Process;

    public string Name => hello.Machine.Node;

    public LeaseHolder Holder => holder;

    public IActorRef Contact { get; set; } = contact;

    public TimeSpan LastHeard { get; set; }

    /// <summary>The latest report's sequence number.</summary>
    public long Sequence { get; set; }

    public NodeActivity Activity { get; set; }

    /// <summary>The answer to the latest report, kept in case it is asked for again. Null while the journal is writing.</summary>
    public Orders? Answer { get; set; }

    /// <summary>How the session ended: "left" or "lost". Null while it lasts.</summary>
    public string? Ending { get; set; }

    public long Done { get; set; }

    public RateMeter Rate { get; } = new();

    public bool IsSilent(TimeSpan now) => now - LastHeard > Quiet;

    public NodeProgress Progress(TimeSpan now)
    {
        var runsPerSecond = Ending is null ? Rate.PerSecond(now, Done) : 0;
        return new NodeProgress(Name, Ending ?? StateWhilePresent(now), holder.Threads, Done, runsPerSecond);
    }

    private string StateWhilePresent(TimeSpan now) => holder switch
    {
        _ when IsSilent(now) => "silent",
        { Threads: 0 } => "coordinating",
        { Runs.Count: > 0 } => "working",
        _ => "idle",
    };
}

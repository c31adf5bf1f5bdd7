using Akka.Actor;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Coordination;

/// <summary>The coordinator's side of its conversation with one node.</summary>
internal sealed class NodeSession(Hello hello, LeaseHolder holder, LeasePacker packer, IActorRef contact, TimeSpan began)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(3);

    public int Number => hello.Session;

    public long Process => hello.Process;

    public string Name => hello.Machine.Node;

    public LeaseHolder Holder => holder;

    public LeasePacker Packer => packer;

    public IActorRef Contact { get; set; } = contact;

    public TimeSpan LastHeard { get; set; } = began;

    /// <summary>That of the latest report.</summary>
    public NodeActivity Activity { get; set; }

    /// <summary>Those of the latest report.</summary>
    public IReadOnlyList<Offer> Offers { get; set; } = [];

    /// <summary>How the session ended: "left" or "lost". Null while it lasts.</summary>
    public string? Ending { get; set; }

    public long Done { get; set; }

    public RateMeter Rate { get; } = new();

    public LinkMeter Link { get; } = new(began);

    public bool IsSilent(TimeSpan now) => now - LastHeard > Quiet;

    /// <summary>The runs that it will likely deliver in a second. Over a slow link, bytes tell that sooner than runs.</summary>
    public double ExpectedRate(TimeSpan now) => Link.IsLimit ? Link.ResultsPerSecond : Rate.PerSecond(now, Done);

    public NodeProgress Progress(TimeSpan now)
    {
        var runsPerSecond = Ending is null ? Rate.PerSecond(now, Done) : 0;
        var isInTouch = Ending is null && !IsSilent(now);
        return new NodeProgress(Name, Ending ?? StateWhilePresent(now), holder.Threads, Done, runsPerSecond)
        {
            BytesPerSecond = isInTouch ? Link.BytesPerSecond : 0,
            IsLimitedByLink = isInTouch && Link.IsLimit,
        };
    }

    private string StateWhilePresent(TimeSpan now) => holder switch
    {
        _ when IsSilent(now) => "silent",
        { Threads: 0 } => "coordinating",
        { Runs.Count: > 0 } => "working",
        _ => "idle",
    };
}

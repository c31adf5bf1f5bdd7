using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Membership;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Security;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Hosting;

/// <summary>A coordinator's process in a cluster. The singleton runs on the oldest one, and the others stand by.</summary>
internal sealed class ClusterRun(CoordinatorSetup setup, Listening listening) : CampaignRun(setup)
{
    private static readonly TimeSpan JoinTimeout = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(250);

    private bool _hasServed;

    protected override string Design => listening.Access.HasStandbys ? Setup.Design : "";

    protected override async Task<bool?> ServeAsync(Task<Crew> crew, CancellationToken stop)
    {
        if (!_hasServed && !listening.Access.HasStandbys && HasWriter())
        {
            throw InUse();
        }

        _hasServed = true;
        var term = new Term();
        await using var member = listening.Access.HasStandbys ? await JoinOthersAsync(term, stop) : await FoundAsync(term);
        if (member is null)
        {
            return false;
        }

        try
        {
            var workers = await crew;
            workers.Connect(Contact = member.Link);
            var isComplete = await WorkAsync(member, workers, term, stop);
            if (isComplete is true)
            {
                new EndMarker(listening.AccessPath).Write();
            }

            return isComplete;
        }
        finally
        {
            term.End();
        }
    }

    private async Task<bool?> WorkAsync(Member member, Crew workers, Term term, CancellationToken stop)
    {
        await Waits.AnyAsync(stop, term.Outcome.Task, term.Ended, workers.Outcome, member.CutOff);
        while (term.Coordinator is not null && IsMerelySlow(member, term, workers) && await Waits.PauseAsync(RetryInterval, stop))
        {
            // Its own coordinator is replaying a long journal, or telling the other nodes that the campaign has ended.
        }

        if (stop.IsCancellationRequested && !term.Outcome.Task.IsCompleted)
        {
            await workers.LeaveAsync();
            await (term.Coordinator is { } coordinator ? StopCoordinatorAsync(coordinator) : Task.CompletedTask);
            await (listening.Access.HasStandbys ? member.LeaveAsync() : Task.CompletedTask);
        }

        if (term.Outcome.Task.IsCompleted)
        {
            await term.Outcome.Task;
            return true;
        }

        if (workers.Outcome.IsCompleted || stop.IsCancellationRequested)
        {
            return workers.Outcome.IsCompleted && await workers.Outcome;
        }

        Setup.Node.Log.Warning("Cut off from the other coordinators; joining the cluster afresh");
        return null;
    }

    private static bool IsMerelySlow(Member member, Term term, Crew workers) =>
        !term.Outcome.Task.IsCompleted && !term.Ended.IsCompleted && !member.Cluster.IsTerminated && !workers.Outcome.IsFaulted;

    private async Task<Member> FoundAsync(Term term)
    {
        var member = await StartAsync(term);
        member.Cluster.Join(member.Cluster.SelfAddress);
        return member;
    }

    /// <summary>
    /// Coordinators come up one at a time, under a lock in the store. Each joins the cluster that is there, and founds one
    /// only if nobody writes the journal. So they may start in any order, and the last one alive carries on alone.
    /// </summary>
    private async Task<Member?> JoinOthersAsync(Term term, CancellationToken stop)
    {
        WriterLock? founding;
        while ((founding = Setup.Store.Guard(((PostgresStore)Setup.Store).TryLockFounding)) is null)
        {
            if (!await Waits.PauseAsync(RetryInterval, stop))
            {
                return null;
            }
        }

        using (founding)
        {
            var others = listening.Access.Coordinators.Where(other => other != listening.Public).ToList();
            var isAlone = await Handshake.FindRouteAsync(listening.Access, others, stop) is null;
            var hasWriter = HasWriter();
            if (isAlone && !hasWriter)
            {
                return await FoundAsync(term);
            }

            // A node that is first among its own seeds founds a cluster if none of the others is in one.
            var member = await StartAsync(term);
            member.Cluster.JoinSeedNodes((hasWriter ? others : others.Prepend(listening.Public)).Select(Network.AddressOf));
            var isUp = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            member.Cluster.RegisterOnMemberUp(() => isUp.TrySetResult());
            await (hasWriter ? Task.CompletedTask : Waits.AnyAsync(stop, isUp.Task, Task.Delay(JoinTimeout, stop)));
            return member;
        }
    }

    private async Task<Member> StartAsync(Term term)
    {
        var host = await Network.StartAsync(
            Setup.Node.Settings.Hocon("coordinator.conf", "cluster.conf"),
            listening.Access,
            listening.Bound,
            listening.Public.Host,
            Setup.Node.Log,
            builder => JournalPlugin.Add(builder, Setup.Store));
        var settings = ClusterSingletonManagerSettings.Create(host.System).WithRole(Network.CoordinatorRole);
        host.System.ActorOf(
            ClusterSingletonManager.Props(Props.Create<Gateway>(Setup, term), PoisonPill.Instance, settings),
            Network.ManagerName);
        return new Member(host, Setup.Node, listening.Access);
    }

    private bool HasWriter()
    {
        using var probe = Setup.Store.Guard(Setup.Store.TryLock);
        return probe is null;
    }
}

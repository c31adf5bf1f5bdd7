using Akka.Actor;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;
using Serilog.Events;

namespace EcoSweep.Cluster.Coordination;

/// <summary>The nodes that work on the campaign: who may join, and what happens when one goes.</summary>
internal sealed class NodeRegistry(CoordinatorSetup setup, RunLedger ledger, Scheduler scheduler, ResultBatcher batcher)
{
    private const int DepartedKept = 50;

    private readonly Dictionary<long, NodeSession> _present = [];
    private readonly List<NodeSession> _departed = [];

    public IReadOnlyCollection<NodeSession> Present => _present.Values;

    public NodeSession? Find(long process) => _present.GetValueOrDefault(process);

    public NodeSession? Find(long process, int session) => Find(process) is { } found && found.Number == session ? found : null;

    public Refused? ReasonToRefuse(Hello hello)
    {
        if (hello.Compatibility != setup.Node.Compatibility)
        {
            return Refused.Incompatible($"{hello.Compatibility}; the coordinator has {setup.Node.Compatibility}");
        }

        return hello.Design.Length > 0 && hello.Design != setup.Design
            ? new Refused("its campaign differs from the active coordinator's. Give every coordinator the same files")
            : null;
    }

    /// <summary>Opens a session in place of any earlier one. Returns whether the node is new to this coordinator.</summary>
    public bool Admit(Hello hello, IActorRef contact, TimeSpan now)
    {
        if (_present.Remove(hello.Process, out var earlier))
        {
            scheduler.Leave(earlier.Holder);
        }

        earlier ??= _departed.Find(session => session.Process == hello.Process);
        _departed.RemoveAll(session => session.Process == hello.Process);
        var holder = scheduler.Join(hello.Machine.Workers);
        var session = new NodeSession(hello, holder, new LeasePacker(setup.Workload, ledger), contact, now)
        {
            Done = earlier?.Done ?? 0,
        };
        session.Rate.Sample(now, session.Done);
        _present.Add(hello.Process, session);
        setup.Node.Log.Write(Level(session), "{Node:l} {Action:l} with {Workers} worker(s)",
            session.Name, earlier is null ? "joined" : "is back", hello.Machine.Workers);
        return earlier is null;
    }

    public void Dismiss(NodeSession session, bool campaignEnded)
    {
        setup.Node.Log.Write(campaignEnded ? LogEventLevel.Debug : Level(session), "{Node:l} left and handed back {Runs} run(s)",
            session.Name, session.Holder.Runs.Count);
        scheduler.Leave(session.Holder);
        Remove(session, "left");
    }

    public void Lose(NodeSession session)
    {
        setup.Node.Log.Warning("Lost {Node:l}, which stopped answering; its {Runs} run(s) will be handed out again",
            session.Name, session.Holder.Runs.Count);
        if (scheduler.Lose(session.Holder) is { } killer)
        {
            batcher.GiveUpOnKiller(killer, session.Name);
        }

        Remove(session, "lost");
    }

    public List<NodeProgress> Progress(TimeSpan now) => _present.Values.Concat(_departed)
        .Select(session => session.Progress(now)).OrderBy(node => node.Name, StringComparer.Ordinal).ToList();

    private void Remove(NodeSession session, string ending)
    {
        session.Ending = ending;
        _present.Remove(session.Process);
        _departed.Add(session);
        if (_departed.Count > DepartedKept)
        {
            _departed.RemoveAt(0);
        }
    }

    /// <summary>The comings and goings of this process's own workers are no news.</summary>
    private LogEventLevel Level(NodeSession session) =>
        session.Process == setup.Node.Process ? LogEventLevel.Debug : LogEventLevel.Information;
}

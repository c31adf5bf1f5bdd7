using System.Diagnostics;
using Akka.Actor;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;
using EcoSweep.Journal.Events;

namespace EcoSweep.Cluster.Coordination;

internal sealed partial class Coordinator
{
    private const int MostWatchers = 64;
    private static readonly TimeSpan TickInterval = TimeSpan.FromSeconds(1);

    /// <summary>How long a finished coordinator stays to tell nodes that have not said goodbye.</summary>
    private static readonly TimeSpan GoodbyeTimeout = TimeSpan.FromSeconds(2);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly RateMeter _rate = new();

    /// <summary>
    /// Those who asked for the status last. They are sent the final one, since their next question would come too late.
    /// </summary>
    private readonly List<IActorRef> _watchers = [];
    private TimeSpan _lastTick;
    private TimeSpan? _completedAt;
    private bool _isStopping;
    private bool _hasFinalTables;

    private TimeSpan Now => _clock.Elapsed;

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case Hello hello:
                OnHello(hello);
                break;
            case Report report:
                OnReport(report);
                break;
            case Goodbye goodbye when _nodes.Find(goodbye.Process) is { } session:
                _nodes.Dismiss(session, _ledger.IsComplete);
                break;
            case ContactLost lost:
                _nodes.Present.Where(session => session.Contact.Equals(lost.Contact)).ToList().ForEach(_nodes.Lose);
                break;
            case StatusQuery query:
                Sender.Tell(new StatusAnswer(Progress(query.BySeries)));
                _watchers.Remove(Sender);
                _watchers.Add(Sender);
                _watchers.RemoveRange(0, Math.Max(0, _watchers.Count - MostWatchers));
                break;
            case Tick:
                OnTick();
                break;
            case TablesWritten:
                _hasFinalTables = true;
                var last = new StatusAnswer(Progress(bySeries: false));
                _watchers.ForEach(watcher => watcher.Tell(last));
                Sender.Tell(message);
                break;
            case Stop:
                var asker = Sender;
                _isStopping = true;
                PersistAsync(new ExecutionStopped(), _ => asker.Tell(message));
                break;
        }

        Commit();
        if (_completedAt is { } completed && (_nodes.Present.Count == 0 || Now - completed > GoodbyeTimeout))
        {
            completion.TrySetResult();
        }
    }

    private void OnHello(Hello hello)
    {
        if (_nodes.ReasonToRefuse(hello) is { } refusal)
        {
            setup.Node.Log.Warning("Refused {Node:l}: {Reason:l}", hello.Machine.Node, refusal.Reason);
            Sender.Tell(refusal);
            return;
        }

        if (_ledger.IsComplete)
        {
            Sender.Tell(new CampaignEnded());
            return;
        }

        if (!(_nodes.Find(hello.Process)?.Number >= hello.Session) && _nodes.Admit(hello, Sender, Now))
        {
            RecordJoining(hello);
        }

        Sender.Tell(new Welcome(hello.Session, setup.Workload.Name));
    }

    /// <summary>
    /// A start counts as a crash only if workers had joined, so this process's own get no run until that is stored.
    /// </summary>
    private void RecordJoining(Hello hello)
    {
        if (hello.Process == setup.Node.Process)
        {
            Persist(new NodeJoined(hello.Machine), _ => { });
        }
        else
        {
            PersistAsync(new NodeJoined(hello.Machine), _ => { });
        }
    }

    private void OnReport(Report report)
    {
        if (_ledger.IsComplete)
        {
            Sender.Tell(new CampaignEnded());
            return;
        }

        if (_nodes.Find(report.Process) is not { } session || session.Number != report.Session)
        {
            Sender.Tell(new SessionUnknown(report.Session));
            return;
        }

        session.Contact = Sender;
        session.LastHeard = Now;
        if (report.Sequence <= session.Sequence)
        {
            Sender.Tell(session.Answer ?? (object)new StillWriting());
            return;
        }

        session.Sequence = report.Sequence;
        session.Activity = report.Activity;
        session.Answer = null;
        var mustWait = _batcher.Accept(session, report.Runs);
        session.Holder.Pace.Advance(Now);
        if (!mustWait)
        {
            Answer(session);
        }
    }

    private void Answer(NodeSession session)
    {
        if (session.Ending is not null || _nodes.Find(session.Process) != session)
        {
            return;
        }

        if (_isStopping || session.Activity == NodeActivity.Leaving)
        {
            Send(session, new Orders(session.Number, session.Sequence, [], []));
            return;
        }

        var lease = _scheduler.Assign(session.Holder, session.Activity == NodeActivity.Idle, Now);
        var slices = LeasePacker.Pack(lease.Runs, setup.Workload, _ledger);
        _scheduler.Return(session.Holder, lease.Runs.Skip(slices.Sum(slice => slice.Series.Replicates)));
        var orders = new Orders(session.Number, session.Sequence, lease.Withdrawn, slices);
        if (lease.IsIsolated)
        {
            setup.Node.Log.Debug("Run {Run:l} goes to {Node:l} alone", _batcher.Describe(lease.Runs[0]), session.Name);
        }

        if (lease.IsIsolated && session.Process == setup.Node.Process)
        {
            PersistAsync(new RunIsolated(_ledger.Run(lease.Runs[0])), _ => Send(session, orders));
        }
        else
        {
            Send(session, orders);
        }
    }

    private static void Send(NodeSession session, Orders orders)
    {
        session.Answer = orders;
        session.Contact.Tell(orders);
    }

    private bool AnnounceIfComplete()
    {
        if (_ledger.IsComplete && _completedAt is null)
        {
            _completedAt = Now;
            Self.Tell(new Tick());
            foreach (var session in _nodes.Present)
            {
                session.Contact.Tell(new CampaignEnded());
            }
        }

        return _ledger.IsComplete;
    }

    private void OnTick()
    {
        // If this process was itself paused or starved, the silence of others says nothing about them.
        var pause = Now - _lastTick > 3 * TickInterval ? Now - _lastTick : TimeSpan.Zero;
        _lastTick = Now;
        if (_nodes.Present.All(session => session.Holder.Threads == 0))
        {
            // Time spent waiting for workers says nothing of the rate.
            _rate.Clear();
        }

        _rate.Sample(Now, _ledger.Done);
        foreach (var session in _nodes.Present.ToList())
        {
            session.LastHeard += pause;
            session.Rate.Sample(Now, session.Done);
            if (Now - session.LastHeard > setup.Node.Settings.NodeTimeout)
            {
                _nodes.Lose(session);
            }
        }
    }

    private Progress Progress(bool bySeries)
    {
        return new Progress(setup.Workload.Name, _ledger.Total - _ledger.Checks.Total, _ledger.CountsByStatus())
        {
            Checks = _ledger.Checks,
            HasFinalTables = _hasFinalTables,
            RunsPerSecond = _rate.PerSecond(Now, _ledger.Done),
            Elapsed = Now,
            TimeLeft = _scheduler.Forecast.TimeLeft(
                [.. _nodes.Present.Where(node => !node.IsSilent(Now)).Select(node => node.Holder)], Now),
            Nodes = _nodes.Progress(Now),
            DoneBySeries = bySeries ? _ledger.DoneBySeries() : [],
            RecentFailures = _batcher.RecentFailures,
        };
    }

    /// <summary>The cluster has removed the member behind this contact.</summary>
    public sealed record ContactLost(IActorRef Contact);

    /// <summary>Lets watchers know that the campaign is complete, and is echoed once they have been told.</summary>
    public sealed record TablesWritten;

    private sealed record Tick;
}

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
            case Report report when Heard(report.Process, report.Session) is { } session:
                OnReport(session, report);
                break;
            case Fetch fetch when Heard(fetch.Process, fetch.Session) is { } session:
                Sender.Tell(new Fetched(fetch.Session, session.Packer.Find(fetch.Hashes)));
                break;
            case Reminder reminder when Heard(reminder.Process, reminder.Session) is not null:
                Sender.Tell(new SessionAlive());
                break;
            case Traffic traffic when _nodes.Find(traffic.Process, traffic.Session) is { } session:
                session.LastHeard = Now;
                session.Link.Note(traffic.Bytes, traffic.Waited, Now);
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

    /// <summary>Notes that the sender is alive. Null if its session or the campaign is over, which it is then told.</summary>
    private NodeSession? Heard(long process, int number)
    {
        if (_ledger.IsComplete)
        {
            Sender.Tell(new CampaignEnded());
            return null;
        }

        if (_nodes.Find(process, number) is not { } session)
        {
            Sender.Tell(new SessionUnknown(number));
            return null;
        }

        session.Contact = Sender;
        session.LastHeard = Now;
        return session;
    }

    private void OnReport(NodeSession session, Report report)
    {
        session.Activity = report.Activity;
        session.Offers = report.Offers;
        session.Link.NoteResults(report.Runs.Count);
        var mustWait = _batcher.Accept(session, report.Runs);
        _scheduler.EndDelivery(session.Holder);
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

        var orders = new Orders(session.Number, [], []) { Answers = [.. session.Offers.Select(offer => Judge(session, offer))] };
        if (_isStopping || session.Activity == NodeActivity.Leaving)
        {
            session.Contact.Tell(orders);
            return;
        }

        var lease = _scheduler.Assign(session.Holder, session.Activity == NodeActivity.Idle, Now);
        var slices = session.Packer.Pack(lease.Runs);
        _scheduler.Return(session.Holder, lease.Runs.Skip(slices.Sum(slice => slice.Series.Replicates)));
        orders = orders with { Withdrawn = lease.Withdrawn, Slices = slices };
        if (lease.IsIsolated)
        {
            setup.Node.Log.Debug("Run {Run:l} goes to {Node:l} alone", _batcher.Describe(lease.Runs[0]), session.Name);
        }

        if (lease.IsIsolated && session.Process == setup.Node.Process)
        {
            PersistAsync(new RunIsolated(_ledger.Run(lease.Runs[0])), _ => session.Contact.Tell(orders));
        }
        else
        {
            session.Contact.Tell(orders);
        }
    }

    private OfferAnswer Judge(NodeSession session, Offer offer)
    {
        if (!_ledger.Holds(offer.Position, offer.Run))
        {
            return OfferAnswer.Drop;
        }

        if (_scheduler.BeginDelivery(session.Holder, offer.Position))
        {
            return OfferAnswer.Send;
        }

        return _ledger.IsOpen(offer.Position) && session.Activity != NodeActivity.Leaving ? OfferAnswer.Keep : OfferAnswer.Drop;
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
            TimeLeft = TimeLeft([.. _nodes.Present.Where(node => !node.IsSilent(Now))]),
            Nodes = _nodes.Progress(Now),
            DoneBySeries = bySeries ? _ledger.DoneBySeries() : [],
            RecentFailures = _batcher.RecentFailures,
        };
    }

    /// <summary>The forecast goes by the cost of computing, which says nothing once results wait for the network.</summary>
    private TimeSpan? TimeLeft(List<NodeSession> working)
    {
        if (!working.Exists(node => node.Link.IsLimit))
        {
            return _scheduler.Forecast.TimeLeft(working.ConvertAll(node => node.Holder), Now);
        }

        var rate = working.Sum(node => node.ExpectedRate(Now));
        return rate > 0 ? TimeSpan.FromSeconds(Math.Min((_ledger.Total - _ledger.Done) / rate, int.MaxValue)) : null;
    }

    /// <summary>The cluster has removed the member behind this contact.</summary>
    public sealed record ContactLost(IActorRef Contact);

    /// <summary>A session's channel is making progress. These are its totals of bytes, and of waiting for the link.</summary>
    public sealed record Traffic(long Process, int Session, long Bytes, TimeSpan Waited);

    /// <summary>Lets watchers know that the campaign is complete, and is echoed once they have been told.</summary>
    public sealed record TablesWritten;

    private sealed record Tick;
}

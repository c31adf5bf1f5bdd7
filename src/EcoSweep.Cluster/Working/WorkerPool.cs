using System.Diagnostics;
using Akka.Actor;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Working;

/// <summary>
/// A node's workers, and its side of the conversation with the coordinator. It keeps each result until the journal has it,
/// through any number of lost connections. <c>outcome</c> says whether the campaign ended (true) or the node left (false).
/// </summary>
internal sealed class WorkerPool(Node node, string design, TaskCompletionSource<bool> outcome) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(2);

    private readonly Workbench _bench = new(node.Workers);
    private readonly Dictionary<Seat, IActorRef> _workers = [];
    private readonly Stopwatch _sinceSent = new();
    private IActorRef _coordinator = ActorRefs.Nobody;
    private int _session;
    private long _sequence;
    private bool _isLeaving;

    /// <summary>The hello or report that awaits its answer.</summary>
    private IWireMessage? _question;

    /// <summary>Results that were reported, but are not known to be stored.</summary>
    private List<RunReport> _unconfirmed = [];

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(Node node, string design, TaskCompletionSource<bool> outcome) =>
        Akka.Actor.Props.Create<WorkerPool>(node, design, outcome);

    protected override void PreStart()
    {
        for (var i = 0; i < node.Workers; i++)
        {
            Hire();
        }

        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), node.Settings.ReportInterval);
    }

    protected override void PreRestart(Exception reason, object message)
    {
        outcome.TrySetException(reason);
        CloseSeats();
    }

    protected override void PostStop() => CloseSeats();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Connect connect:
                _coordinator = connect.Coordinator;
                // The session may well have outlived the connection, and if not the coordinator will say so.
                Ask(_question ?? (_session == 0 ? NewSession() : NewReport()));
                break;
            case SessionUnknown unknown when unknown.Session == _session:
                Ask(NewSession());
                break;
            case Welcome welcome when welcome.Session == _session && _question is Hello:
                Ask(NewReport());
                break;
            case Orders orders
                when _question is Report report && (orders.Session, orders.Sequence) == (_session, report.Sequence):
                Follow(orders);
                break;
            case Worker.RunningLow when _question is null && _session > 0:
                Ask(NewReport());
                break;
            case Tick:
                ReplaceHungWorkers();
                KeepInTouch();
                break;
            case Leave:
                _isLeaving = true;
                CloseSeats();
                LeaveOrReport();
                break;
            case CampaignEnded:
                End(campaignEnded: true);
                break;
            case Refused refused:
                outcome.TrySetException(new ClusterException($"The coordinator refused this node: {refused.Reason}."));
                Context.Stop(Self);
                break;
        }
    }

    private Hello NewSession()
    {
        _bench.DropWaiting();
        return new Hello(node.Process, ++_session, node.Compatibility, design, node.Machine);
    }

    private Report NewReport()
    {
        var appetite = _isLeaving ? Appetite.Leaving : _bench.Load.Unfinished == 0 ? Appetite.Idle : Appetite.Busy;
        _unconfirmed = _unconfirmed.Count > 0 ? _unconfirmed : _bench.Collect();
        return new Report(node.Process, _session, ++_sequence, appetite, _unconfirmed);
    }

    private void Ask(IWireMessage question)
    {
        _coordinator.Tell(_question = question);
        _sinceSent.Restart();
    }

    private void Follow(Orders orders)
    {
        (_question, _unconfirmed) = (null, []);
        if (_isLeaving)
        {
            LeaveOrReport();
            return;
        }

        foreach (var seat in _bench.Stock(orders))
        {
            _workers[seat].Tell(new Worker.Wake());
        }

        if (_bench.Load is { Finished: > 0 } load && (load.Unfinished < node.Workers || load.Finished > load.Unfinished))
        {
            Ask(NewReport());
        }
    }

    private void KeepInTouch()
    {
        if (_question is null && _session > 0)
        {
            Ask(NewReport());
        }
        else if (_question is not null && _sinceSent.Elapsed > RepeatAfter)
        {
            Ask(_question);
        }
    }

    private void LeaveOrReport()
    {
        if (_unconfirmed.Count == 0 && _bench.Load.Finished == 0)
        {
            End(campaignEnded: false);
        }
        else if (_question is null)
        {
            Ask(NewReport());
        }
    }

    private void End(bool campaignEnded)
    {
        _coordinator.Tell(new Goodbye(node.Process));
        outcome.TrySetResult(campaignEnded);
        Context.Stop(Self);
    }

    /// <summary>
    /// A thread cannot be killed. One that ignores the cancellation is left behind, and a new worker takes over.
    /// </summary>
    private void ReplaceHungWorkers()
    {
        foreach (var seat in _isLeaving ? [] : _bench.Overdue(node.Settings.RunTimeout))
        {
            seat.Dispose();
            _bench.Fault(seat, "The run took longer than ecosweep.run-timeout allows.");
            _workers.Remove(seat, out var worker);
            Context.Stop(worker);
            Hire();
        }
    }

    private void Hire()
    {
        var seat = new Seat();
        _workers.Add(seat, Context.ActorOf(Worker.Supervised(node, _bench, seat, Self)));
    }

    private void CloseSeats()
    {
        foreach (var seat in _workers.Keys)
        {
            seat.Dispose();
        }
    }

    /// <summary>The way to the coordinator, from now on.</summary>
    public sealed record Connect(IActorRef Coordinator);

    /// <summary>Cancels the runs in hand, delivers the finished ones and hands back the rest.</summary>
    public sealed record Leave;

    private sealed record Tick;
}

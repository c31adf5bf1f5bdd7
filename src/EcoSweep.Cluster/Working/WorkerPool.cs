using System.Diagnostics;
using Akka.Actor;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Working;

/// <summary>
/// A node's workers, and its side of the conversation with the coordinator. It keeps each result until the journal has it,
/// through any number of lost connections.
/// </summary>
internal sealed class WorkerPool(Node node, string design, TaskCompletionSource<WorkerOutcome> outcome)
    : UntypedActor, IWithTimers
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(2);

    private readonly RunQueue _queue = new(node.Workers);
    private readonly Dictionary<WorkerSlot, IActorRef> _workers = [];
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

    public static Props Props(Node node, string design, TaskCompletionSource<WorkerOutcome> outcome) =>
        Akka.Actor.Props.Create<WorkerPool>(node, design, outcome);

    protected override void PreStart()
    {
        for (var i = 0; i < node.Workers; i++)
        {
            StartWorker();
        }

        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), node.Settings.ReportInterval);
    }

    protected override void PreRestart(Exception reason, object message)
    {
        outcome.TrySetException(reason);
        CloseSlots();
    }

    protected override void PostStop() => CloseSlots();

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
                CloseSlots();
                LeaveOrReport();
                break;
            case CampaignEnded:
                End(WorkerOutcome.CampaignEnded);
                break;
            case Refused refused:
                outcome.TrySetException(new ClusterException($"The coordinator refused this node: {refused.Reason}."));
                Context.Stop(Self);
                break;
        }
    }

    private Hello NewSession()
    {
        _queue.DropWaiting();
        return new Hello(node.Process, ++_session, node.Compatibility, design, node.Machine);
    }

    private Report NewReport()
    {
        var working = _queue.Load.Unfinished == 0 ? NodeActivity.Idle : NodeActivity.Busy;
        var activity = _isLeaving ? NodeActivity.Leaving : working;
        _unconfirmed = _unconfirmed.Count > 0 ? _unconfirmed : _queue.Collect();
        return new Report(node.Process, _session, ++_sequence, activity, _unconfirmed);
    }

    private void Ask(IWireMessage question)
    {
        _question = question;
        _coordinator.Tell(question);
        _sinceSent.Restart();
    }

    private void Follow(Orders orders)
    {
        _question = null;
        _unconfirmed = [];
        if (_isLeaving)
        {
            LeaveOrReport();
            return;
        }

        foreach (var slot in _queue.Enqueue(orders))
        {
            _workers[slot].Tell(new Worker.Wake());
        }

        if (_queue.Load is { Finished: > 0 } load && (load.Unfinished < node.Workers || load.Finished > load.Unfinished))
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
        if (_unconfirmed.Count == 0 && _queue.Load.Finished == 0)
        {
            End(WorkerOutcome.Left);
        }
        else if (_question is null)
        {
            Ask(NewReport());
        }
    }

    private void End(WorkerOutcome reason)
    {
        _coordinator.Tell(new Goodbye(node.Process));
        outcome.TrySetResult(reason);
        Context.Stop(Self);
    }

    /// <summary>
    /// A thread cannot be killed. One that ignores the cancellation is left behind, and a new worker takes over.
    /// </summary>
    private void ReplaceHungWorkers()
    {
        foreach (var slot in _isLeaving ? [] : _queue.Overdue(node.Settings.RunTimeout))
        {
            slot.Dispose();
            _queue.Fault(slot, "The run took longer than ecosweep.run-timeout allows.");
            _workers.Remove(slot, out var worker);
            Context.Stop(worker);
            StartWorker();
        }
    }

    private void StartWorker()
    {
        var slot = new WorkerSlot();
        _workers.Add(slot, Context.ActorOf(Worker.Supervised(node, _queue, slot, Self)));
    }

    private void CloseSlots()
    {
        foreach (var slot in _workers.Keys)
        {
            slot.Dispose();
        }
    }

    /// <summary>The way to the coordinator, from now on.</summary>
    public sealed record Connect(IActorRef Coordinator);

    /// <summary>Cancels the runs in hand, delivers the finished ones and hands back the rest.</summary>
    public sealed record Leave;

    private sealed record Tick;
}

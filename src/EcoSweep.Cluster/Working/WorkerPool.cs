using Akka.Actor;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Working;

/// <summary>
/// A node's workers, and its side of the conversation with the coordinator. It keeps each result until the journal has it,
/// through any number of lost connections.
/// </summary>
internal sealed class WorkerPool : UntypedActor, IWithTimers
{
    /// <summary>Reminders come after so many reports' time, or after the longest silence if that is sooner.</summary>
    private const int TicksBetweenReminders = 4;

    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(2);

    /// <summary>How long a node that is leaving waits for a coordinator that takes none of its results.</summary>
    private static readonly TimeSpan HandBackPatience = TimeSpan.FromSeconds(4);

    private readonly Node _node;
    private readonly string _design;
    private readonly TaskCompletionSource<WorkerOutcome> _outcome;
    private readonly RunQueue _queue;
    private readonly UnstoredResults _results;
    private readonly AttachmentCache _attachments = new();
    private readonly Dictionary<WorkerSlot, IActorRef> _workers = [];
    private IActorRef _coordinator = ActorRefs.Nobody;
    private int _session;
    private int _ticksWaited;
    private bool _isLeaving;

    /// <summary>The hello, report or fetch that awaits its answer.</summary>
    private IWireMessage? _question;

    /// <summary>The latest, which may wait for attachments.</summary>
    private Orders? _orders;

    public WorkerPool(Node node, string design, TaskCompletionSource<WorkerOutcome> outcome)
    {
        (_node, _design, _outcome) = (node, design, outcome);
        _queue = new RunQueue(node.Workers);
        _results = new UnstoredResults(_queue);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(Node node, string design, TaskCompletionSource<WorkerOutcome> outcome) =>
        Akka.Actor.Props.Create<WorkerPool>(node, design, outcome);

    protected override void PreStart()
    {
        for (var i = 0; i < _node.Workers; i++)
        {
            StartWorker();
        }

        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), _node.Settings.ReportInterval);
    }

    protected override void PreRestart(Exception reason, object message)
    {
        _outcome.TrySetException(reason);
        CloseSlots();
    }

    protected override void PostStop() => CloseSlots();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Connect connect:
                _coordinator = connect.Coordinator;
                Ask(NewSession());
                break;
            case SessionUnknown unknown when unknown.Session == _session:
                Ask(NewSession());
                break;
            case Welcome welcome when welcome.Session == _session && _question is Hello:
                Ask(NewReport());
                break;
            case Orders orders when orders.Session == _session && _question is Report:
                OnOrders(orders);
                break;
            case Fetched fetched when fetched.Session == _session && _question is Fetch:
                _attachments.Add(fetched.Attachments);
                StartRuns(_orders!);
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
                _question = _question is Fetch ? null : _question;
                LeaveOrReport();
                break;
            case Transferring when _isLeaving:
                WaitForHandBack();
                break;
            case LeaveNow:
                End(WorkerOutcome.Left);
                break;
            case CampaignEnded:
                End(WorkerOutcome.CampaignEnded);
                break;
            case Refused refused:
                _outcome.TrySetException(new ClusterException($"The coordinator refused this node: {refused.Reason}."));
                Context.Stop(Self);
                break;
        }
    }

    private Hello NewSession()
    {
        _queue.DropWaiting();
        _results.KeepAll();
        return new Hello(_node.Process, ++_session, _node.Compatibility, _design, _node.Machine);
    }

    private Report NewReport()
    {
        var working = _queue.Load.Unfinished == 0 ? NodeActivity.Idle : NodeActivity.Busy;
        return _results.Fill(new Report(_node.Process, _session, _isLeaving ? NodeActivity.Leaving : working, []));
    }

    private void Ask(IWireMessage question)
    {
        _question = question;
        _ticksWaited = 0;
        _coordinator.Tell(question);
    }

    private void OnOrders(Orders orders)
    {
        _question = null;
        _orders = orders;
        _results.Follow(orders.Answers);
        if (_isLeaving)
        {
            LeaveOrReport();
        }
        else if (_attachments.Missing(orders) is [_, ..] missing)
        {
            Ask(new Fetch(_node.Process, _session, missing));
        }
        else
        {
            StartRuns(orders);
        }
    }

    private void StartRuns(Orders orders)
    {
        _question = null;
        foreach (var slot in _queue.Enqueue(orders, _attachments.Recipes(orders)))
        {
            _workers[slot].Tell(new Worker.Wake());
        }

        var (unfinished, finished) = _queue.Load;
        if (_results.HasDue || (finished > 0 && (unfinished < _node.Workers || finished > unfinished)))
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
        else if (_question is not null)
        {
            RemindIfDue(_question);
        }
    }

    private void RemindIfDue(IWireMessage question)
    {
        _ticksWaited++;
        if (_ticksWaited >= TicksBetweenReminders || _ticksWaited * _node.Settings.ReportInterval >= LongestSilence)
        {
            _ticksWaited = 0;
            _coordinator.Tell(question is Hello ? question : new Reminder(_node.Process, _session));
        }
    }

    private void LeaveOrReport()
    {
        if (_results.IsEmpty)
        {
            End(WorkerOutcome.Left);
            return;
        }

        WaitForHandBack();
        if (_question is null)
        {
            Ask(NewReport());
        }
    }

    private void WaitForHandBack() => Timers.StartSingleTimer(nameof(LeaveNow), new LeaveNow(), HandBackPatience);

    private void End(WorkerOutcome reason)
    {
        _coordinator.Tell(new Goodbye(_node.Process));
        _outcome.TrySetResult(reason);
        Context.Stop(Self);
    }

    /// <summary>
    /// A thread cannot be killed. One that ignores the cancellation is left behind, and a new worker takes over.
    /// </summary>
    private void ReplaceHungWorkers()
    {
        foreach (var slot in _isLeaving ? [] : _queue.Overdue(_node.Settings.RunTimeout))
        {
            slot.Dispose();
            _queue.GiveUp(slot, "The run took longer than ecosweep.run-timeout allows.");
            _workers.Remove(slot, out var worker);
            Context.Stop(worker);
            StartWorker();
        }
    }

    private void StartWorker()
    {
        var slot = new WorkerSlot();
        _workers.Add(slot, Context.ActorOf(Worker.Supervised(_node, _queue, slot, Self)));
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

    /// <summary>Gives up the results that are not yet delivered.</summary>
    public sealed record LeaveNow;

    /// <summary>A large message is making progress.</summary>
    public sealed record Transferring;

    private sealed record Tick;
}

using Akka.Actor;
using Akka.Persistence;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;
using EcoSweep.Journal.Events;

namespace EcoSweep.Cluster.Coordination;

/// <summary>
/// The journal's only writer, and the driver of the scheduler. This half resumes from the journal and writes to it; the other
/// talks to nodes. <c>completion</c> completes when the campaign has, and faults when the coordinator cannot go on.
/// </summary>
internal sealed partial class Coordinator(CoordinatorSetup setup, TaskCompletionSource completion)
    : UntypedPersistentActor, IWithTimers
{
    /// <summary>After so many starts that died without a result, the runs themselves are suspected.</summary>
    private const int CrashesToSuspect = 3;

    private History? _history = new();
    private long _replayed;
    private RunLedger _ledger = null!;
    private Scheduler _scheduler = null!;
    private ResultBatcher _batcher = null!;
    private NodeRegistry _nodes = null!;
    private bool _isWriting;
    private bool _hasStarted;

    public override string PersistenceId => setup.Store.PersistenceId;

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(CoordinatorSetup setup, TaskCompletionSource completion) =>
        Akka.Actor.Props.Create<Coordinator>(setup, completion);

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case IJournalEvent fact when LastSequenceNr == ++_replayed:
                _history!.Apply(fact);
                break;
            case RecoveryCompleted when LastSequenceNr == _replayed:
                Resume(_history!);
                _history = null;
                break;
            default:
                Fail(setup.Store.Explain(new InvalidDataException("an entry is missing")));
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(setup.Store.Explain(reason));

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(setup.Store.Explain(cause));

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) =>
        Fail(setup.Store.Explain(cause));

    protected override void PreRestart(Exception reason, object message) => Fail(reason);

    private void Fail(Exception reason)
    {
        completion.TrySetException(reason);
        Context.Stop(Self);
    }

    private void Resume(History history)
    {
        if (completion.Task.IsCompleted)
        {
            return;
        }

        var node = setup.Node;
        var workload = setup.Workload;
        _ledger = new RunLedger(workload, history.Statuses, setup.RetryFailed);
        _scheduler = new Scheduler(_ledger, node.Settings.LeaseTime, node.Settings.BackupAfter);
        _batcher = new ResultBatcher(workload, _ledger, _scheduler, node.Log);
        _nodes = new NodeRegistry(setup, _ledger, _scheduler, _batcher);
        _rate.Sample(Now, _ledger.Done);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);
        node.Log.Information(
            "{Action:l} {Campaign:l}: {Done} of {Runs} runs done",
            _ledger.Done == 0 ? "Starting" : "Resuming", workload.Name, _ledger.Done - _ledger.Checks.Done,
            _ledger.Total - _ledger.Checks.Total);

        var isSameDesign = setup.Design == history.Design;
        if (isSameDesign && history.Version == Release.Version && _ledger.IsComplete)
        {
            Begin();
            return;
        }

        if (history.FruitlessCrashes >= CrashesToSuspect && node.Workers > 0 && !_ledger.IsComplete)
        {
            SuspectFirstRuns(history);
        }

        // Persist, unlike PersistAsync, keeps every node waiting until the design is in the journal.
        if (isSameDesign)
        {
            Persist(new ExecutionStarted(Release.Version, []), _ => Begin());
        }
        else
        {
            StoreDesign(new DesignWriter(setup.Manifest, workload.ManifestCuts, history.DesignParts));
        }
    }

    private void StoreDesign(DesignWriter design)
    {
        var parts = design.TakeParts();
        if (parts.Count == 0)
        {
            Persist(design.Started(setup.Design), _ => Begin());
            return;
        }

        var left = parts.Count;
        PersistAll(parts, part =>
        {
            design.NoteStored(part, LastSequenceNr);
            if (--left == 0)
            {
                StoreDesign(design);
            }
        });
    }

    private void SuspectFirstRuns(History history)
    {
        setup.Node.Log.Warning(
            "The last {Starts} starts died before any result, so the next runs go one at a time, in case one is the cause",
            history.FruitlessCrashes);
        foreach (var run in _scheduler.SuspectNext(2 * setup.Node.Workers))
        {
            if (_scheduler.Blame(run, history.Kills.GetValueOrDefault(_ledger.Run(run))))
            {
                _batcher.GiveUpOnKiller(run, setup.Node.Name);
            }
        }
    }

    private void Begin()
    {
        _hasStarted = true;
        Commit();
        AnnounceIfComplete();
    }

    /// <summary>One write at a time: whatever arrives meanwhile shares the next, so a slow disk makes batches larger.</summary>
    private void Commit()
    {
        if (!_hasStarted || _isWriting || _batcher.TakeBatch() is not { } batch)
        {
            return;
        }

        _isWriting = true;
        PersistAsync(new ResultsRecorded(batch.Records), _ =>
        {
            _isWriting = false;
            setup.Outage.NoteWrite();
            for (var i = 0; i < batch.Records.Count; i++)
            {
                _ledger.CountStored(batch.Positions[i], batch.Records[i].Result.Status);
            }

            Commit();
            if (!AnnounceIfComplete())
            {
                batch.Waiting.ForEach(Answer);
            }
        });
    }

    /// <summary>Notes an orderly stop in the journal, and is echoed once that is written.</summary>
    public sealed record Stop;
}

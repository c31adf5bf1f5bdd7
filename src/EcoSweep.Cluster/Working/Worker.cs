using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Akka.Actor;
using Akka.Pattern;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Contracts;
using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Cluster.Working;

/// <summary>
/// Computes runs on a thread of its own, those of small models side by side. It lets a fault crash it, and is restarted with
/// nothing carried over.
/// </summary>
internal sealed class Worker(Node node, RunQueue queue, WorkerSlot slot, IActorRef pool) : UntypedActor
{
    /// <summary>They wait in lanes.</summary>
    private readonly List<BegunRun> _begun = [];
    private (ulong Key, ReplicateRunner Run)? _prepared;
    private ExceptionDispatchInfo? _fault;
    private bool _isRestarted = true;

    public static Props Supervised(Node node, RunQueue queue, WorkerSlot slot, IActorRef pool) => BackoffSupervisor.Props(
        Backoff.OnFailure(
                Props.Create<Worker>(node, queue, slot, pool).WithDispatcher("ecosweep.worker-dispatcher"),
                childName: "worker",
                minBackoff: TimeSpan.FromMilliseconds(25),
                maxBackoff: TimeSpan.FromMilliseconds(100),
                randomFactor: 0.2,
                maxNrOfRetries: -1)
            .WithManualReset()
            .WithSupervisorStrategy(new OneForOneStrategy(-1, -1, Decider.From(Directive.Restart), loggingEnabled: false)));

    protected override void PreStart() => Self.Tell(new Wake());

    protected override void OnReceive(object message)
    {
        using var lanes = new LanePool();
        while (TryBegin(lanes) || TryAdvance(lanes))
        {
            FinishEnded();
        }

        _fault?.Throw();
    }

    /// <summary>After a fault, it only finishes the runs in hand.</summary>
    private bool TryBegin(LanePool lanes)
    {
        if (_fault is not null || !lanes.HasRoom || queue.Take(slot) is not { } job)
        {
            return false;
        }

        var start = Stopwatch.GetTimestamp();
        var result = ComputeAsync(job, job.IsAlone ? null : lanes);
        _begun.Add(new(job, result) { Time = Stopwatch.GetElapsedTime(start) });
        return true;
    }

    /// <summary>All runs in hand share the time of the steps, and those that have ended share what followed.</summary>
    private bool TryAdvance(LanePool lanes)
    {
        if (_begun.Count == 0)
        {
            return false;
        }

        var start = Stopwatch.GetTimestamp();
        var afterSteps = lanes.Advance(slot.Closing);
        var ended = _begun.Count - lanes.Waiting;
        var ofSteps = (Stopwatch.GetElapsedTime(start) - (ended > 0 ? afterSteps : TimeSpan.Zero)) / _begun.Count;
        foreach (var run in _begun)
        {
            run.Time += ofSteps + (run.Result.IsCompleted ? afterSteps / Math.Max(ended, 1) : TimeSpan.Zero);
        }

        return true;
    }

    private async Task<RunResult> ComputeAsync(Job job, LanePool? companions)
    {
        if (_prepared is not { } prepared || prepared.Key != job.Key)
        {
            _prepared = prepared = (job.Key, node.Executor.Prepare(job.Recipe));
        }

        return await prepared.Run(job.Replicate, companions, slot.Closing);
    }

    private void FinishEnded()
    {
        for (var at = 0; at < _begun.Count; at++)
        {
            if (_begun[at] is { Result.IsCompleted: true } run)
            {
                _begun.RemoveAt(at--);
                Finish(run);
            }
        }
    }

    private void Finish(BegunRun run)
    {
        try
        {
            CallPoolIf(queue.Finish(slot, run.Job, run.Result.GetAwaiter().GetResult(), run.Time.TotalSeconds));
        }
        catch (OperationCanceledException) when (slot.IsClosed)
        {
            return;
        }
        catch (Exception error)
        {
            node.Log.Debug(error, "Run {Run:l} threw; its worker restarts", run.Job.Run.ToString());
            CallPoolIf(queue.Fault(slot, run.Job, $"{error.GetType().Name}: {error.Message}", run.Time.TotalSeconds));
            _fault ??= ExceptionDispatchInfo.Capture(error);
            return;
        }

        if (_isRestarted)
        {
            _isRestarted = false;
            Context.Parent.Tell(BackoffSupervisor.Reset.Instance);
        }
    }

    private void CallPoolIf(bool isRunningLow)
    {
        if (isRunningLow)
        {
            pool.Tell(new RunningLow());
        }
    }

    public sealed record Wake;

    public sealed record RunningLow;

    private sealed record BegunRun(Job Job, Task<RunResult> Result)
    {
        /// <summary>Its share of the worker's time so far.</summary>
        public TimeSpan Time { get; set; }
    }
}

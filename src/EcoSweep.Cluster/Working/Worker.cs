using Akka.Actor;
using Akka.Pattern;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Working;

/// <summary>Computes runs on a thread of its own. It lets a fault crash it, and is restarted with nothing carried over.</summary>
internal sealed class Worker(Node node, RunQueue queue, WorkerSlot slot, IActorRef pool) : UntypedActor
{
    private (ulong Key, ReplicateRunner Run)? _prepared;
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
        while (queue.Take(slot) is { } job)
        {
            try
            {
                CallPoolIf(queue.Finish(slot, Compute(job)));
            }
            catch (OperationCanceledException) when (slot.IsClosed)
            {
                return;
            }
            catch (Exception error)
            {
                node.Log.Debug(error, "Run {Run:l} threw; its worker restarts", job.Run.ToString());
                CallPoolIf(queue.Fault(slot, $"{error.GetType().Name}: {error.Message}"));
                throw;
            }

            if (_isRestarted)
            {
                _isRestarted = false;
                Context.Parent.Tell(BackoffSupervisor.Reset.Instance);
            }
        }
    }

    private RunResult Compute(Job job)
    {
        if (_prepared is not { } prepared || prepared.Key != job.Slice.Series.Key)
        {
            _prepared = prepared = (job.Slice.Series.Key, node.Executor.Prepare(job.Recipe));
        }

        return prepared.Run(job.Replicate, slot.Closing);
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
}

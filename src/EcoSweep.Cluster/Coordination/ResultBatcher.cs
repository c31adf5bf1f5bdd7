using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;
using Serilog;
using Serilog.Events;

namespace EcoSweep.Cluster.Coordination;

/// <summary>Turns what nodes report into batches for the journal, with each run in exactly one.</summary>
internal sealed class ResultBatcher(IWorkload workload, RunLedger ledger, Scheduler scheduler, ILogger log)
{
    private const int FailuresKept = 20;

    /// <summary>Later ones go only to the log file, so that a broken cell does not bury the terminal.</summary>
    private const int TroublesShown = 20;

    private readonly LinkedList<ResultBatch> _batches = [];
    private readonly Queue<RunFailure> _failures = [];
    private int _troubles;

    public IReadOnlyList<RunFailure> RecentFailures => [.. _failures];

    /// <summary>Returns whether the report held anything new, so that its answer must wait for the journal.</summary>
    public bool Accept(NodeSession session, IReadOnlyList<RunReport> runs)
    {
        var done = session.Done;
        foreach (var run in runs.Where(run => ledger.Holds(run.Position, run.Run)))
        {
            var taken = run.IsFault ? Judge(session, run) : scheduler.Complete(session.Holder, run.Position, run.Seconds);
            if (taken is { } attempts)
            {
                session.Done++;
                Add(run.Position, new RunRecord(run.Run, run.Result, session.Name, attempts, run.Seconds));
            }
        }

        if (session.Done == done)
        {
            return false;
        }

        _batches.Last!.Value.Waiting.Add(session);
        return true;
    }

    public void GiveUpOnKiller(int position, string node)
    {
        var message = $"The process died or hung each of the {Scheduler.MostAttempts} times that it computed this run alone.";
        var result = new RunResult(StatusCode.Failed, 0, message, []);
        Add(position, new RunRecord(ledger.Run(position), result, node, Scheduler.MostAttempts, 0));
    }

    public ResultBatch? TakeBatch()
    {
        var batch = _batches.First?.Value;
        if (batch is not null)
        {
            _batches.RemoveFirst();
        }

        return batch;
    }

    public string Describe(int position)
    {
        var (series, replicate) = ledger.Locate(position);
        return workload.Describe(series, replicate);
    }

    private int? Judge(NodeSession session, RunReport run)
    {
        var verdict = scheduler.Fault(session.Holder, run.Position);
        if (verdict == FaultVerdict.TryAgain)
        {
            log.Write(NextLevel(), "Run {Run:l} broke on {Node:l} and will be tried again: {Reason:l}",
                Describe(run.Position), session.Name, run.Result.Message);
        }

        return verdict == FaultVerdict.GiveUp ? Scheduler.MostAttempts : null;
    }

    private void Add(int position, RunRecord record)
    {
        var batch = _batches.Last?.Value is { IsFull: false } open ? open : _batches.AddLast(new ResultBatch()).Value;
        batch.Add(position, record);
        if (record.Result.Status != StatusCode.Failed)
        {
            return;
        }

        var failure = new RunFailure(DateTimeOffset.UtcNow, Describe(position), record.Node, record.Result.Message);
        log.Write(NextLevel(), "Run {Run:l} failed on {Node:l}: {Reason:l}", failure.Run, failure.Node, failure.Message);
        _failures.Enqueue(failure);
        if (_failures.Count > FailuresKept)
        {
            _failures.Dequeue();
        }
    }

    private LogEventLevel NextLevel()
    {
        if (++_troubles == TroublesShown + 1)
        {
            log.Warning("More runs are failing; the rest are told only in the log file");
        }

        return _troubles <= TroublesShown ? LogEventLevel.Warning : LogEventLevel.Debug;
    }
}

using System.Diagnostics;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Working;

/// <summary>
/// The runs that a node holds, and the results that it has yet to report. Its workers share it under a lock, so that they take
/// one run at a time and stay evenly loaded, without waiting for a message between runs of a microsecond.
/// </summary>
internal sealed class RunQueue(int threads)
{
    private const int MostMessageLength = 1000;

    private readonly Lock _lock = new();
    private readonly Dictionary<WorkerSlot, (Job Job, long Since)> _running = [];
    private readonly HashSet<WorkerSlot> _resting = [];
    private readonly Queue<RunReport> _finished = [];

    private Queue<Job> _waiting = [];
    private int _lowWater = -1;

    /// <summary>Runs that are waiting or under way, and results that wait to be reported.</summary>
    public (int Unfinished, int Finished) Load
    {
        get
        {
            lock (_lock)
            {
                return (_waiting.Count + _running.Count, _finished.Count);
            }
        }
    }

    /// <summary>Follows orders, given the recipe of each slice. Returns the slots whose workers need waking.</summary>
    public WorkerSlot[] Enqueue(Orders orders, IReadOnlyList<Recipe> recipes)
    {
        lock (_lock)
        {
            if (orders.Withdrawn.Count > 0)
            {
                var withdrawn = orders.Withdrawn.ToHashSet();
                _waiting = new(_waiting.Where(job => !withdrawn.Contains(job.Position)));
            }

            foreach (var (slice, recipe) in orders.Slices.Zip(recipes))
            {
                for (var i = 0; i < slice.Series.Replicates; i++)
                {
                    _waiting.Enqueue(new Job(slice, recipe, i));
                }
            }

            // Ask for more when half is done, or as soon as another thread has nothing to do.
            var unfinished = _waiting.Count + _running.Count;
            _lowWater = Math.Max(unfinished / 2, Math.Min(unfinished, threads) - 1);
            WorkerSlot[] woken = [.. _resting.Take(_waiting.Count)];
            _resting.ExceptWith(woken);
            return woken;
        }
    }

    public void DropWaiting()
    {
        lock (_lock)
        {
            _waiting.Clear();
        }
    }

    public Job? Take(WorkerSlot slot)
    {
        lock (_lock)
        {
            if (slot.IsClosed)
            {
                return null;
            }

            if (!_waiting.TryDequeue(out var job))
            {
                _resting.Add(slot);
                return null;
            }

            _running[slot] = (job, Stopwatch.GetTimestamp());
            return job;
        }
    }

    /// <summary>Ends the slot's run. Returns true when it is time to ask for more.</summary>
    public bool Finish(WorkerSlot slot, RunResult result, bool isFault = false)
    {
        lock (_lock)
        {
            if (!_running.Remove(slot, out var run))
            {
                return false;
            }

            var seconds = Stopwatch.GetElapsedTime(run.Since).TotalSeconds;
            _finished.Enqueue(new RunReport(run.Job.Position, run.Job.Run, result, seconds, isFault));
            if (_waiting.Count + _running.Count > _lowWater)
            {
                return false;
            }

            _lowWater = -1;
            return true;
        }
    }

    public bool Fault(WorkerSlot slot, string message) => Finish(
        slot, new RunResult(StatusCode.Failed, 0, message[..Math.Min(message.Length, MostMessageLength)], []), isFault: true);

    public WorkerSlot[] Overdue(TimeSpan limit)
    {
        lock (_lock)
        {
            return [.. _running.Where(run => Stopwatch.GetElapsedTime(run.Value.Since) > limit).Select(run => run.Key)];
        }
    }

    /// <summary>Takes as many results as fit in one report.</summary>
    public List<RunReport> Collect()
    {
        lock (_lock)
        {
            return ReportSize.Take(_finished);
        }
    }
}

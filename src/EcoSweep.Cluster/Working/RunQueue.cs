using System.Diagnostics;
using System.Runtime.InteropServices;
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
    private readonly Dictionary<WorkerSlot, InHand> _inHand = [];
    private readonly HashSet<WorkerSlot> _resting = [];
    private readonly Queue<RunReport> _finished = [];

    private Queue<Job> _waiting = [];
    private int _running;
    private int _lowWater = -1;

    /// <summary>Runs that are waiting or under way, and results that wait to be reported.</summary>
    public (int Unfinished, int Finished) Load
    {
        get
        {
            lock (_lock)
            {
                return (_waiting.Count + _running, _finished.Count);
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
            var unfinished = _waiting.Count + _running;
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

    /// <summary>A worker that has runs in hand gets another only if that leaves one for each of the others.</summary>
    public Job? Take(WorkerSlot slot)
    {
        lock (_lock)
        {
            if (slot.IsClosed)
            {
                return null;
            }

            var inHand = CollectionsMarshal.GetValueRefOrAddDefault(_inHand, slot, out _) ??= new();
            if (inHand.Jobs.Count > 0 && (_waiting.Count < threads || _waiting.Peek().IsAlone))
            {
                return null;
            }

            if (!_waiting.TryDequeue(out var job))
            {
                _resting.Add(slot);
                return null;
            }

            inHand.Jobs.Add(job);
            inHand.LastProgress = Stopwatch.GetTimestamp();
            _running++;
            return job;
        }
    }

    /// <summary>Ends one of the slot's runs. Returns true when it is time to ask for more.</summary>
    public bool Finish(WorkerSlot slot, Job job, RunResult result, double seconds, bool isFault = false)
    {
        lock (_lock)
        {
            if (!_inHand.TryGetValue(slot, out var inHand) || !inHand.Jobs.Remove(job))
            {
                return false;
            }

            inHand.LastProgress = Stopwatch.GetTimestamp();
            _running--;
            _finished.Enqueue(new RunReport(job.Position, job.Run, result, seconds, isFault));
            if (_waiting.Count + _running > _lowWater)
            {
                return false;
            }

            _lowWater = -1;
            return true;
        }
    }

    public bool Fault(WorkerSlot slot, Job job, string message, double seconds)
    {
        var result = new RunResult(StatusCode.Failed, 0, message[..Math.Min(message.Length, MostMessageLength)], []);
        return Finish(slot, job, result, seconds, isFault: true);
    }

    public WorkerSlot[] Overdue(TimeSpan limit)
    {
        lock (_lock)
        {
            return [.. _inHand.Where(each => each.Value.Jobs is not [] && each.Value.Waited > limit).Select(each => each.Key)];
        }
    }

    /// <summary>For a slot whose worker has hung. Of several runs none can be blamed, so each is tried again alone.</summary>
    public void GiveUp(WorkerSlot slot, string message)
    {
        lock (_lock)
        {
            if (_inHand[slot] is { Jobs: [var only] } inHand)
            {
                Fault(slot, only, message, inHand.Waited.TotalSeconds);
            }

            _inHand.Remove(slot, out var left);
            _running -= left!.Jobs.Count;
            left.Jobs.ForEach(job => job.IsAlone = true);
            _waiting = new([.. left.Jobs, .. _waiting]);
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

    /// <summary>The runs that one worker has begun, and when it last began or finished one.</summary>
    private sealed class InHand
    {
        public List<Job> Jobs { get; } = [];

        public long LastProgress { get; set; }

        public TimeSpan Waited => Stopwatch.GetElapsedTime(LastProgress);
    }
}

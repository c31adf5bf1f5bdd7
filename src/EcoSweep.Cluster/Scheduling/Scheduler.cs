namespace EcoSweep.Cluster.Scheduling;

/// <summary>
/// Decides which node computes which runs. It has no clock, threads or I/O. An open run is always either waiting here or held
/// by a node; results are deterministic, so computing one twice is harmless and the first result wins.
/// </summary>
internal sealed class Scheduler(RunLedger ledger, TimeSpan leaseTime, TimeSpan backupAfter)
{
    /// <summary>A first attempt and three more.</summary>
    public const int MostAttempts = 4;

    /// <summary>One lost node says nothing about the runs that it held. Being on three makes a run a suspect.</summary>
    private const int LossesToSuspect = 3;

    private const int MostBackups = 2;

    private readonly HashSet<LeaseHolder> _holders = [];
    private readonly Queue<int> _returned = [];
    private readonly Queue<int> _suspects = [];
    private readonly Dictionary<int, int> _faults = [];
    private readonly Dictionary<int, int> _losses = [];
    private readonly Dictionary<int, int> _backups = [];

    /// <summary>Runs whose results are on their way from some node.</summary>
    private readonly HashSet<int> _arriving = [];
    private readonly IEnumerator<int> _unleased = RunOrder.Of(ledger).Where(ledger.IsOpen).GetEnumerator();

    public Forecast Forecast { get; } = new(ledger);

    public LeaseHolder Join(int threads)
    {
        var holder = new LeaseHolder(threads);
        _holders.Add(holder);
        return holder;
    }

    /// <summary>The node went of its own accord, so nothing is held against its runs.</summary>
    public void Leave(LeaseHolder holder)
    {
        Return(holder, [.. holder.InWorkOrder()]);
        EndDelivery(holder);
        _holders.Remove(holder);
    }

    /// <summary>
    /// The node vanished. Only a run that was alone on it uses up an attempt; it is returned if that was its last.
    /// </summary>
    public int? Lose(LeaseHolder holder)
    {
        var isolated = holder.Isolated;
        var hopeless = isolated is { } suspect && Fault(holder, suspect) == FaultVerdict.GiveUp;
        foreach (var run in holder.Runs.Keys.Where(ledger.IsOpen))
        {
            _losses[run] = _losses.GetValueOrDefault(run) + 1;
        }

        Leave(holder);
        return hopeless ? isolated : null;
    }

    /// <summary>Takes back runs that the node will not compute.</summary>
    public void Return(LeaseHolder holder, IEnumerable<int> runs)
    {
        foreach (var run in runs)
        {
            if (Release(holder, run) && ledger.IsOpen(run))
            {
                Requeue(run);
            }
        }
    }

    /// <summary>Whether a node that has a run's result is to send it. Only one node at a time is.</summary>
    public bool BeginDelivery(LeaseHolder holder, int run)
    {
        if (!ledger.IsOpen(run))
        {
            Release(holder, run);
            return false;
        }

        if (!_arriving.Add(run))
        {
            return false;
        }

        holder.Delivering.Add(run);
        return true;
    }

    /// <summary>What the node was to send has come, or never will.</summary>
    public void EndDelivery(LeaseHolder holder)
    {
        _arriving.ExceptWith(holder.Delivering);
        holder.Delivering.Clear();
    }

    /// <summary>Takes a result, from any node. Returns the attempts that it took, or null for a duplicate.</summary>
    public int? Complete(LeaseHolder holder, int run, double seconds)
    {
        Release(holder, run);
        holder.Measure(seconds);
        if (!ledger.IsOpen(run))
        {
            return null;
        }

        var attempts = _faults.GetValueOrDefault(run) + 1;
        Close(run);
        Forecast.Finished(holder, run, seconds);
        return attempts;
    }

    public FaultVerdict Fault(LeaseHolder holder, int run)
    {
        if (!Release(holder, run) || !ledger.IsOpen(run))
        {
            return FaultVerdict.Ignored;
        }

        if (Blame(run, 1))
        {
            return FaultVerdict.GiveUp;
        }

        Requeue(run);
        return FaultVerdict.TryAgain;
    }

    /// <summary>Uses up attempts. True if none is left: the run is then closed, and must be recorded as failed.</summary>
    public bool Blame(int run, int attempts)
    {
        _faults[run] = _faults.GetValueOrDefault(run) + attempts;
        if (_faults[run] < MostAttempts)
        {
            return false;
        }

        Close(run);
        Forecast.GivenUp(run);
        return true;
    }

    /// <summary>Has the next runs computed alone, when they may be what keeps killing this very process.</summary>
    public IReadOnlyList<int> SuspectNext(int count)
    {
        List<int> runs = [];
        while (runs.Count < count && NextUnleased() is { } run)
        {
            _losses[run] = LossesToSuspect;
            _suspects.Enqueue(run);
            runs.Add(run);
        }

        return runs;
    }

    /// <summary>Tops the node up. <paramref name="isIdle"/> says that it computes nothing, not even an old lease.</summary>
    public Lease Assign(LeaseHolder holder, bool isIdle, TimeSpan now)
    {
        holder.Resize(leaseTime);
        var runs = holder.Threads == 0 || holder.Isolated is not null ? []
            : MustClear(holder) ? Isolate(holder, isIdle)
            : Ordinary(holder, now);
        foreach (var run in runs)
        {
            holder.Take(run, now);
        }

        holder.Pace.Advance(now, isBusy: holder.Runs.Count > 0);
        var lease = new Lease(runs, [.. holder.Withdrawn], runs.Count > 0 && holder.Isolated is not null);
        holder.Withdrawn.Clear();
        return lease;
    }

    private bool MustClear(LeaseHolder holder)
    {
        while (_suspects.TryPeek(out var run) && !ledger.IsOpen(run))
        {
            _suspects.Dequeue();
        }

        // A node that has nothing to lose always steps in, so that a slow one cannot sit on the task.
        return holder.IsClearing = _suspects.Count > 0
            && (holder.Runs.Count == 0 || _holders.Count(other => other != holder && other.IsClearing) < _suspects.Count);
    }

    private List<int> Isolate(LeaseHolder holder, bool isIdle)
    {
        if (!isIdle || holder.Runs.Count > 0)
        {
            return [];
        }

        holder.IsClearing = false;
        holder.Isolated = _suspects.Dequeue();
        return [holder.Isolated.Value];
    }

    private List<int> Ordinary(LeaseHolder holder, TimeSpan now)
    {
        List<int> runs = [];
        while (holder.Runs.Count + runs.Count < holder.Quota && NextUnleased() is { } run)
        {
            runs.Add(run);
        }

        if (runs.Count == 0 && holder.Backlog < 0)
        {
            runs = Steal(holder);
            return runs.Count > 0 ? runs : BackUp(holder, now);
        }

        return runs;
    }

    /// <summary>Moves a fair share of the longest backlog, from the end that its node would reach last.</summary>
    private List<int> Steal(LeaseHolder thief)
    {
        var victim = _holders.Where(other => other.Backlog > 0).MaxBy(other => (double)other.Backlog / other.Threads);
        if (victim is null)
        {
            return [];
        }

        var share = (int)((long)victim.Backlog * thief.Threads / (thief.Threads + victim.Threads));
        var count = Math.Min(victim.Backlog, Math.Clamp(share, -thief.Backlog, thief.Quota - thief.Runs.Count));
        var taken = victim.InWorkOrder().Where(run => IsWorthComputing(thief, run)).TakeLast(count).ToList();
        taken.ForEach(run => victim.Runs.Remove(run));
        victim.Withdrawn.AddRange(taken);
        return taken.FindAll(ledger.IsOpen);
    }

    /// <summary>Gives idle threads copies of runs that have long been elsewhere, in case that node is slow or frozen.</summary>
    private List<int> BackUp(LeaseHolder idle, TimeSpan now)
    {
        List<int> runs = [];
        foreach (var other in _holders.Where(other => other != idle && other.Isolated is null))
        {
            foreach (var (run, (since, _)) in other.Runs)
            {
                if (now - since >= backupAfter && ledger.IsOpen(run) && _backups.GetValueOrDefault(run) < MostBackups
                    && IsWorthComputing(idle, run) && !runs.Contains(run))
                {
                    _backups[run] = _backups.GetValueOrDefault(run) + 1;
                    runs.Add(run);
                    if (runs.Count == -idle.Backlog)
                    {
                        return runs;
                    }
                }
            }
        }

        return runs;
    }

    private bool IsWorthComputing(LeaseHolder holder, int run) => !holder.Runs.ContainsKey(run) && !_arriving.Contains(run);

    private int? NextUnleased()
    {
        while (_returned.TryDequeue(out var run))
        {
            if (ledger.IsOpen(run))
            {
                return run;
            }
        }

        return _unleased.MoveNext() ? _unleased.Current : null;
    }

    private static bool Release(LeaseHolder holder, int run)
    {
        if (holder.Isolated == run)
        {
            holder.Isolated = null;
        }

        return holder.Runs.Remove(run);
    }

    private void Requeue(int run)
    {
        if (_backups.GetValueOrDefault(run) > 0)
        {
            _backups[run]--; // Another node still has it.
        }
        else
        {
            (_losses.GetValueOrDefault(run) >= LossesToSuspect ? _suspects : _returned).Enqueue(run);
        }
    }

    private void Close(int run)
    {
        ledger.Close(run);
        _faults.Remove(run);
        _losses.Remove(run);
        _backups.Remove(run);
    }
}

namespace EcoSweep.Cluster.Scheduling;

/// <summary>A node as the scheduler sees it: how fast it works, and which runs it holds.</summary>
internal sealed class LeaseHolder(int threads)
{
    /// <summary>Bounds the size of a message, and the work that one lost node sets back.</summary>
    public const int MostRuns = 4096;

    private const int Growth = 8;

    private double _seconds;
    private int _measured;
    private long _turns;

    public int Threads => threads;

    /// <summary>Each run's position, with the time at which it was leased and its turn in the node's queue.</summary>
    public Dictionary<int, (TimeSpan Since, long Turn)> Runs { get; } = [];

    public Pace Pace { get; } = new(threads);

    public Speed Speed { get; } = new();

    /// <summary>Runs that went to another node, which this one has yet to be told.</summary>
    public List<int> Withdrawn { get; } = [];

    /// <summary>Runs whose results it has been asked to send.</summary>
    public List<int> Delivering { get; } = [];

    /// <summary>How many runs it should hold. Until any is measured: one in hand and one waiting for each thread.</summary>
    public int Quota { get; private set; } = 2 * threads;

    /// <summary>Runs that wait for a thread.</summary>
    public int Backlog => Runs.Count - threads;

    /// <summary>It gets no ordinary work, so that it can take a suspect alone.</summary>
    public bool IsClearing { get; set; }

    /// <summary>The suspect that it is running alone.</summary>
    public int? Isolated { get; set; }

    public void Take(int run, TimeSpan now) => Runs[run] = (now, _turns++);

    public void Measure(double seconds)
    {
        _seconds += seconds;
        _measured++;
    }

    /// <summary>Aims the quota at a given time's work, judging by the runs finished since the last call.</summary>
    public void Resize(TimeSpan leaseTime)
    {
        if (_measured == 0)
        {
            return;
        }

        var fitting = threads * (1 + (leaseTime.TotalSeconds * _measured / Math.Max(_seconds, 1e-9)));
        Quota = Math.Max(2 * threads, (int)Math.Min(fitting, Math.Min(Quota * Growth, MostRuns)));
        (_seconds, _measured) = (0, 0);
    }

    /// <summary>The order in which the node works through them.</summary>
    public IEnumerable<int> InWorkOrder() => Runs.OrderBy(run => run.Value.Turn).Select(run => run.Key);
}

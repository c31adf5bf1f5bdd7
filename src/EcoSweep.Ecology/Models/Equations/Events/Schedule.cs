using EcoSweep.Ecology.Simulation.Loop;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>When each timed event comes next. Those before time 0, and from the end time on, never come.</summary>
/// <param name="entries">For each, its first time and its period, which is infinite if it happens once.</param>
/// <param name="endTime">The run's.</param>
internal sealed class Schedule((double First, double Period)[] entries, double endTime)
{
    /// <summary>For each, the periods that have passed. Times are multiples and not sums, so that errors do not add up.</summary>
    private readonly double[] _passed = new double[entries.Length];

    private readonly double _lastSingle = entries.Where(each => double.IsInfinity(each.Period) && each.First < endTime)
        .Select(each => each.First).DefaultIfEmpty(double.NegativeInfinity).Max();

    public double Next { get; private set; }

    /// <summary>Whether one that happens once is still to come.</summary>
    public bool HasSingleAhead => Next <= _lastSingle;

    /// <summary>At a time after 0, those of that time have come.</summary>
    public void Restart(double time)
    {
        Next = double.PositiveInfinity;
        foreach (var (at, (first, period)) in entries.Index())
        {
            _passed[at] = time > 0 && first <= time ? Math.Floor((time - first) / period) + 1
                : first < 0 ? Math.Max(1, Math.Ceiling(-first / period))
                : 0;
            Next = Math.Min(Next, TimeOf(at));
        }
    }

    /// <summary>Lists the entries that come at <see cref="Next"/>, and moves them on.</summary>
    public void TakeNext(List<int> taken)
    {
        var latest = Instants.Latest(Next);
        Next = double.PositiveInfinity;
        taken.Clear();
        for (var at = 0; at < entries.Length; at++)
        {
            if (TimeOf(at) <= latest)
            {
                taken.Add(at);
                _passed[at]++;
            }

            Next = Math.Min(Next, TimeOf(at));
        }
    }

    private double TimeOf(int at)
    {
        var time = _passed[at] == 0 ? entries[at].First : entries[at].First + (_passed[at] * entries[at].Period);
        return Instants.Latest(time) < endTime ? Math.Max(time, 0) : double.PositiveInfinity;
    }
}

namespace EcoSweep.Cluster.Scheduling;

/// <summary>How fast some runs were computed, beside what the runs of their series take on average.</summary>
internal sealed class Speed
{
    private double _usualSeconds;

    public double Seconds { get; private set; }

    public double Ratio => Seconds > 0 && _usualSeconds > 0 ? _usualSeconds / Seconds : 1;

    public void Add(double usualSeconds, double seconds)
    {
        _usualSeconds += usualSeconds;
        Seconds += seconds;
    }
}

namespace EcoSweep.Cluster.Coordination;

/// <summary>
/// How fast a count has grown of late. The window stretches when runs are so slow that it would hold only a few.
/// </summary>
internal sealed class RateMeter
{
    private const int FewRuns = 20;
    private const int MostSamples = 2000;
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(20);

    private readonly Queue<(TimeSpan Time, long Count)> _samples = [];

    public void Sample(TimeSpan now, long count)
    {
        _samples.Enqueue((now, count));
        while (_samples.Peek() is var oldest
            && (_samples.Count > MostSamples || (now - oldest.Time > Window && count - oldest.Count > FewRuns)))
        {
            _samples.Dequeue();
        }
    }

    public void Clear() => _samples.Clear();

    public double PerSecond(TimeSpan now, long count) =>
        _samples.TryPeek(out var oldest) && now > oldest.Time ? (count - oldest.Count) / (now - oldest.Time).TotalSeconds : 0;
}

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>
/// The weighted covariances of some pairs of numbers. It adds up deviations from the running means (West 1979), since a small
/// variance would be lost in the difference of two mean squares.
/// </summary>
internal sealed class Moments(int count, (int First, int Second)[] pairs)
{
    private readonly double[] _means = new double[count];
    private readonly double[] _deviations = new double[count];
    private readonly double[] _sums = new double[pairs.Length];
    private double _weight;

    public double CovarianceOf(int pair) => _sums[pair] / _weight;

    public void Clear()
    {
        Array.Clear(_means);
        Array.Clear(_sums);
        _weight = 0;
    }

    public void Add(ReadOnlySpan<double> values, double weight)
    {
        if (weight == 0 || pairs.Length == 0)
        {
            return;
        }

        var earlierWeight = _weight;
        _weight += weight;
        var share = weight / _weight;
        for (var at = 0; at < count; at++)
        {
            _deviations[at] = values[at] - _means[at];
            _means[at] += share * _deviations[at];
        }

        for (var at = 0; at < pairs.Length; at++)
        {
            _sums[at] += earlierWeight * share * _deviations[pairs[at].First] * _deviations[pairs[at].Second];
        }
    }

    /// <summary>Adds all that another has seen, with a new weight for the whole.</summary>
    public void Add(Moments other, double weight)
    {
        Add(other._means, weight);
        for (var at = 0; weight > 0 && at < pairs.Length; at++)
        {
            _sums[at] += weight * other.CovarianceOf(at);
        }
    }
}

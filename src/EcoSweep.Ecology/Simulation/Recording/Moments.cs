using System.Runtime.CompilerServices;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>
/// The weighted covariances of some pairs of numbers. It adds up deviations from the running means (West 1979), since a small
/// variance would be lost in the difference of two mean squares.
/// </summary>
internal sealed class Moments(int count, (int First, int Second)[] pairs)
{
    private readonly double[] _means = new double[count];
    private readonly double[] _deviations = new double[count];
    private readonly double[] _partMeans = new double[count];
    private readonly double[] _sums = new double[pairs.Length];
    private double _weight;

    public double CovarianceOf(int pair) => _sums[pair] / _weight;

    public void Clear()
    {
        Array.Clear(_means);
        Array.Clear(_sums);
        _weight = 0;
    }

    [MethodImpl(Inline)]
    public void Add(ReadOnlySpan<double> values, double weight)
    {
        if (weight == 0 || pairs.Length == 0)
        {
            return;
        }

        var earlierWeight = _weight;
        _weight += weight;
        var share = weight / _weight;
        var (means, deviations, sums, factor) = (_means, _deviations, _sums, earlierWeight * share);
        var at = 0;
        for (; at + Width <= means.Length; at += Width)
        {
            var (mean, deviation) = (new Vec(means, at), new Vec(values[at..]) - new Vec(means, at));
            deviation.CopyTo(deviations, at);
            (mean + (share * deviation)).CopyTo(means, at);
        }

        for (; at < means.Length; at++)
        {
            means[at] += share * (deviations[at] = values[at] - means[at]);
        }

        at = 0;
        foreach (var (first, second) in pairs)
        {
            sums[at++] += factor * deviations[first] * deviations[second];
        }
    }

    /// <summary>Adds a part of a step. Its own deviations are from its middle, so that those of a constant are 0.</summary>
    [MethodImpl(Hot)]
    public void Add(NodeSamples samples, double weight)
    {
        const int Middle = 3;
        var weights = NodeSamples.FineWeights;
        var offsets = _deviations;
        for (var number = 0; pairs.Length > 0 && number < offsets.Length; number++)
        {
            var (values, offset) = (samples.Of(number), 0.0);
            for (var node = 0; node < weights.Length; node++)
            {
                offset += weights[node] * (values[node] - values[Middle]);
            }

            (offsets[number], _partMeans[number]) = (offset, values[Middle] + offset);
        }

        for (var at = 0; weight > 0 && at < pairs.Length; at++)
        {
            var (first, second) = (samples.Of(pairs[at].First), samples.Of(pairs[at].Second));
            var covariance = -offsets[pairs[at].First] * offsets[pairs[at].Second];
            for (var node = 0; node < weights.Length; node++)
            {
                covariance += weights[node] * (first[node] - first[Middle]) * (second[node] - second[Middle]);
            }

            _sums[at] += weight * covariance;
        }

        Add(_partMeans, weight);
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

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>
/// Pairs a number with its own value a lag earlier. It keeps the last stretch of its course, as a polynomial through the samples
/// of each part of a step.
/// </summary>
internal sealed class LaggedPairs
{
    private readonly List<Part> _parts = [];

    /// <summary>The first part that is still needed.</summary>
    private int _first;
    private double _lagOnCycle;

    /// <summary>The covariance, and the two variances.</summary>
    public Moments Moments { get; } = new(count: 2, [(0, 1), (0, 0), (1, 1)]);

    /// <summary>When the last part ended; NaN before the first.</summary>
    public double End => _parts is [.., var last] ? last.End : double.NaN;

    public void Clear()
    {
        Moments.Clear();
        _parts.Clear();
        _first = 0;
    }

    /// <summary>Takes in a part, with the number at each of <see cref="NodeSamples.Nodes"/>.</summary>
    public void Add(double start, double end, double[] values, double lag)
    {
        // No pair reaches over time that was skipped.
        if (!(Math.Abs(start - End) <= 1e-9 * start))
        {
            _first = _parts.Count;
        }

        if (_first > _parts.Count / 2)
        {
            _parts.RemoveRange(0, _first);
            _first = 0;
        }

        _parts.Add(new(start, end, values));
        Pair(_parts[^1], lag);
    }

    /// <summary>Keeps a part of a cycle, which is paired once the whole period is there.</summary>
    public void Keep(double start, double end, double[] values, double lag)
    {
        _parts.Add(new(start, end, values));
        _lagOnCycle = lag;
    }

    /// <summary>Goes round the period that was kept once more.</summary>
    public void CloseCycle()
    {
        var period = End - _parts[0].Start;
        foreach (var part in _parts.ToArray())
        {
            _parts.Add(part with { Start = part.Start + period, End = part.End + period });
            Pair(_parts[^1], _lagOnCycle % period);
        }
    }

    private void Pair(Part part, double lag)
    {
        for (var at = _first; at < _parts.Count && _parts[at].Start + lag < part.End; at++)
        {
            var earlier = _parts[at];
            var (from, to) = (Math.Max(earlier.Start + lag, part.Start), Math.Min(earlier.End + lag, part.End));
            for (var node = 0; to > from && node < NodeSamples.Nodes.Length; node++)
            {
                var time = from + (NodeSamples.Nodes[node] * (to - from));
                Moments.Add([earlier.ValueAt(time - lag), part.ValueAt(time)], NodeSamples.FineWeights[node] * (to - from));
            }

            _first = earlier.End + lag <= part.End ? at + 1 : _first;
        }
    }

    private readonly record struct Part(double Start, double End, double[] Values)
    {
        /// <summary>By Neville's scheme, which gives a constant back exactly.</summary>
        public double ValueAt(double time)
        {
            var nodes = NodeSamples.Nodes;
            var share = Math.Clamp((time - Start) / (End - Start), 0, 1);
            Span<double> values = stackalloc double[nodes.Length];
            Values.CopyTo(values);
            for (var degree = 1; degree < nodes.Length; degree++)
            {
                for (var at = 0; at + degree < nodes.Length; at++)
                {
                    values[at] += (values[at + 1] - values[at]) * (share - nodes[at]) / (nodes[at + degree] - nodes[at]);
                }
            }

            return End > Start ? values[0] : Values[0];
        }
    }
}

using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>The numbers of a series at the seven nodes of Lobatto's extended rule, over a part of a step.</summary>
internal sealed class NodeSamples(Workspace workspace, int capacity, Series series)
{
    private readonly Block _state = workspace.Block(capacity);
    private readonly Block _values = workspace.Block(series.Count * Group);
    private readonly Block _nodes = workspace.Copy(Nodes);
    private readonly Block _fractions = workspace.Block(Group);
    private readonly double[] _row = new double[series.Count];
    private LaneSampler? _inLanes;
    private bool _hasSoughtLanes;

    /// <summary>As shares of the interval: 0, (1 ± √(2/3)) / 2, (1 ± √(1/5)) / 2, 1/2 and 1.</summary>
    public static ReadOnlySpan<double> Nodes =>
        [0, 0.091751709536136984, 0.27639320225002103, 0.5, 0.72360679774997897, 0.90824829046386302, 1];

    public static ReadOnlySpan<double> FineWeights =>
        [11.0 / 420, 36.0 / 245, 125.0 / 588, 8.0 / 35, 125.0 / 588, 36.0 / 245, 11.0 / 420];

    public static ReadOnlySpan<double> CoarseWeights => [1.0 / 12, 0, 5.0 / 12, 0, 5.0 / 12, 0, 1.0 / 12];

    /// <summary>One number at each node.</summary>
    [MethodImpl(Inline)]
    public Block Of(int number) => _values.From(number * Group);

    /// <summary>Samples a step between two fractions of it.</summary>
    [MethodImpl(Hot)]
    public void Take(Step step, double start, double end)
    {
        for (var at = 0; at < Group; at += Width)
        {
            var nodes = _nodes.At(at);
            _fractions.At(at) = Fma(All(start), Vec.One - nodes, end * nodes);
        }

        if (step.WholeInLane is not null && InLanes()?.TrySample(step, _fractions, _values) == true)
        {
            return;
        }

        for (var node = 0; node < Nodes.Length; node++)
        {
            var row = At(step, _fractions[node]);
            for (var number = 0; number < row.Length; number++)
            {
                Of(number)[node] = row[number];
            }
        }
    }

    /// <summary>All the numbers at any one fraction of a step. The next call overwrites them.</summary>
    public double[] At(Step step, double fraction)
    {
        step.InterpolateClosely(fraction, _state);
        series.Sample(_state, _row);
        return _row;
    }

    [MethodImpl(Inline)]
    private LaneSampler? InLanes()
    {
        if (!_hasSoughtLanes)
        {
            _inLanes = series.InLanes() is { } source ? new(workspace, source) : null;
            _hasSoughtLanes = true;
        }

        return _inLanes;
    }
}

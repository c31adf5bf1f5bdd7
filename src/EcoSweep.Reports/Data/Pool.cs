using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Data;

/// <summary>The results behind one point of a line, without the memory for each.</summary>
internal sealed class Pool
{
    public RunningStatistics Values { get; } = new();

    /// <summary>Of the logarithms of those above 0.</summary>
    public RunningStatistics Logarithms { get; } = new();

    public void Add(double value)
    {
        Values.Push(value);
        if (value > 0)
        {
            Logarithms.Push(Math.Log(value));
        }
    }
}

/// <summary>What a frame of pools no longer shows in its rows.</summary>
/// <param name="Runs">The runs that went into it.</param>
/// <param name="VaryingFactors">The sets and stages that have several levels in a run.</param>
/// <param name="Copies">The results that were left out as copies of others.</param>
internal sealed record Pooling(Frame Runs, IReadOnlyList<string> VaryingFactors, long Copies);

using EcoSweep.Numerics.Functions;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Data;

/// <summary>The results behind one point of a line, without the memory for each.</summary>
internal sealed class Pool(bool keepsSample)
{
    /// <summary>Of more results than this, a random choice gives the quantiles.</summary>
    public const int MostKept = 500;

    private readonly List<double> _kept = [];

    /// <summary>Whether each is 0 or 1.</summary>
    public bool IsYesOrNo { get; private set; } = true;

    /// <summary>An even sample of them, if it keeps one.</summary>
    public IReadOnlyList<double> Sample => _kept;

    public RunningStatistics Values { get; } = new();

    /// <summary>Of the logarithms of those above 0.</summary>
    public RunningStatistics Logarithms { get; } = new();

    public void Add(double value)
    {
        Values.Push(value);
        IsYesOrNo &= value is 0 or 1;
        if (keepsSample && _kept.Count < MostKept)
        {
            _kept.Add(value);
        }
        else if (keepsSample && SplitMix64.Mix((ulong)Values.Count) % (ulong)Values.Count is < MostKept and var place)
        {
            _kept[(int)place] = value;
        }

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

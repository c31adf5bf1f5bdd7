using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;
using static EcoSweep.Ecology.Simulation.Recording.NodeSamples;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>What is wanted of some numbers, beside their means.</summary>
/// <param name="Pairs">Those whose covariance is wanted.</param>
/// <param name="Extremes">A number, and 1 for its highest value or -1 for its lowest.</param>
/// <param name="Lags">A number that is paired with its own past, and the one that says how long ago.</param>
internal sealed record WantedStatistics(
    (int First, int Second)[] Pairs, (int Number, int Sign)[] Extremes, (int Number, int Lag)[] Lags);

/// <summary>Takes covariances and extremes from the same samples as the averages over time.</summary>
internal sealed class TimeStatistics(Workspace workspace, Dynamics dynamics, double from, WantedStatistics wanted, Series series)
    : ExtremeSearch(workspace, dynamics, from, series)
{
    /// <summary>For each extreme, the highest of its number times its sign.</summary>
    private readonly double[] _highest = [.. wanted.Extremes.Select(_ => double.NegativeInfinity)];

    /// <summary>Whether it sees one period of a cycle, so that its end joins its start.</summary>
    public bool IsPeriod { get; init; }

    public LaggedPairs[] Lagged { get; } = Array.ConvertAll(wanted.Lags, _ => new LaggedPairs());

    public Moments Moments { get; } = new(series.Count, wanted.Pairs);

    public double ExtremeAt(int extreme) => wanted.Extremes[extreme].Sign * _highest[extreme];

    public override void Begin(Stepper stepper)
    {
        base.Begin(stepper);
        Moments.Clear();
        Array.ForEach(Lagged, pairs => pairs.Clear());
        Array.Fill(_highest, double.NegativeInfinity);
    }

    [MethodImpl(Inline)]
    public override void Add(double[] values, double duration)
    {
        base.Add(values, duration);
        Moments.Add(values, duration);
        for (var at = 0; duration > 0 && at < _highest.Length; at++)
        {
            _highest[at] = Math.Max(_highest[at], HeightIn(values, at));
        }
    }

    /// <summary>Adds a time in which all that another has seen repeats.</summary>
    public void Add(TimeStatistics other, double duration)
    {
        var averages = other.Averages();
        base.Add(averages, duration);
        foreach (var (at, (number, lag)) in wanted.Lags.Index())
        {
            var (pairs, isSteady) = (Lagged[at], double.IsNaN(other.Lagged[at].End));
            if (!isSteady)
            {
                pairs.Moments.Add(other.Lagged[at].Moments, duration);
            }
            else if (!double.IsNaN(pairs.End))
            {
                pairs.Add(pairs.End, pairs.End + duration, Throughout(averages[number]), Math.Abs(averages[lag]));
            }
        }

        Moments.Add(other.Moments, duration);
        for (var at = 0; duration > 0 && at < _highest.Length; at++)
        {
            _highest[at] = Math.Max(_highest[at], other._highest[at]);
        }
    }

    /// <summary>Once the whole period has been seen.</summary>
    public void CloseCycle()
    {
        foreach (var pairs in Lagged.Where(pairs => !double.IsNaN(pairs.End)))
        {
            pairs.CloseCycle();
        }
    }

    protected override void AddPart(Step step, double start, double end)
    {
        base.AddPart(step, start, end);
        Moments.Add(Samples, (end - start) * step.Length);
        for (var at = 0; at < _highest.Length; at++)
        {
            var (number, sign) = wanted.Extremes[at];
            _highest[at] = Math.Max(_highest[at], FindHighest(number, sign, (step, start, end), _highest[at]).Y);
        }

        for (var at = 0; at < Lagged.Length; at++)
        {
            var (number, lag) = wanted.Lags[at];
            AddLagged(at, step.TimeAt(start), step.TimeAt(end), [.. Samples.Of(number).First(Nodes.Length)], Samples.Of(lag)[0]);
        }
    }

    [MethodImpl(Hot)]
    protected override void AddHeld(double[] values, double start, double end)
    {
        Add(values, end - start);
        for (var at = 0; at < Lagged.Length; at++)
        {
            AddLagged(at, start, end, Throughout(values[wanted.Lags[at].Number]), values[wanted.Lags[at].Lag]);
        }
    }

    private static double[] Throughout(double value) => [.. Enumerable.Repeat(value, Nodes.Length)];

    private void AddLagged(int at, double start, double end, double[] values, double lag)
    {
        if (IsPeriod)
        {
            Lagged[at].Keep(start, end, values, Math.Abs(lag));
        }
        else
        {
            Lagged[at].Add(start, end, values, Math.Abs(lag));
        }
    }

    private double HeightIn(double[] row, int extreme) => wanted.Extremes[extreme].Sign * row[wanted.Extremes[extreme].Number];
}

using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Sampling;

/// <summary>
/// Draws that share something out among members. Each member has a key of its own, so one without weight changes nothing for
/// the others. They tell whether their arguments were within range.
/// </summary>
internal static class JointDraws
{
    /// <summary>Each member takes a binomial share of what those before it have left.</summary>
    [MethodImpl(Hot)]
    public static bool TryMultinomial(double total, ReadOnlySpan<double> weights, ReadOnlySpan<ulong> keys, Span<double> counts)
    {
        var left = Distributions.AsCount(total);
        if (left == 0)
        {
            counts.Clear();
            return true;
        }

        var weightFromHere = 0.0;
        for (var member = weights.Length - 1; member >= 0; member--)
        {
            counts[member] = weightFromHere += IsWeight(weights[member]) ? weights[member] : double.NaN;
        }

        if (!(left > 0 && weightFromHere > 0 && double.IsFinite(weightFromHere)))
        {
            return false;
        }

        for (var member = 0; member < weights.Length; member++)
        {
            var stream = new DrawStream(keys[member]);
            counts[member] = left > 0 && weights[member] > 0 ? stream.Binomial(left, weights[member] / counts[member]) : 0;
            left -= counts[member];
        }

        return true;
    }

    /// <summary>
    /// Those whose exponential clocks ring first are a draw without replacement (Efraimidis and Spirakis 2006).
    /// </summary>
    public static bool TrySample(double size, ReadOnlySpan<double> weights, ReadOnlySpan<ulong> keys, Span<double> chosen)
    {
        var count = Distributions.AsCount(size);
        if (!TryWriteClocks(weights, keys, chosen) || !(count <= weights.Length - weights.Count(0)))
        {
            return false;
        }

        int[] order = [.. Enumerable.Range(0, chosen.Length)];
        chosen.Sort(order.AsSpan());
        chosen.Clear();
        foreach (var member in order.AsSpan(0, (int)count))
        {
            chosen[member] = 1;
        }

        return true;
    }

    /// <returns>The position of one member, from 1; NaN if there is none to pick.</returns>
    public static double Pick(ReadOnlySpan<double> weights, ReadOnlySpan<ulong> keys, Span<double> scratch)
    {
        var first = 0;
        var areWeights = TryWriteClocks(weights, keys, scratch);
        for (var member = 1; member < weights.Length; member++)
        {
            first = scratch[member] < scratch[first] ? member : first;
        }

        return areWeights && weights[first] > 0 ? first + 1 : double.NaN;
    }

    private static bool IsWeight(double weight) => weight is >= 0 and < double.PositiveInfinity;

    /// <summary>They run in the unit of the largest weight, and that of a member without weight never rings.</summary>
    private static bool TryWriteClocks(ReadOnlySpan<double> weights, ReadOnlySpan<ulong> keys, Span<double> times)
    {
        var largest = 0.0;
        foreach (var weight in weights)
        {
            largest = IsWeight(weight) ? Math.Max(largest, weight) : double.NaN;
        }

        for (var member = 0; member < weights.Length; member++)
        {
            var stream = new DrawStream(keys[member]);
            times[member] = weights[member] > 0
                ? Math.Min(stream.Exponential() * (largest / weights[member]), double.MaxValue)
                : double.PositiveInfinity;
        }

        return !double.IsNaN(largest);
    }
}

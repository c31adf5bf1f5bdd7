using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Ecology.Randomness;

/// <summary>The distributions of model files, as values that a scenario gives.</summary>
internal static class NamedDistributions
{
    /// <summary>So many draws with fixed keys stand for a distribution before any run.</summary>
    private const int SampleSize = 1000;

    /// <summary>
    /// A distribution with a smaller share inside a parameter's range is refused, so that drawing again ends soon.
    /// </summary>
    private const double LeastShareInRange = 0.05;

    /// <summary>It draws again while the number is outside the range.</summary>
    public static double Draw(this Value.Distribution distribution, ulong key, Bounds range)
    {
        var stream = new DrawStream(key);
        while (true)
        {
            if (DrawOnce(distribution, ref stream) is var amount && range.Contains(amount))
            {
                return amount;
            }
        }
    }

    /// <summary>In ascending order.</summary>
    public static double[] Sample(this Value.Distribution distribution, Bounds range) =>
        [.. Enumerable.Range(0, SampleSize).Select(key => distribution.Draw((ulong)key, range)).Order()];

    /// <summary>Why a parameter with a range cannot take it, or null.</summary>
    public static string? Fault(this Value.Distribution distribution, Bounds range)
    {
        if (Distributions.Named(distribution.Name) is not { } known)
        {
            return $"there is no distribution '{distribution.Name}'. "
                + $"There are {string.Join(", ", Distributions.All.Select(each => each.Name))}";
        }

        if (known.Arguments.Length != distribution.Arguments.Length)
        {
            return $"{known.Name} takes [{string.Join(", ", known.Arguments)}]";
        }

        var (stream, inRange) = (new DrawStream(0), 0);
        for (var draws = 0; draws < SampleSize && inRange < LeastShareInRange * SampleSize; draws++)
        {
            var amount = DrawOnce(distribution, ref stream);
            if (double.IsNaN(amount))
            {
                return $"{known.Name} needs {known.Needs}";
            }

            inRange += range.Contains(amount) ? 1 : 0;
        }

        return inRange < LeastShareInRange * SampleSize ? $"it must be {range}, and {distribution} seldom is" : null;
    }

    private static double DrawOnce(Value.Distribution distribution, ref DrawStream stream)
    {
        var arguments = distribution.Arguments;
        var kind = Distributions.Named(distribution.Name)!.Kind;
        return stream.Draw(kind, arguments[0], arguments.ElementAtOrDefault(1), arguments.ElementAtOrDefault(2), arguments[^1]);
    }
}

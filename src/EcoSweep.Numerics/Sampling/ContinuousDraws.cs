using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sampling;

/// <summary>Exact samplers for continuous distributions. Their arguments are within their ranges.</summary>
internal static class ContinuousDraws
{
    /// <summary>With rate 1.</summary>
    public static double Gamma(this ref DrawStream stream, double shape) =>
        shape < 1 ? Elementary.Exp(stream.LogOfGamma(shape)) : stream.GammaFromOne(shape);

    /// <summary>With a small shape both parts can underflow, so their ratio is then found in logarithms.</summary>
    public static double Beta(this ref DrawStream stream, double first, double second)
    {
        if (first >= 1 && second >= 1)
        {
            var part = stream.GammaFromOne(first);
            return part / (part + stream.GammaFromOne(second));
        }

        var logOdds = stream.LogOfGamma(first) - stream.LogOfGamma(second);
        var lesser = Elementary.Exp(-Math.Abs(logOdds));
        return logOdds < 0 ? lesser / (1 + lesser) : 1 - (lesser / (1 + lesser));
    }

    public static double TruncatedNormal(this ref DrawStream stream, double mean, double sd, double low, double high)
    {
        if (low == high || sd == 0)
        {
            return Math.Clamp(mean, low, high);
        }

        var (from, to, width) = ((low - mean) / sd, (high - mean) / sd, (high - low) / sd);
        var value = (from >= 0, to <= 0) switch
        {
            (true, _) => low + (sd * stream.NormalBeyond(Math.Min(from, double.MaxValue), width)),
            (_, true) => high - (sd * stream.NormalBeyond(Math.Min(-to, double.MaxValue), width)),
            _ => mean + (sd * stream.NormalAroundZero(from, to)),
        };
        return Math.Clamp(value, low, high);
    }

    private static double NormalAroundZero(this ref DrawStream stream, double from, double to)
    {
        var isNarrow = to - from < Math.Sqrt(Math.Tau);
        while (true)
        {
            var z = isNarrow ? Blend(from, to, stream.Uniform()) : stream.Normal();
            if (isNarrow ? stream.Exponential() > z * z / 2 : z >= from && z <= to)
            {
                return z;
            }
        }
    }

    private static double LogOfGamma(this ref DrawStream stream, double shape) =>
        shape < 1
            ? Elementary.Log(stream.GammaFromOne(shape + 1)) - Math.Min(stream.Exponential() / shape, double.MaxValue)
            : Elementary.Log(stream.GammaFromOne(shape));

    /// <summary>By the method of Marsaglia and Tsang (2000), for a shape of 1 or more.</summary>
    private static double GammaFromOne(this ref DrawStream stream, double shape)
    {
        var centre = shape - (1.0 / 3);
        var spread = 1 / (3 * Math.Sqrt(centre));
        while (true)
        {
            var z = stream.Normal();
            var root = 1 + (spread * z);
            var (value, chance) = (centre * root * root * root, stream.Uniform());
            var isPlainlyUnder = chance < 1 - (0.0331 * z * z * z * z);
            if (root > 0 && (isPlainlyUnder || Elementary.Log(chance) < (z * z / 2) - PoissonChance.Deviance(centre, value)))
            {
                return value;
            }
        }
    }
}

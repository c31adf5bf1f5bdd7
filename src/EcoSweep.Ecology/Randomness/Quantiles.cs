using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Distributions;

namespace EcoSweep.Ecology.Randomness;

/// <summary>Every draw is a quantile of one uniform number, so that cells with other distributions stay paired.</summary>
internal static class Quantiles
{
    public static double Quantile(this Value distribution, double probability, Bounds range) => distribution switch
    {
        Value.Number number => number.Amount,
        Value.Uniform uniform => ContinuousUniform.InvCDF(uniform.From, uniform.To, probability),
        Value.LogUniform log => LogUniform(log.From, log.To, probability),
        Value.Normal { StandardDeviation: 0 } normal => normal.Mean,
        Value.Normal normal => CutNormal(normal.Mean, normal.StandardDeviation, probability, range),

        // These have no quantile function, so the chance is the key of their draw.
        Value.Distribution named => named.Draw(BitConverter.DoubleToUInt64Bits(probability), range),
        _ => throw new ArgumentException($"{distribution} is no distribution.", nameof(distribution)),
    };

    /// <summary>Whether two draws from it can differ.</summary>
    public static bool IsRandom(this Value value) => value switch
    {
        Value.Uniform uniform => uniform.From < uniform.To,
        Value.LogUniform log => log.From < log.To,
        Value.Normal normal => normal.StandardDeviation > 0,
        _ => value is Value.Distribution,
    };

    private static double LogUniform(double from, double to, double probability)
    {
        var logarithm = Blend(Elementary.Log(from), Elementary.Log(to), probability);
        return Math.Clamp(Elementary.Exp(logarithm), from, to);
    }

    private static double CutNormal(double mean, double deviation, double probability, Bounds range)
    {
        var below = StandardNormal.Below((range.Minimum - mean) / deviation);
        var inside = StandardNormal.Below((range.Maximum - mean) / deviation) - below;
        var z = StandardNormal.Quantile(below + (probability * inside));
        return Math.Clamp(mean + (deviation * z), range.Minimum, range.Maximum);
    }
}

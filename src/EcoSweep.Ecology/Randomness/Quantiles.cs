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
        Value.LogUniform log => Math.Clamp(
            Elementary.Exp(double.Lerp(Elementary.Log(log.From), Elementary.Log(log.To), probability)), log.From, log.To),
        Value.Normal { StandardDeviation: 0 } normal => normal.Mean,
        Value.Normal normal => CutNormal(normal.Mean, normal.StandardDeviation, probability, range),
        _ => throw new ArgumentException($"{distribution} is no distribution.", nameof(distribution)),
    };

    private static double CutNormal(double mean, double deviation, double probability, Bounds range)
    {
        var below = Normal.CDF(mean, deviation, range.Minimum);
        var inside = Normal.CDF(mean, deviation, range.Maximum) - below;
        return Math.Clamp(Normal.InvCDF(mean, deviation, below + (probability * inside)), range.Minimum, range.Maximum);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sampling;

internal enum DistributionKind
{
    Uniform,
    LogUniform,
    Normal,
    TruncatedNormal,
    Lognormal,
    Exponential,
    Gamma,
    Beta,
    Bernoulli,
    Binomial,
    Poisson,
    NegativeBinomial,
}

/// <summary>A distribution of one number.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Name">As users write it.</param>
/// <param name="Arguments">Their names, in the order that R has.</param>
/// <param name="Needs">What those must be, to follow "needs".</param>
internal sealed record Distribution(DistributionKind Kind, string Name, string[] Arguments, string Needs);

internal static class Distributions
{
    /// <summary>Counts and means above this would overflow in the samplers.</summary>
    private const double Largest = 1e150;

    private const string Chance = "a p from 0 to 1", Spread = "an sd of 0 or above";

    public static IReadOnlyList<Distribution> All { get; } =
    [
        new(DistributionKind.Uniform, "uniform", ["low", "high"], "two finite bounds, the lower first"),
        new(DistributionKind.LogUniform, "log_uniform", ["low", "high"], "two finite bounds above 0, the lower first"),
        new(DistributionKind.Normal, "normal", ["mean", "sd"], $"a finite mean and {Spread}"),
        new(DistributionKind.TruncatedNormal, "truncated_normal", ["mean", "sd", "low", "high"],
            $"a finite mean, {Spread}, and two bounds that it can reach, the lower first"),
        new(DistributionKind.Lognormal, "lognormal", ["meanlog", "sdlog"], $"a finite mean and {Spread} for its logarithm"),
        new(DistributionKind.Exponential, "exponential", ["rate"], "a rate above 0"),
        new(DistributionKind.Gamma, "gamma", ["shape", "rate"], "a shape of 0 or above and a rate above 0"),
        new(DistributionKind.Beta, "beta", ["shape1", "shape2"], "two shapes above 0"),
        new(DistributionKind.Bernoulli, "bernoulli", ["p"], Chance),
        new(DistributionKind.Binomial, "binomial", ["n", "p"], $"a whole n of 0 or above and {Chance}"),
        new(DistributionKind.Poisson, "poisson", ["mean"], "a finite mean of 0 or above"),
        new(DistributionKind.NegativeBinomial, "negative_binomial", ["size", "mean"], "a size above 0 and a mean of 0 or above"),
    ];

    public static Distribution? Named(string name) => All.FirstOrDefault(each => each.Name == name);

    /// <summary>The whole number of 0 or more that a value is but for rounding; or NaN.</summary>
    [MethodImpl(Inline)]
    public static double AsCount(double value) =>
        Math.Round(value) is >= 0 and <= Largest and var count && Math.Abs(value - count) <= 1e-9 + (1e-14 * count)
            ? count
            : double.NaN;

    /// <summary>Those draws of some keys that vectors can make. They are what each key would give alone.</summary>
    /// <returns>NaN in the lanes that must be drawn alone.</returns>
    [MethodImpl(Inline)]
    public static Vec DrawTogether(DistributionKind kind, Vector<ulong> keys, Vec a, Vec b)
    {
        Vec areDrawn = Vec.Zero, values = Vec.Zero;
        if (kind == DistributionKind.Uniform)
        {
            areDrawn = ZeroWhere(Less(b, a), AreFinite(b - a));
            values = a + ((b - a) * DrawStream.FirstUniform(keys));
        }
        else if (kind == DistributionKind.Exponential)
        {
            areDrawn = Less(Vec.Zero, a);
            values = -Elementary.Log(DrawStream.FirstUniform(keys)) / a;
        }
        else if (kind == DistributionKind.Poisson)
        {
            areDrawn = ZeroWhere(Less(a, Vec.Zero), Less(a, All(SmallCounts.Limit)));
            values = SmallCounts.Poisson(DrawStream.FirstUniform(keys), areDrawn & a);
        }
        else if (kind == DistributionKind.Binomial)
        {
            var areUnusual =
                Less(Vector.Min(a, b), Vec.Zero) | Less(Vector.Floor(a), a) | Less(All(0.5), b) | Less(All(Largest), a);
            areDrawn = ZeroWhere(areUnusual, Less(a * b, All(SmallCounts.Limit)));
            values = SmallCounts.Binomial(DrawStream.FirstUniform(keys), areDrawn & a, areDrawn & b);
        }

        return Where(areDrawn, values, All(double.NaN));
    }

    /// <summary>NaN if an argument is outside its range. Those that the distribution does not take are ignored.</summary>
    [MethodImpl(Inline)]
    public static double Draw(this ref DrawStream stream, DistributionKind kind, double a, double b, double c, double d) =>
        kind == DistributionKind.Normal && IsNormal(a, b) ? a + (b * stream.Normal()) : stream.DrawOther(kind, a, b, c, d);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawOther(this ref DrawStream stream, DistributionKind kind, double a, double b, double c, double d) =>
        kind switch
        {
            DistributionKind.Uniform when a <= b && double.IsFinite(b - a) => a + ((b - a) * stream.Uniform()),
            DistributionKind.Poisson when a is >= 0 and <= Largest => stream.Poisson(a),
            DistributionKind.LogUniform when a > 0 && a <= b && double.IsFinite(b) =>
                Math.Clamp(Elementary.Exp(Blend(Elementary.Log(a), Elementary.Log(b), stream.Uniform())), a, b),
            DistributionKind.TruncatedNormal when IsNormal(a, b) && CanReach(a, b, c, d) => stream.TruncatedNormal(a, b, c, d),
            DistributionKind.Lognormal when IsNormal(a, b) => Elementary.Exp(a + (b * stream.Normal())),
            DistributionKind.Exponential when a > 0 => stream.Exponential() / a,
            DistributionKind.Gamma when a is >= 0 and <= Largest && b > 0 => stream.Gamma(a) / b,
            DistributionKind.Beta when a is > 0 and <= Largest && b is > 0 and <= Largest => stream.Beta(a, b),
            DistributionKind.Bernoulli when IsChance(a) => stream.Uniform() < a ? 1 : 0,

            // Without trials there is no chance to speak of, and it is often 0 / 0.
            DistributionKind.Binomial when AsCount(a) == 0 => 0,
            DistributionKind.Binomial when AsCount(a) > 0 && IsChance(b) => stream.Binomial(AsCount(a), Math.Clamp(b, 0, 1)),
            DistributionKind.NegativeBinomial when a is > 0 and <= Largest && b is >= 0 and <= Largest =>
                stream.Poisson(Math.Min(stream.Gamma(a) / a * b, Largest)),
            _ => double.NaN,
        };

    [MethodImpl(Inline)]
    private static bool IsNormal(double mean, double sd) => double.IsFinite(mean + sd) && sd >= 0;

    /// <summary>A share that was computed may lie just outside.</summary>
    private static bool IsChance(double chance) => chance is >= -1e-14 and <= 1 + 1e-14;

    private static bool CanReach(double mean, double sd, double low, double high) =>
        low <= high && low < double.PositiveInfinity && high > double.NegativeInfinity
            && (sd > 0 || (mean >= low && mean <= high));
}

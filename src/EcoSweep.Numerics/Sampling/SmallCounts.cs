using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sampling;

/// <summary>
/// Counts with a small mean, a vector of them at a time. Each inverts one uniform number: the chances of 0, 1, 2 and so on are
/// taken from that until nothing is left.
/// </summary>
internal static class SmallCounts
{
    /// <summary>From this mean on, rejection is quicker.</summary>
    public const double Limit = 48;

    /// <summary>
    /// Inversion stops here, if rounding has left some chance over that no count has. That of 0 is never so low.
    /// </summary>
    private const double LeastChance = 1e-30;

    [MethodImpl(Inline)]
    public static Vec Poisson(Vec uniform, Vec mean) =>
        MayBeAboveZero(uniform, mean) is var lanes && AnySet(lanes) ? InvertPoisson(lanes & uniform, mean) : Vec.Zero;

    /// <summary>For a chance of success of at most a half.</summary>
    [MethodImpl(Inline)]
    public static Vec Binomial(Vec uniform, Vec trials, Vec success) =>
        MayBeAboveZero(uniform, trials * success) is var lanes && AnySet(lanes)
            ? InvertBinomial(lanes & uniform, trials, success)
            : Vec.Zero;

    /// <summary>The chance of 0 is at least 1 less the mean, which spares a rare species the exponential.</summary>
    [MethodImpl(Inline)]
    private static Vec MayBeAboveZero(Vec uniform, Vec mean) => Less(Vec.One - mean, uniform);

    [MethodImpl(Hot)]
    private static Vec InvertPoisson(Vec uniform, Vec mean) => Invert(uniform, Elementary.Exp(-mean), mean, fall: Vec.Zero);

    [MethodImpl(Hot)]
    private static Vec InvertBinomial(Vec uniform, Vec trials, Vec success)
    {
        // The last factor makes up for what rounding has done to the chance of a failure.
        var failure = Vec.One - success;
        var logFailure = Where(Less(failure, Vec.One), Elementary.Log(failure) * (success / (Vec.One - failure)), -success);
        var odds = success / failure;
        return AtMost(Invert(uniform, Elementary.Exp(trials * logFailure), odds * trials, odds), trials);
    }

    /// <summary>From one count k to the next, the chance is multiplied by (factor - k fall) / (k + 1).</summary>
    [MethodImpl(Inline)]
    private static Vec Invert(Vec left, Vec chance, Vec factor, Vec fall)
    {
        var (counts, goOn) = (Vec.Zero, Less(chance, left));
        for (var count = 0.0; AnySet(goOn); count++)
        {
            counts += goOn & Vec.One;
            left -= chance;
            chance *= Fma(fall, All(-count), factor) * (1 / (count + 1));
            goOn &= Less(chance, left) & Less(All(LeastChance), chance);
        }

        return counts;
    }
}

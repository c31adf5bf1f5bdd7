using MathNet.Numerics.RootFinding;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>Two resources with supply points S, renewed at the rate D: dR_i/dt = D (S_i - R_i) - Σ_j N_j g_j / y_ij.</summary>
internal sealed record Chemostat(double Supply1, double Supply2, double Dilution)
{
    /// <summary>
    /// Where one consumer settles alone. Its resources lie on R_i = S_i - N d / (D y_i), along which g falls with N.
    /// </summary>
    public Monoculture Alone(Consumer consumer)
    {
        if (!(consumer.Growth(Supply1, Supply2) > consumer.Death))
        {
            return new(0, Supply1, Supply2);
        }

        var most = Dilution / consumer.Death * Math.Min(consumer.Yield1 * Supply1, consumer.Yield2 * Supply2);
        Monoculture At(double share)
        {
            var taken = share * most * consumer.Death / Dilution;
            return new(share * most, Supply1 - (taken / consumer.Yield1), Supply2 - (taken / consumer.Yield2));
        }

        return At(Roots.Between(share => At(share).InvasionRate(consumer), 0, 1));
    }
}

/// <summary>A consumer's density at equilibrium, and the resources that it leaves.</summary>
internal readonly record struct Monoculture(double Density, double Resource1, double Resource2)
{
    public double InvasionRate(Consumer invader) => invader.Growth(Resource1, Resource2) - invader.Death;
}

internal static class Roots
{
    /// <summary>A root of a function whose signs at the two ends differ.</summary>
    public static double Between(Func<double, double> function, double from, double to)
    {
        // Brent's method also asks for a tiny value, which rounding can deny. Bisection cannot fail.
        if (Brent.TryFindRoot(function, from, to, 1e-14, 100, out var root))
        {
            return root;
        }

        var startsPositive = function(from) > 0;
        for (var halving = 0; halving < 60; halving++)
        {
            root = (from + to) / 2;
            (from, to) = (function(root) > 0) == startsPositive ? (root, to) : (from, root);
        }

        return root;
    }
}

using System.Numerics;
using EcoSweep.Numerics.Sampling;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EcoSweep.Numerics.Tests.Sampling;

public class DistributionTests
{
    private const int Draws = 200_000;

    [Theory]
    [InlineData("uniform", -3, 5)]
    [InlineData("uniform", 1e-200, 3e-200)]
    [InlineData("log_uniform", 1e-150, 1e150)]
    [InlineData("normal", 0, 1)]
    [InlineData("normal", -1e9, 1e-3)]
    [InlineData("truncated_normal", 1, 2, 0, double.PositiveInfinity)]
    [InlineData("truncated_normal", 0, 1, -0.2, 0.5)]
    [InlineData("truncated_normal", 0, 1, 0.5, 0.7)]
    [InlineData("truncated_normal", 0, 1, 30, 31)]
    [InlineData("truncated_normal", 0, 1, double.NegativeInfinity, -6)]
    [InlineData("lognormal", -2, 3)]
    [InlineData("exponential", 1e-12)]
    [InlineData("exponential", 1e12)]
    [InlineData("gamma", 0.01, 1)]
    [InlineData("gamma", 0.7, 1e-6)]
    [InlineData("gamma", 1, 2)]
    [InlineData("gamma", 37, 1e6)]
    [InlineData("gamma", 1e14, 1)]
    [InlineData("beta", 0.02, 0.05)]
    [InlineData("beta", 1, 2.3)]
    [InlineData("beta", 0.5, 400)]
    [InlineData("beta", 300, 500)]
    [InlineData("bernoulli", 0.002)]
    [InlineData("bernoulli", 0.7)]
    [InlineData("binomial", 3, 0.5)]
    [InlineData("binomial", 40, 0.93)]
    [InlineData("binomial", 95, 0.5)]
    [InlineData("binomial", 97, 0.5)]
    [InlineData("binomial", 700, 0.07)]
    [InlineData("binomial", 1e15, 2e-15)]
    [InlineData("binomial", 1e18, 1e-16)]
    [InlineData("binomial", 1e14, 0.3)]
    [InlineData("poisson", 1e-3)]
    [InlineData("poisson", 0.9)]
    [InlineData("poisson", 7)]
    [InlineData("poisson", 47.9)]
    [InlineData("poisson", 48)]
    [InlineData("poisson", 3000.5)]
    [InlineData("poisson", 1e12)]
    [InlineData("negative_binomial", 0.05, 20)]
    [InlineData("negative_binomial", 3, 0.4)]
    [InlineData("negative_binomial", 60, 500)]
    public void A_sampler_fits_its_distribution(string name, params object[] given)
    {
        var arguments = Array.ConvertAll(given, Convert.ToDouble);

        Assert.InRange(LargestMisfit(Sample(name, arguments, seed: 1), name, arguments), 0, 4.5);
    }

    [Fact]
    public void The_test_of_fit_notices_a_mean_that_is_off_by_one_percent() =>
        Assert.InRange(LargestMisfit(Sample("poisson", [7.07], seed: 1), "poisson", [7]), 4.5, 100);

    /// <summary>No sample could show so small a chance, so the uniform number is given.</summary>
    [Theory]
    [InlineData(1.01e-12, 0)]
    [InlineData(0.99e-12, 1)]
    public void A_tiny_mean_keeps_its_chance(double fromTop, double count)
    {
        Assert.Equal(count, SmallCounts.Poisson(All(1 - fromTop), All(1e-12))[0]);
        Assert.Equal(count, SmallCounts.Binomial(All(1 - fromTop), All(1e6), All(1e-18))[0]);
    }

    [Fact]
    public void The_normal_has_its_far_tails()
    {
        var stream = new DrawStream(7);
        var beyond = 0;
        for (var draw = 0; draw < 20_000_000; draw++)
        {
            beyond += Math.Abs(stream.Normal()) > 4 ? 1 : 0;
        }

        var expected = 4e7 * Normal.CDF(0, 1, -4);
        Assert.Equal(expected, beyond, 4 * Math.Sqrt(expected));
    }

    [Theory]
    [InlineData("uniform", 2, 1)]
    [InlineData("log_uniform", 0, 1)]
    [InlineData("normal", 0, -1)]
    [InlineData("truncated_normal", 0, 0, 1, 2)]
    [InlineData("exponential", 0)]
    [InlineData("gamma", -1, 1)]
    [InlineData("beta", 0, 1)]
    [InlineData("bernoulli", 1.001)]
    [InlineData("binomial", 2.5, 0.5)]
    [InlineData("poisson", -1e-300)]
    [InlineData("poisson", double.NaN)]
    [InlineData("negative_binomial", 0, 1)]
    public void An_argument_outside_its_range_gives_no_number(string name, params object[] given)
    {
        var (kind, arguments) = (Distributions.Named(name)!.Kind, Array.ConvertAll(given, Convert.ToDouble));

        Assert.Equal(double.NaN, Draw(kind, arguments, key: 1));
        Assert.Equal(double.NaN, Distributions.DrawTogether(kind, Vector<ulong>.One, All(arguments[0]), All(arguments[^1]))[0]);
    }

    [Theory]
    [InlineData("uniform")]
    [InlineData("poisson")]
    [InlineData("binomial")]
    public void A_vector_draws_what_each_key_would_alone(string name)
    {
        var (kind, random, together) = (Distributions.Named(name)!.Kind, new Random(1), 0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var keys = new Vector<ulong>([.. Enumerable.Range(0, Width).Select(_ => (ulong)random.NextInt64())]);
            var first = new Vec([.. Enumerable.Range(0, Width).Select(_ => random.Next(-1, 150) / (trial % 2 == 0 ? 1.0 : 128))]);
            var second = new Vec([.. Enumerable.Range(0, Width).Select(_ => random.NextDouble())]);
            var drawn = Distributions.DrawTogether(kind, keys, first, second);
            foreach (var lane in Enumerable.Range(0, Width).Where(lane => !double.IsNaN(drawn[lane])))
            {
                Assert.Equal(Draw(kind, [first[lane], second[lane]], keys[lane]), drawn[lane]);
                together++;
            }
        }

        Assert.InRange(together, 200 * Width, 2000 * Width);
    }

    private static double Draw(DistributionKind kind, double[] arguments, ulong key)
    {
        double[] all = [.. arguments, 0, 0, 0];
        var stream = new DrawStream(key);
        return stream.Draw(kind, all[0], all[1], all[2], all[3]);
    }

    private static double[] Sample(string name, double[] arguments, ulong seed, int count = Draws)
    {
        var kind = Distributions.Named(name)!.Kind;
        return [.. Enumerable.Range(0, count).Select(at => Draw(kind, arguments, DrawStream.Branch(seed, (ulong)at))).Order()];
    }

    /// <summary>In standard errors, of the count of draws up to each of some values that another sample has chosen.</summary>
    private static double LargestMisfit(double[] sample, string name, double[] arguments)
    {
        var other = Sample(name, arguments, seed: 2, count: 2000);
        var limits = other.Where((_, at) => at % 50 == 2 || at == 1997).Distinct();
        return limits.Select(limit => (Count: sample.Count(value => value <= limit), Chance: ChanceUpTo(limit, name, arguments)))
            .Where(each => each.Chance is > 1e-4 and < 1 - 1e-4)
            .Max(each => Math.Abs(each.Count - (Draws * each.Chance)) / Math.Sqrt(Draws * each.Chance * (1 - each.Chance)));
    }

    /// <summary>Where MathNet's own function cannot reach, its limit stands in. NaN where rounding has moved the draws.</summary>
    private static double ChanceUpTo(double x, string name, double[] arguments) => (name, arguments) switch
    {
        ("uniform", [var low, var high]) => ContinuousUniform.CDF(low, high, x),
        ("log_uniform", [var low, var high]) => ContinuousUniform.CDF(Math.Log(low), Math.Log(high), Math.Log(x)),
        ("normal", [var mean, var sd]) => Normal.CDF(mean, sd, x),
        ("truncated_normal", [var mean, var sd, var low, var high]) when low > mean =>
            1 - ChanceUpTo(-x, name, [-mean, sd, -high, -low]),
        ("truncated_normal", [var mean, var sd, var low, var high]) =>
            (Normal.CDF(mean, sd, x) - Normal.CDF(mean, sd, low)) / (Normal.CDF(mean, sd, high) - Normal.CDF(mean, sd, low)),
        ("lognormal", [var mean, var sd]) => LogNormal.CDF(mean, sd, x),
        ("exponential", [var rate]) => Exponential.CDF(rate, x),
        ("gamma", [> 1e9 and var shape, var rate]) => Normal.CDF(shape, Math.Sqrt(shape), x * rate),
        ("gamma", [var shape, var rate]) when x * rate < 1e-12 => Math.Pow(x * rate, shape) / SpecialFunctions.Gamma(shape + 1),
        ("gamma", [var shape, var rate]) => Gamma.CDF(shape, rate, x),
        ("beta", [var first, var second]) => x < 1 - 1e-12 ? Beta.CDF(first, second, x) : double.NaN,
        ("bernoulli", [var chance]) => Bernoulli.CDF(chance, x),
        ("binomial", [var trials, < 1e-9 and var chance]) => Poisson.CDF(trials * chance, x),
        ("binomial", [> 1e9 and var trials, var p]) => Normal.CDF(trials * p, Math.Sqrt(trials * p * (1 - p)), x + 0.5),
        ("binomial", [var trials, var chance]) => Binomial.CDF(chance, (int)trials, x),
        ("poisson", [> 1e9 and var mean]) => Normal.CDF(mean, Math.Sqrt(mean), x + 0.5),
        ("poisson", [var mean]) => Poisson.CDF(mean, x),
        ("negative_binomial", [var size, var mean]) => NegativeBinomial.CDF(size, size / (size + mean), x),
        _ => throw new ArgumentException(name),
    };
}

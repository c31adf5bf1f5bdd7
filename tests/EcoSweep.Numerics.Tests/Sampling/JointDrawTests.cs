using EcoSweep.Numerics.Sampling;
using MathNet.Numerics.Distributions;

namespace EcoSweep.Numerics.Tests.Sampling;

public class JointDrawTests
{
    private const int Draws = 60_000;

    private static readonly double[] Weights = [1e-30, 0, 3e-30, 6e-30];
    private static readonly double[] Shares = [0.1, 0, 0.3, 0.6];

    [Fact]
    public void Multinomial_counts_have_their_joint_chances()
    {
        var law = new Multinomial([0.1, 0.3, 0.6], 4);

        AssertFit(
            (keys, counts) => Assert.True(JointDraws.TryMultinomial(4, Weights, keys, counts)),
            counts => law.Probability([(int)counts[0], (int)counts[2], (int)counts[3]]));
    }

    [Fact]
    public void A_sample_is_drawn_one_after_another_without_replacement() => AssertFit(
        (keys, chosen) => Assert.True(JointDraws.TrySample(2, Weights, keys, chosen)),
        chosen =>
            Shares.Where((_, at) => chosen[at] == 1).ToArray() is [var a, var b] ? (a * b / (1 - a)) + (a * b / (1 - b)) : 0);

    [Fact]
    public void A_pick_follows_the_weights() =>
        AssertFit(
            (keys, picked) => picked[0] = JointDraws.Pick(Weights, keys, new double[4]), picked => Shares[(int)picked[0] - 1]);

    [Fact]
    public void What_cannot_be_shared_out_is_refused()
    {
        var (keys, drawn) = (new ulong[4], new double[4]);

        Assert.False(JointDraws.TrySample(4, Weights, keys, drawn));
        Assert.False(JointDraws.TryMultinomial(1.5, Weights, keys, drawn));
        Assert.False(JointDraws.TryMultinomial(1, [1, -1, 1, 1], keys, drawn));
        Assert.Equal(double.NaN, JointDraws.Pick([0, 0, 0, 0], keys, drawn));
    }

    /// <summary>By Pearson's test over the outcomes.</summary>
    private static void AssertFit(Action<ulong[], double[]> draw, Func<double[], double> chanceOf)
    {
        var outcomes = Enumerable.Range(0, Draws).Select(number =>
        {
            var drawn = new double[4];
            draw([.. Enumerable.Range(0, 4).Select(member => DrawStream.Branch((ulong)number << 8, (ulong)member))], drawn);
            return drawn;
        });
        var cells = outcomes.GroupBy(drawn => string.Join(' ', drawn))
            .Select(alike => (Seen: alike.Count(), Expected: Draws * chanceOf(alike.First()))).ToList();

        Assert.Equal(Draws, cells.Sum(cell => cell.Expected), 1e-6);
        var misfit = cells.Sum(cell => Math.Pow(cell.Seen - cell.Expected, 2) / cell.Expected);
        Assert.InRange(ChiSquared.CDF(cells.Count - 1, misfit), 0, 0.9999);
    }
}

using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Tests.Statistics;

/// <summary>The expected values are those of t.test, wilcox.test and p.adjust in R 4.2.2.</summary>
public class PairedDifferenceTests
{
    [Theory]
    [InlineData(new[] { 1.2, -0.4, 2.5, 0.9, 3.1, -1.7, 0.3, 2.2 }, 1.0125, -0.323966641856462, 2.34896664185646, 0.1484375)]
    [InlineData(new[] { 1.0, 0, 2, -1, 1, 3, 2, 0, 1, -2, 4, 1 }, 1, -0.0492785048160494, 2.04927850481605, 0.0783309843216054)]
    [InlineData(new[] { 0.5, 1.5, 2.5, 0, -3.5 }, 0.2, -2.63142955396454, 3.03142955396454, 0.855132140584706)]
    [InlineData(new[] { -1.0, -2 }, -1.5, -7.85310236808735, 4.85310236808735, 0.5)]
    [InlineData(new[] { 1.0, -1, 2, -2 }, 0, -2.90516271575477, 2.90516271575477, 1)]
    public void Small_samples_with_and_without_ties_and_zeros_match_R(
        double[] differences, double mean, double low, double high, double p)
    {
        var found = PairedDifference.Of(differences);

        Assert.Equal(mean, found.Mean, 1e-12);
        Assert.Equal(low, found.Low, 1e-9);
        Assert.Equal(high, found.High, 1e-9);
        Assert.Equal(1, found.P / p, 1e-10);
    }

    [Theory]
    [InlineData(49, 0.253331674575428, 0.0458467807229474, 0.460816568427909, 0.0200654141763437)]
    [InlineData(50, 0.248017544009841, 0.0445513765292845, 0.451483711490397, 0.0232975016819403)]
    [InlineData(2000, 0.250858289354746, 0.219833623085211, 0.281882955624281, 3.7854088986762e-50)]
    public void Samples_on_both_sides_of_the_exact_limit_match_R(int count, double mean, double low, double high, double p) =>
        Small_samples_with_and_without_ties_and_zeros_match_R(
            [.. Enumerable.Range(1, count).Select(n => Math.Sin(n) + 0.25)], mean, low, high, p);

    [Fact]
    public void What_the_pairs_cannot_tell_is_undefined()
    {
        Assert.Equal(new(0, double.NaN, double.NaN, double.NaN, double.NaN), PairedDifference.Of([]));
        Assert.Equal(new(1, 3, double.NaN, double.NaN, 1), PairedDifference.Of([3]));
        Assert.Equal(new(3, 0, double.NaN, double.NaN, double.NaN), PairedDifference.Of([0, 0, 0]));
    }

    [Fact]
    public void The_exact_p_value_is_the_share_of_all_sign_patterns_that_are_as_extreme()
    {
        const int Pairs = 7;
        int[] Ranks(int pattern) =>
            [.. Enumerable.Range(1, Pairs).Select(rank => ((pattern >> (rank - 1)) & 1) == 1 ? rank : -rank)];
        List<int[]> patterns = [.. Enumerable.Range(0, 1 << Pairs).Select(Ranks)];

        Assert.All(patterns, ranks => Assert.Equal(
            patterns.Average(other => Math.Abs(other.Sum()) >= Math.Abs(ranks.Sum()) ? 1 : 0),
            SignedRank.PValue([.. ranks.Select(rank => 0.1 * rank)])));
    }

    [Fact]
    public void Holms_correction_matches_R_and_does_not_count_missing_tests() => Assert.Equal(
        [0.05, 0.12, 0.12, double.NaN, 0.03, 1, 1],
        Holm.Adjust([0.01, 0.04, 0.03, double.NaN, 0.005, 0.6, 0.7]).Select(p => Math.Round(p, 12)));
}

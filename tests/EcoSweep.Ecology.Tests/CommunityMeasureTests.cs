using EcoSweep.Ecology.Randomness;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Ecology.Tests;

public class CommunityMeasureTests
{
    [Fact]
    public void Species_that_do_not_interact_have_known_measures()
    {
        // Each sits alone at N = b, with the eigenvalue -b.
        var measures = Of("evo", ("growth", "triangular"), ("omega", 1e-3), ("sigma", 0), ("mean", List(0.3, -0.3, -0.1)))
            .Solve()
            .Measures;

        double[] b = [0.8, 0.2, 0.4];
        Assert.Equal(3, measures["richness"]);
        Assert.Equal(1.4 * 1.4 / 0.84, measures["diversity"], 1e-12);
        Assert.Equal(0.2, measures["min_gap"], 1e-12);
        Assert.Equal(Math.Sqrt(0.02) / 0.3, measures["spacing_cv"], 1e-12);
        Assert.Equal(0.4, measures["robustness"], 1e-12);
        Assert.Equal(
            Math.Exp(b.Select(rate => Math.Log(rate)).PopulationStandardDeviation()),
            measures["robustness_heterogeneity"],
            1e-12);
        Assert.Equal(-0.2, measures["leading_eigenvalue"], 1e-12);
    }

    [Theory]
    [InlineData(new[] { 1, 2.0 })]
    [InlineData(new[] { 1, 0.2, 3, 1, 0.4, 2 })]
    public void Clustering_agrees_with_sorting_uniform_means(double[] gaps)
    {
        Dictionary<string, double> measures = [];
        var random = new Random(5);
        static double Cv(double[] values) => values.StandardDeviation() / values.Mean();

        CommunityMeasures.AddSpacing(measures, gaps, 20_001, new RandomStream(Of("evo"), 1, "null"));

        var plain = Enumerable
            .Range(0, 20_000)
            .Count(_ => Cv(CommunityMeasures.Gaps(gaps.Append(0).Select(_ => random.NextDouble()))) < Cv(gaps));
        Assert.Equal(plain / 20_000.0, measures["clustering_p"], 0.02);
    }
}

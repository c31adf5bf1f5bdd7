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

    [Fact]
    public void Species_that_have_all_merged_have_no_spacing()
    {
        var outcome = Of(
            "evo",
            ("growth", "quadratic"),
            ("omega", 0.5),
            ("sigma", 0.0453),
            ("mean", List(0.251, 0.3617, -0.4084, 0.2892, -0.0162, 0.2369, -0.138)),
            ("h2", List(0.382, 0.4264, 0.4817, 0.3755, 0.3804, 0.4247, 0.3513))).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Equal(3, outcome.Survivors.Count);
        Assert.All(
            ["spacing_cv", "clustering_p", "robustness_heterogeneity"],
            name => Assert.Equal(double.NaN, outcome.Measures.GetValueOrDefault(name, double.NaN)));
        Assert.All(["min_gap", "robustness", "leading_eigenvalue"], name => Assert.Equal(0, outcome.Measures[name]));
        Assert.Contains("species have merged", outcome.Message);
    }

    [Fact]
    public void Means_that_are_still_merging_have_no_spacing_below_the_error_of_the_steps()
    {
        var scenario = Of("evo", ("growth", "quadratic"), ("omega", 1), ("sigma", 0.1), ("h2", 0.5), ("end_time", 100));

        var near = scenario.With(("mean", List(0.1, 0.1001))).Solve();
        var nearer = scenario.With(("mean", List(0.1, 0.1000001))).Solve();

        Assert.Equal((RunStatus.EndTime, RunStatus.EndTime), (near.Status, nearer.Status));
        Assert.InRange(near.Measures["min_gap"], 1e-6, 1e-4);
        Assert.Equal(0, nearer.Measures["min_gap"]);
    }

    [Fact]
    public void Equal_gaps_do_not_vary() =>
        Assert.Equal(0, Of("evo", ("h2", 0), ("mean", List(-0.3, -0.1, 0.1, 0.3))).Solve().Measures["spacing_cv"]);

    [Fact]
    public void Robustness_is_left_out_where_an_eigenvalue_is_lost_in_rounding()
    {
        var outcome = Of("evo", ("omega", 1), ("h2", 0), ("end_time", 1)).Solve();

        Assert.Equal(40, outcome.Survivors.Count);
        Assert.Equal(double.NaN, outcome.Measures["robustness"]);
        Assert.Contains("lost in rounding", outcome.Message);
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
            .Count(_ => Cv(CommunityMeasures.Gaps(gaps.Append(0).Select(_ => random.NextDouble()), resolution: 0)) < Cv(gaps));
        Assert.Equal(plain / 20_000.0, measures["clustering_p"], 0.02);
    }
}

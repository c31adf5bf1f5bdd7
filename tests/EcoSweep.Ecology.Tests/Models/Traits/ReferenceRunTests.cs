using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Ecology.Tests.Models.Traits;

public class ReferenceRunTests
{
    [Fact]
    public void Two_species_follow_the_reference_runs() =>
        Assert.All(
            Row.Reference("two-species-runs"),
            row =>
            {
                var outcome = Of("evo", ("tilt", row["c"]), ("rtol", 1e-10), ("end_time", Math.Min(row["t"], 1e14)))
                    .With(
                        ("sigma", List(row["sigma1"], row["sigma2"])),
                        ("density", List(row["N1_0"], row["N2_0"])),
                        ("mean", List(row["mu1_0"], row["mu2_0"])))
                    .WithColumns(row, "theta", "omega", "h2")
                    .Solve();

                AssertClose(
                    [row["N1"], row["N2"], row["mu1"], row["mu2"]],
                    [.. outcome.Column("density"), .. outcome.Column("mean")],
                    1e-7);
                Assert.True(double.IsFinite(row["t"]) || outcome.Status == RunStatus.Equilibrium);
            });

    [Fact]
    public void Every_reading_of_the_density_model_follows_its_reference_run() =>
        Assert.All(
            Row.Reference("density-hoi-run").GroupBy(row => (row.Text("reading"), row["t"])),
            rows =>
            {
                var first = rows.First();
                var scenario = Of(
                        "densityHOI",
                        ("reading", first.Text("reading")),
                        ("omega", first["w"]),
                        ("variance", List(rows.Select(row => row["variance"]))))
                    .WithColumns(first, "theta", "h2");
                Scenario From(string density, string mean) =>
                    scenario.With(
                        ("density", List(rows.Select(row => row[density]))),
                        ("mean", List(rows.Select(row => row[mean]))));

                using var workspace = new Workspace();
                var fitness = From("N", "u").AtStart(workspace).Fitness;
                AssertClose(rows.Select(row => row["dN_dt"]), rows.Select((row, i) => row["N"] * fitness.Growth[i]), 1e-11);
                AssertClose(
                    rows.Select(row => row["du_dt"]),
                    rows.Select((row, i) => row["h2"] * row["variance"] * fitness.Gradient[i]),
                    1e-11);

                var course = From("N0", "u0")
                    .With(("floor", 0), ("rtol", 1e-10), ("end_time", first["t"]))
                    .Inspect(1, TestContext.Current.CancellationToken)
                    .Trajectory;
                AssertClose(
                    rows.SelectMany(row => new[] { row["N"], row["u"] }),
                    course.Rows.TakeLast(5).SelectMany(row => row.Values),
                    1e-6);
            });

    [Fact]
    public void The_density_term_rescales_the_pairwise_equilibrium()
    {
        var scenario = Of("densityHOI", ("mean", List(-0.3, 0.05, 0.3)), ("end_time", 1e14));

        var (crowded, pairwise) = (scenario.Solve(), scenario.With("reading", "pairwise").Solve());

        var total = crowded.Column("density").Sum();
        AssertClose(pairwise.Column("density"), crowded.Column("density").Select(density => density * (1 + total)), 1e-9);
        AssertClose(pairwise.Column("mean"), crowded.Column("mean"), 1e-9);
    }

    [Fact]
    public void The_entropy_rule_stops_a_run_that_has_nearly_settled()
    {
        var scenario = Of(
            "densityHOI",
            ("variance", new Value.Uniform(0.01, 0.05)),
            ("omega", 0.45),
            ("end_time", 1e6),
            ("rtol", 1e-9));

        // The first replicate is at rest before the rule begins to apply.
        var (stopped, free) = (scenario.With("entropy_stop", true).Solve(2), scenario.Solve(2));

        Assert.Equal(
            (RunStatus.EndTime, "Stopped by the entropy rule.", 0),
            (stopped.Status, stopped.Message, stopped.Time % 500));
        Assert.InRange(stopped.Time, 5000, free.Time - 1);
    }

    [Fact]
    public void The_width_scenarios_have_the_reference_richness_and_diversity() =>
        Assert.All(
            Row.Reference("width-scenarios"),
            row =>
            {
                var scenario = (
                    row.Text("family") == "evo"
                        ? Of("evo", ("hoi", "gaussian"), ("mean", new Value.Spaced(-0.5, 0.5)))
                        : Of("hierHOI", ("mean", new Value.Spaced(0, 2))))
                    .With(("species", 41), ("sigma", 0), ("h2", 0), ("end_time", 1e10))
                    .WithColumns(row, "omega", "hoi_width", "kappa");

                var (with, without) = (scenario.Solve().Measures, scenario.With("hoi", "none").Solve().Measures);

                AssertClose(
                    [row["richness_hoi"], row["diversity_hoi"], row["richness_pairwise"], row["diversity_pairwise"]],
                    [with["richness"], with["diversity"], without["richness"], without["diversity"]],
                    1e-4);
            });

    [Theory]
    [InlineData(0.1, 0.0, 0.0)]
    [InlineData(0.1, 0.01, 0.05)]
    [InlineData(0.2, 0.01, 0.3)]
    public void Fixed_traits_end_at_the_minimum_of_the_quadratic_programme(double omega, double least, double most) =>
        Assert.All(
            Enumerable.Range(1, 10),
            replicate =>
            {
                var scenario = Of(
                    "evo",
                    ("h2", 0),
                    ("floor", 0),
                    ("allee", 0),
                    ("growth", "quadratic"),
                    ("omega", omega),
                    ("sigma", new Value.Uniform(least, most)));
                using var workspace = new Workspace();
                var run = scenario.With("density", 0).Begin(workspace, replicate);
                var b = Vector<double>.Build.Dense(run.Evaluate(workspace, run.Start).Fitness.Growth.First(40).ToArray());
                var alpha = Matrix<double>.Build.Dense(
                    40,
                    40,
                    (i, j) =>
                    {
                        var v = (omega * omega) + (2 * Math.Pow(run.Start[i].Sigma, 2)) + (2 * Math.Pow(run.Start[j].Sigma, 2));
                        return omega / Math.Sqrt(v) * Math.Exp(-Math.Pow(run.Start[i].Mean - run.Start[j].Mean, 2) / v);
                    });

                var outcome = scenario.Solve(replicate);

                Assert.Equal(RunStatus.Equilibrium, outcome.Status);
                AssertClose(ActiveSetMinimum(alpha, b).Where(density => density > 1e-5), outcome.Column("density"), 1e-7);
            });

    /// <summary>The minimum of ½ NᵀαN - bᵀN over N ≥ 0, by Lawson and Hanson's active-set method.</summary>
    private static Vector<double> ActiveSetMinimum(Matrix<double> alpha, Vector<double> b)
    {
        var densities = Vector<double>.Build.Dense(b.Count);
        HashSet<int> present = [];
        while ((b - (alpha * densities)) is var growth && growth.Maximum() > 1e-13 && present.Add(growth.MaximumIndex()))
        {
            while (true)
            {
                var reduced = alpha.MapIndexed(
                    (i, j, entry) =>
                        present.Contains(i) && present.Contains(j) ? entry
                        : i == j ? 1
                        : 0);
                var target = reduced.Solve(b.MapIndexed((i, rate) => present.Contains(i) ? rate : 0));
                var (share, blocker) = present
                    .Where(i => target[i] <= 0)
                    .Select(i => (densities[i] / (densities[i] - target[i]), i))
                    .DefaultIfEmpty((1, -1))
                    .Min();
                densities += share * (target - densities);
                if (!present.Remove(blocker))
                {
                    break;
                }
            }
        }

        return densities;
    }
}

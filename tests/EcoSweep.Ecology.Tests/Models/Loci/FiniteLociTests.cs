using EcoSweep.Ecology.Models.Loci;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Ecology.Tests.Models.Loci;

public sealed class FiniteLociTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void A_community_whose_whole_matrix_is_too_large_is_not_tested_and_says_so()
    {
        var outcome = Of("finiteLoci", ("species", 30), ("loci", 25), ("end_time", 10)).Solve();

        Assert.Equal(RunStatus.EndTime, outcome.Status);
        Assert.StartsWith(Remarks.TooLargeToJudge, outcome.Message);
    }

    [Fact]
    public void Inheritance_matches_a_listing_of_every_genome() =>
        Assert.All(
            Row.Reference("finite-loci-inheritance"),
            row =>
            {
                var inheritance = new Inheritance(_workspace, (int)row["n"], row.Text("rule") == "hypergeometric");
                Block mate = _workspace.Block(inheritance.Genotypes),
                    shares = _workspace.Block(inheritance.Genotypes);
                mate[(int)row["w"]] = 1;

                inheritance.Offspring(mate, 1, shares);
                inheritance.OffspringOf((int)row["v"], shares);

                Assert.Equal(row["R"], shares[(int)row["u"]], 1e-15);
            });

    [Theory]
    [InlineData("heterozygous")]
    [InlineData("hypergeometric")]
    public void The_factorised_form_follows_the_full_tensor(string rule)
    {
        var species = Row.Reference("finite-loci-run")
            .Where(row => row.Text("rule") == rule)
            .GroupBy(row => row["species"])
            .ToArray();
        IEnumerable<double> Expected(string column) => species.SelectMany(rows => rows.Select(row => row[column]));
        static IEnumerable<double> Genotypes(double[] state) => state.Chunk(16).SelectMany(part => part.Take(11));
        LociDynamics Dynamics(double endTime) => new(
            _workspace,
            new(5, rule == "hypergeometric", 0.1, 0.5, 0.6),
            [.. species.Select(rows => rows.First()["sigma_E"])],
            new SolverSettings(1e-10, 100_000, endTime, 0, 0));
        double[] start = [.. species.SelectMany(rows => rows.Select(row => row["N_t0"]).Concat(new double[5]))];

        var (dynamics, state, rates) = (Dynamics(endTime: 0), _workspace.Block(64), _workspace.Block(64));
        dynamics.Introduce(start, state);
        dynamics.Rates(state, rates);

        AssertClose(Expected("dN_dt_t0"), Genotypes(rates.First(64).ToArray()), 1e-12);
        Assert.All([1, 10, 200], time => AssertClose(
            Expected($"N_t{time}"),
            Genotypes(new Simulator(_workspace, Dynamics(time), TestContext.Current.CancellationToken).Run(start).Values),
            1e-7));
    }

    [Fact]
    public void The_Jacobian_matches_differences_and_the_structured_solve_inverts_it()
    {
        // Seven genotypes leave one spare lane for each species, which no real state uses.
        var run = new LociRun(_workspace, Of("finiteLoci", ("species", 3), ("loci", 3)), 1);
        var (system, state) = (run.Dynamics, _workspace.Block(24));
        system.Introduce(run.StartValues, state);

        Jacobians.AssertMatchesDifferences(_workspace, system, state, unknown => unknown % 8 < 7);

        var right = Vector<double>.Build.Dense(24, i => i % 8 < 7 ? Math.Sin(i) : 0);
        var shifted =
            (0.01 * Matrix<double>.Build.DenseIdentity(24))
            - Matrix<double>.Build.DenseOfColumnArrays(Jacobians.Columns(_workspace, system, state));
        var solution = _workspace.Copy(right.ToArray());
        var jacobian = system.Linearise(state, _workspace.Block(24));
        Assert.Equal(Math.Sign(shifted.Determinant()), jacobian.Factor(0.01));
        jacobian.Solve(solution);
        AssertClose(shifted.Solve(right), solution.First(24).ToArray(), 1e-9);
    }

    [Theory]
    [InlineData("heterozygous", 5, new[] { -0.23, 0.23 })]
    [InlineData("hypergeometric", 5, new[] { -0.25, 0, 0.25 })]
    [InlineData("heterozygous", 10, new[] { -0.32, 0, 0.32 })]
    public void Fifty_one_species_gather_into_the_known_clusters(string rule, int loci, double[] centres)
    {
        var outcome = Of("finiteLoci", ("inheritance", rule), ("loci", loci)).Solve();

        Assert.Equal(centres.Length, outcome.Measures["clusters"]);
        Assert.All(outcome.Column("mean"), mean => Assert.Contains(centres, centre => Math.Abs(mean - centre) < 0.02));
    }

    [Theory]
    [InlineData(1, 0.02, 1)]
    [InlineData(1, 0.0, 1)]
    [InlineData(3, 0.0, 3)]
    public void Few_species_reach_an_equilibrium(int species, double sigma, int survivors)
    {
        var outcome = Of("finiteLoci", ("species", species), ("loci", 12), ("sigma_e", sigma), ("end_time", 1e10)).Solve();

        Assert.Equal((RunStatus.Equilibrium, survivors), (outcome.Status, outcome.Survivors.Count));
    }

    [Fact]
    public void Genotypes_that_cannot_live_leave_nobody()
    {
        var outcome = Of(
                "finiteLoci",
                ("species", 2),
                ("loci", 4),
                ("background", 0),
                ("mean", 0.6),
                ("sigma_e", 0),
                ("end_time", 1e12))
            .Solve();

        Assert.Equal((RunStatus.Equilibrium, 0), (outcome.Status, outcome.Survivors.Count));
    }

    [Theory]
    [InlineData("omega", 1e-4)]
    [InlineData("species", 2000)]
    public void A_run_too_large_for_memory_is_refused(string name, double value) =>
        Assert.Single(Of("finiteLoci", (name, value), ("sigma_e", 0), ("loci", 100)).Check());
}

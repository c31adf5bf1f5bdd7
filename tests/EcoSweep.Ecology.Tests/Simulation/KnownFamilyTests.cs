using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Ecology.Tests.Simulation;

/// <summary>Random members of families whose end is known. None may end wrongly, and at least 95% must be decided.</summary>
public class KnownFamilyTests
{
    /// <summary>The slow group draws this many times as many.</summary>
    private const int Thorough = 12;

    [Fact]
    public void May_Leonard_systems_end_as_their_side_of_neutrality_says() => CheckRings(seed: 1, count: 24);

    [Fact]
    public void Globally_stable_systems_end_at_their_equilibrium() => CheckStable(seed: 1, count: 40);

    [Fact]
    public void A_cascade_of_period_doublings_gives_the_shortest_periods() => CheckCascade(seed: 1, count: 8);

    [Fact]
    [Trait("Group", "Slow")]
    public void So_do_many_more_of_each()
    {
        CheckRings(seed: 2, count: 24 * Thorough);
        CheckStable(seed: 2, count: 40 * Thorough);
        CheckCascade(seed: 2, count: 8 * Thorough);
    }

    private static void CheckRings(int seed, int count) => Check(seed, count, (random, index) =>
    {
        var side = (index % 3) - 1;
        var epsilon = side * LogUniform(random, 1e-7, 0.2);
        var amplitude = LogUniform(random, 1e-5, 5);
        var start = Draw(3, () => Math.Exp(amplitude * ((2 * random.NextDouble()) - 1)) / 3);
        var ring = Rings.MayLeonard(0.15 + random.NextDouble(), epsilon, start);

        // Averages over a cycle of a Lotka-Volterra system solve the same equations as its equilibrium.
        double[] densities = side < 0 ? [1 / (1 + epsilon)] : Draw(3, () => 1 / (3 + epsilon));
        return new(ring, side == 0 ? RunStatus.Cycle : RunStatus.Equilibrium, densities) { IsNeutral = side == 0 };
    });

    /// <summary>A matrix with a positive definite symmetric part makes a feasible equilibrium attract everything.</summary>
    private static void CheckStable(int seed, int count) => Check(seed, count, (random, _) =>
    {
        var species = random.Next(2, 7);
        var twist = Matrix<double>.Build.Dense(species, species, (_, _) => random.Next(64) / 64.0);
        var damping = Draw(species, () => Math.ScaleB(1, -random.Next(10)));
        var competition = twist - twist.Transpose() + 1 + Matrix<double>.Build.DenseOfDiagonalArray(damping);
        var densities = Draw(species, () => 0.2 + random.NextDouble());
        var growth = competition * Vector<double>.Build.Dense(densities);
        var system = new LotkaVolterra([.. growth], competition.ToRowArrays(), Draw(species, () => LogUniform(random, 0.01, 2)));
        return new(system.ToScenario().With("floor", 0), RunStatus.Equilibrium, densities);
    });

    private static void CheckCascade(int seed, int count)
    {
        // Each doubling comes about 4.7 times sooner than the last, so the draws crowd towards the end.
        var periodsCompared = Check(seed, count, (random, index) =>
            CascadeAt(0.9678 - (0.06 * Math.Pow(0.005, (index + random.NextDouble()) / count)), random));

        Assert.InRange(periodsCompared, 0.75 * count, count);
    }

    private static Member CascadeAt(double scale, Random random)
    {
        var system = LotkaVolterra.Cascade(scale, Draw(4, () => 0.2 + (0.3 * random.NextDouble())));
        var averages = Matrix<double>.Build.DenseOfRowArrays(system.Competition).Solve(Vector<double>.Build.Dense(system.Growth));
        return new(system.ToScenario(), RunStatus.Cycle, [.. averages]) { Period = system.PeriodAfter(2e4, averages[3]) };
    }

    /// <returns>The number of periods compared.</returns>
    private static int Check(int seed, int count, Func<Random, int, Member> draw)
    {
        var random = new Random(seed);
        var decided = 0;
        var periodsCompared = 0;
        foreach (var member in Enumerable.Range(0, count).Select(index => draw(random, index)))
        {
            var outcome = member.Scenario.Solve();
            if (outcome.Status is RunStatus.EndTime or RunStatus.StepLimit)
            {
                Assert.StartsWith("Still ", outcome.Message);
                continue;
            }

            decided++;
            Assert.Equal(member.Status, outcome.Status);
            AssertClose(member.Densities, outcome.Column("density"), 1e-4);
            Assert.Equal(member.IsNeutral, outcome.Message.Contains("neutral", StringComparison.Ordinal));
            if (member.Period is { } period)
            {
                Assert.Equal(1, outcome.Measures["period"] / period, 1e-4);
                periodsCompared++;
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine($"{decided} of {count} decided");
        Assert.InRange(decided, 0.95 * count, count);
        return periodsCompared;
    }

    private static double LogUniform(Random random, double from, double to) => from * Math.Pow(to / from, random.NextDouble());

    private static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    private sealed record Member(Scenario Scenario, RunStatus Status, double[] Densities)
    {
        public bool IsNeutral { get; init; }

        /// <summary>Null where it does not matter, or the plain stepper has not converged, as right at a doubling.</summary>
        public double? Period { get; init; }
    }
}

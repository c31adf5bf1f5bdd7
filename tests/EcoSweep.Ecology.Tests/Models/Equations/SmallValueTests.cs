using MathNet.Numerics;

namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>Values that are tiny beside what they have been, and still decide the answer.</summary>
public class SmallValueTests
{
    private const string TwoCompetitors = """
        set species: i, j
        parameter K1 = 5; parameter u1 = 0; parameter u2 = 0; parameter theta = 1
        density N[i] = 1; variable u[i] = if(i == 1, u1, u2)
        fitness[i](z) = if(i == 1, K1, 1) - (z^2 + 1) / theta^2 - sum(j, 3 / sqrt(13) * exp(-(z - u[j])^2 / 13) * N[j])
        dN[i]/dt = N[i] * ramp(N[i] / 1e-7) * fitness[i](u[i])
        du[i]/dt = 0.1 * derivative(z = u[i], fitness[i](z))
        """;

    [Theory]
    [InlineData(300)]
    [InlineData(1e5)]
    public void A_density_with_an_inflow_comes_back_on_time_from_any_depth(double drought)
    {
        var outcome = Written.Run(
            "parameter T = 1; density N = 1; dN/dt = N * if(t < T, -1, 1 - N) + 1e-3 * (t < 0)",
            ("T", drought), ("end_time", 2 * drought), ("rtol", 1e-10));

        Assert.Equal(0.5, outcome.State("N")[0], 1e-4);
    }

    [Fact]
    public void Stages_that_sink_together_keep_their_stable_structure()
    {
        var outcome = Written.Run(
            "density J = 0; density A = 1; dJ/dt = 0.5 * A - 2 * J; dA/dt = J - A; measure ratio = J / A", ("record_times", 300));

        // The leading eigenvalue of the two stages is (√3 - 3) / 2.
        var leading = (Math.Sqrt(3) - 3) / 2;
        Assert.Equal((RunStatus.Equilibrium, 0), (outcome.Status, outcome.Measures["richness"]));
        Assert.Equal(1 + leading, outcome.Measures["ratio"], 1e-4);
        Assert.Equal(Math.Log((3 + Math.Sqrt(3)) / 6) + (300 * leading), Math.Log(outcome.State("A", 300)[0]), 1e-3);
    }

    [Fact]
    public void A_scarce_mutant_that_can_grow_takes_over()
    {
        var outcome = Written.Run(
            "density W = 0.1; density M = 0; dW/dt = W * (1 - W - M); dM/dt = M * (1.01 - W - M) + 1e-40 * W");

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Equal("M", Assert.Single(outcome.Survivors).Name);
        Assert.Equal(1.01, outcome.State("M")[0], 1e-9);
    }

    [Fact]
    public void A_measure_that_is_undefined_at_0_takes_its_limit_or_is_empty_with_the_reason()
    {
        var outcome = Written.Run("""
            set s: i; density N[i] = 1; dN[i]/dt = N[i] * (2.5 - i - N[i])
            p[i] = N[i] / 2; measure shannon = -sum(i, p[i] * log(p[i])); measure none = sin(1 / N[3])
            """, ("s", 3));

        Assert.Equal(-(0.75 * Math.Log(0.75)) - (0.25 * Math.Log(0.25)), outcome.Measures["shannon"], 1e-9);
        Assert.Equal(double.NaN, outcome.Measures["none"]);
        Assert.StartsWith("No value for none:", outcome.Message);
    }

    [Theory]
    [InlineData(5.139043, -2, -5)]
    [InlineData(0.697475, -0.5, -0.5)]
    [InlineData(3, 2, -4)]
    [InlineData(3, 4, 1)]
    public void A_mean_that_a_dying_competitor_holds_just_off_0_is_at_equilibrium(double theta, double first, double second)
    {
        var outcome = Written.Run(
            TwoCompetitors, ("species", 2), ("theta", theta), ("u1", first), ("u2", second), ("end_time", 1e6));

        Assert.Equal((RunStatus.Equilibrium, 1), (outcome.Status, outcome.Measures["richness"]));
        Assert.Equal((5 - (1 / (theta * theta))) * Math.Sqrt(13) / 3, outcome.State("N")[0], 1e-6);
        Assert.InRange(outcome.Steps, 1, 200);
    }

    [Theory]
    [InlineData(1e-20)]
    [InlineData(1e-170)]
    public void A_variable_passes_through_0_at_any_depth(double push)
    {
        var outcome = Written.Run(
            "parameter push = 0; variable x = 1; variable y = 1; dx/dt = -x - push * y; dy/dt = -0.001 * y; "
                + "measure ratio = x / y / push",
            ("push", push), ("end_time", 600));

        Assert.Equal(-1 / 0.999, outcome.Measures["ratio"], 1e-3);
        Assert.InRange(outcome.Steps, 1, 400);
    }

    [Fact]
    public void A_density_that_falls_from_a_huge_height_is_not_taken_to_collapse() =>
        Assert.Equal(1, Written.Run("density N = 1; dN/dt = N * if(t < 1, 160, 1 - N)", ("end_time", 100)).State("N")[0], 1e-6);

    [Fact]
    public void Species_that_linger_on_the_ramp_do_not_keep_a_community_from_its_equilibrium() => Assert.All(
        Enumerable.Range(1, 4),
        replicate => Assert.Equal(
            RunStatus.Equilibrium, Of("hier", ("floor", 0), ("sigma", new Value.Uniform(0.001, 0.002))).Solve(replicate).Status));

    [Fact]
    public void Nor_do_dying_species_whose_means_creep_away()
    {
        var scenario = Of(
            "evo", ("species", 51), ("end_time", 1e10), ("allee", 1e-20), ("evolution_cutoff", 0), ("floor", 0), ("h2", 0.5),
            ("omega", 0.2), ("growth", new Value.Choice("quadratic")), ("sigma", new Value.Uniform(0.1, 0.3)));

        Assert.All(Enumerable.Range(1, 6), replicate => Assert.Equal(RunStatus.Equilibrium, scenario.Solve(replicate).Status));
    }

    [Theory]
    [InlineData("tanh")]
    [InlineData("sinh")]
    [InlineData("erf")]
    public void Functions_keep_their_digits_at_every_size(string name)
    {
        Func<double, double> exact = name switch { "tanh" => Math.Tanh, "sinh" => Math.Sinh, _ => SpecialFunctions.Erf };
        double[] arguments = [.. Enumerable.Range(0, 400).Select(at => Math.Pow(10, 1 - (at / 20.0)) * (at % 2 == 0 ? 1 : -1))];

        var outcome = Written.Run(
            $"set s: i; parameter a[i] = 0; variable x[i] = {name}(a[i]); dx[i]/dt = 0",
            ("s", 400), ("a", Written.List(arguments)));

        AssertClose(arguments.Select(_ => 1.0), outcome.State("x").Zip(arguments, (value, at) => value / exact(at)), 1e-14);
    }
}

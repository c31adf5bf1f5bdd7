namespace EcoSweep.Ecology.Tests.Simulation;

/// <summary>A run that ends undecided says what was still happening.</summary>
public class UnsettledRunTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    [InlineData(1e5)]
    public void An_evolving_community_drifts(double endTime) =>
        Assert.StartsWith("Still drifting.", Of("evo", ("end_time", endTime)).Solve().Message);

    [Theory]
    [InlineData(-0.01, 2000, "Still oscillating ever more widely.")]
    [InlineData(-1e-4, 5000, "Still oscillating ever more widely.")]
    [InlineData(0.005, 1500, "Still oscillating, though the swings are fading.")]
    [InlineData(1e-4, 5000, "Still oscillating, though the swings are fading.")]
    [InlineData(0.005, 100, "Still oscillating, with too few rounds to tell how it goes on.")]
    public void An_oscillation_widens_or_fades(double epsilon, double endTime, string message)
    {
        var outcome = Rings.MayLeonard(0.5, epsilon, 0.4, 0.3, 0.3).With("end_time", endTime).Solve();

        Assert.Equal((RunStatus.EndTime, message), (outcome.Status, outcome.Message));
    }

    [Fact]
    public void Two_neutral_oscillations_at_once_are_irregular_and_do_not_fade()
    {
        var outcome = Of(
            "evo",
            ("growth", Formula("1")),
            ("kernel", Formula("1 + 0.5*sin(z - y) + 0.17*sin(2*(z - y))")),
            ("mean", List(Enumerable.Range(0, 5).Select(i => i * Math.Tau / 5))),
            ("density", List(0.21, 0.2, 0.19, 0.2, 0.205)),
            ("sigma", 0),
            ("max_steps", 30_000)).Solve();

        Assert.Equal(RunStatus.StepLimit, outcome.Status);
        Assert.StartsWith("Still irregular", outcome.Message);
    }

    [Theory]
    [InlineData(0.975, 5000)]
    [InlineData(0.995, 9000)]
    [InlineData(1, 5000)]
    public void Chaos_is_irregular(double scale, int steps)
    {
        var outcome = LotkaVolterra.Cascade(scale, 0.3, 0.46, 0.13, 0.36).ToScenario().With("max_steps", steps).Solve();

        Assert.Equal((RunStatus.StepLimit, steps), (outcome.Status, outcome.Steps));
        Assert.StartsWith("Still irregular", outcome.Message);
    }
}

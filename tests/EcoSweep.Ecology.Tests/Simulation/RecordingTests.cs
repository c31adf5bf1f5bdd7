namespace EcoSweep.Ecology.Tests.Simulation;

public class RecordingTests
{
    [Fact]
    public void A_variable_that_follows_another_instantly_is_right_between_the_steps()
    {
        double[] times = [.. Enumerable.Range(1, 200).Select(at => at / 10.0)];

        var outcome = Written.Run(
            "variable x = 0; dx/dt = -1e8 * (x - sin(t)) + cos(t)", ("end_time", 20), ("record_times", Written.List(times)));

        AssertClose(times.Select(Math.Sin), times.Select(time => outcome.State("x", time)[0]), 1e-4);
        Assert.InRange(outcome.Steps, 1, 150);
    }

    [Theory]
    [InlineData("evo")]
    [InlineData("hierHOI")]
    [InlineData("twoAxes")]
    [InlineData("finiteLoci")]
    [InlineData("essentialDynamics")]
    public void A_built_in_model_ends_alike_with_and_without_recorded_times(string model)
    {
        var scenario = model == "essentialDynamics" ? Of(model) : Of(model, ("species", 5));

        var (plain, recorded) = (scenario.Solve(), scenario.With("record_times", List(0.5, 3, 70, 900)).Solve());

        Assert.Equal((plain.Status, plain.Time, plain.Steps), (recorded.Status, recorded.Time, recorded.Steps));
        Assert.Equal(plain.Measures, recorded.Measures);
        Assert.Superset(new HashSet<double> { 0.5, 3, 70, 900 }, recorded.States.Select(state => state.Time).ToHashSet());
    }
}

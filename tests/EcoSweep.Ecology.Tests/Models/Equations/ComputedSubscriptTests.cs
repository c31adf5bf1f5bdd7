namespace EcoSweep.Ecology.Tests.Models.Equations;

public class ComputedSubscriptTests
{
    private const string Bucket = "set days: d; parameter rain[d] = 1 + sin(d^2); variable W = 0; ";

    [Theory]
    [InlineData("dW/dt = rain[floor(t) + 1]", 1)]
    [InlineData("dW/dt = sqrt(rain[floor(t / 0.1) + 1]^2) / 0.1", 0.1)]
    [InlineData("variable age = 0; dage/dt = 1e-6; dW/dt = wet[ceil(age) + (age == 0)]; wet[d] = rain[d] * 1e-6", 1e6)]
    [InlineData("variable today = 1; every 1: today -> today + 1; dW/dt = rain[today]", 1)]
    public void A_series_of_days_is_read_up_to_its_very_end(string rate, double day)
    {
        var endTime = rate.Contains("age") ? 99.999999 * day : 100 * day;
        var outcome = Written.Run(Bucket + rate, ("days", 100), ("end_time", endTime), ("rtol", 1e-9));

        Assert.Equal(RunStatus.EndTime, outcome.Status);
        Assert.Equal(Enumerable.Range(1, 100).Sum(d => 1 + Math.Sin(d * d)), outcome.State("W")[0], 1e-5);
    }

    [Fact]
    public void A_change_can_fill_the_first_free_place_with_a_copy_of_the_commonest()
    {
        var outcome = Written.Run(
            "set types: i; density N[i] = if(i == 1, 1, 0); variable u[i] = 0; dN[i]/dt = 0; "
                + "free = minimum(i, if(N[i] == 0, i, 99)); parent = maximum(i, i * (N[i] > 0)); "
                + "every 1: N[free] -> 2 * N[parent], u[free] -> u[parent] + 0.5",
            ("types", 5),
            ("end_time", 3.5));

        Assert.Equal([1, 2, 4, 8, 0], outcome.State("N"));
        Assert.Equal([0, 0.5, 1, 1.5, 0], outcome.State("u"));
    }

    [Fact]
    public void Partners_are_found_in_the_rates_and_in_the_Jacobian()
    {
        var outcome = Written.Run(
            "set s: i; parameter mate[i] = count(s) + 1 - i; density N[i] = 1; dN[i]/dt = N[i] * (i - N[i] + 0.5 * N[mate[i]])",
            ("s", 2));

        // The Jacobian is diag(N) times [-1, 0.5; 0.5, -1], at N = (8, 10) / 3.
        AssertClose([8.0 / 3, 10.0 / 3], outcome.State("N"), 1e-8);
        Assert.Equal(-3 + Math.Sqrt(9 - (0.75 * 80 / 9)), outcome.Measures["leading_eigenvalue"], 1e-6);
    }

    [Theory]
    [InlineData(
        "dW/dt = rain[floor(t) + 1]", "The rate dW/dt fails because rain[floor(t) + 1] asks for member 4 of days (1 to 3) ")]
    [InlineData(
        "dW/dt = 1 + 0.1 * rain[floor(W) + 1]", "The rate dW/dt fails because rain[floor(W) + 1] asks for member 4 of days")]
    [InlineData(
        "dW/dt = 1; at 2: W -> rain[2 * W + 0.5]", "The event \"at 2\" fails because rain[(2 * W) + 0.5] asks for member 4.")]
    [InlineData(
        "dW/dt = 0; variable x[d] = 0; at 2: x[W] -> 1", "The event \"at 2\" fails because x[W] asks for member 0 of days")]
    [InlineData(
        "dW/dt = 1; when rain[floor(W) + 1] > 9: W -> 0", "The condition of the event \"when rain[floor(W) + 1] > 9\" fails bec")]
    [InlineData(
        "dW/dt = p; parameter p = rain[count(days) * 2]",
        "The default of p fails because rain[count(days) * 2] asks for member 6")]
    [InlineData("dW/dt = 0; measure m = if(W > 0, rain[W], 0) + rain[W + 7]", "rain[W + 7] asks for member 7 of days (1 to 3).")]
    [InlineData("dW/dt = 0; measure m = time_mean(rain[floor(t) + 1])", "rain[floor(t) + 1] asks for member 4 of days (1 to 3).")]
    public void A_subscript_outside_its_set_fails_the_run_and_is_named(string statements, string start)
    {
        var outcome = Written.Run(Bucket + statements, ("days", 3), ("end_time", 6));

        Assert.Equal(RunStatus.Failed, outcome.Status);
        Assert.StartsWith(start, outcome.Message);
    }

    [Fact]
    public void One_that_an_if_keeps_out_of_use_does_no_harm()
    {
        var outcome = Written.Run(
            Bucket + "dW/dt = if(t < 3, rain[floor(t) + 1], 0); measure never = first_time(W < 0) + if(W < 0, rain[W], 0)",
            ("days", 3),
            ("end_time", 1000));

        Assert.Equal(RunStatus.EndTime, outcome.Status);
        Assert.Equal(3 + Math.Sin(1) + Math.Sin(4) + Math.Sin(9), outcome.State("W")[0], 1e-6);
        Assert.InRange(outcome.Steps, 4, 3000);
    }
}

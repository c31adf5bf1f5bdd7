using MathNet.Numerics.Distributions;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class AverageTests
{
    private const double Mean = 0.3, Deviation = 0.2;

    public static TheoryData<string, double> Known => new()
    {
        { "average(x ~ normal(m, s), x^4)", 0.0081 + (6 * 0.09 * 0.04) + (3 * 0.0016) },
        { "average(x ~ normal(m, s), exp(-x^2 / 0.05^2))", Overlap(0.05, Deviation * Deviation) },
        { "average(x ~ normal(m, s), average(y ~ normal(0, s), exp(-(x - y)^2 / 0.2^2)))", Overlap(0.2, 0.08) },
        { "average(x ~ normal(m, s), if(abs(x) < 0.5, 1, 0))", Below(0.5) - Below(-0.5) },
        { "average(x ~ normal(m, s), x^2 < 0.25)", Below(0.5) - Below(-0.5) },
        { "average(x ~ normal(m, s), max(0, x))", (Mean * (1 - Below(0))) + (Deviation * Deviation * Density(0)) },
        { "average(x ~ normal(m, s), average(y ~ normal(0, s), x > y))", Normal.CDF(-Mean, Deviation * Math.Sqrt(2), 0) },
        { "average(x ~ normal(m, 0 * s), x > 0.1)", 1 },
        { "derivative(z = m, average(x ~ normal(z, s), if(abs(x) < 0.5, 1, 0)))", Density(-0.5) - Density(0.5) },
        { "derivative(z = 0.5, average(x ~ normal(m, s), x < z))", Density(0.5) },
        { "derivative(w = s^2, average(x ~ normal(m, sqrt(w)), abs(x)))", Density(0) },
    };

    [Theory]
    [MemberData(nameof(Known))]
    public void Averages_and_their_derivatives_are_right_with_peaks_kinks_and_jumps(string formula, double expected)
    {
        var outcome = Measure(formula);

        Assert.Equal(expected, outcome.Measures["result"], 1e-9);
        Assert.Equal("", outcome.Message);
    }

    [Theory]
    [InlineData("average(x ~ normal(m, s), sin(9 * x) > 0)")]
    [InlineData("average(x ~ normal(m, s), exp(-(x - 0.31)^2 / 0.002^2))")]
    [InlineData("average(x ~ normal(m + 0.6, s), log(x))")]
    public void An_average_in_doubt_gets_a_message(string formula) =>
        Assert.StartsWith("An average is in doubt", Measure(formula).Message);

    [Fact]
    public void A_rule_that_turns_too_coarse_during_the_run_is_refined_from_the_start()
    {
        // The deviation grows from nearly nothing to 1, and y adds up the average on the way.
        var outcome = Written.Run(
            "variable s = 0.001; variable y = 0; ds/dt = 1; dy/dt = average(x ~ normal(0, s), exp(-x^2 / 0.1^2))",
            ("end_time", 0.999),
            ("rtol", 1e-8));

        var width = 0.1 / Math.Sqrt(2);
        Assert.Equal(width * (Math.Asinh(1 / width) - Math.Asinh(0.001 / width)), outcome.State("y")[0], 1e-7);
    }

    private static Outcome Measure(string formula) => Written.Run(
        $"variable m = {Mean}; variable s = {Deviation}; dm/dt = 0; ds/dt = 0; measure result = {formula}", ("rtol", 1e-8));

    private static double Below(double x) => Normal.CDF(Mean, Deviation, x);

    private static double Density(double x) => Normal.PDF(Mean, Deviation, x);

    private static double Overlap(double width, double variance) =>
        width / Math.Sqrt((width * width) + (2 * variance)) * Math.Exp(-Mean * Mean / ((width * width) + (2 * variance)));
}

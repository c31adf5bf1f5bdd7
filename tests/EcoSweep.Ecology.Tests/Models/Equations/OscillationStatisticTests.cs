namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>Peaks, autocorrelations and Lyapunov exponents.</summary>
public class OscillationStatisticTests
{
    private const string Circle =
        "variable x = 0.3; variable y = 0; pull = 1 - x^2 - y^2; dx/dt = x * pull - y; dy/dt = y * pull + x; ";

    private const string Lorenz =
        "parameter unit = 1; variable x = unit; variable y = 1; variable z = 1; dx/dt = 10 * (y * unit - x); "
        + "dy/dt = x / unit * (28 - z) - y; dz/dt = x / unit * y - 8 / 3 * z; ";

    private const string Exponent = "measure exponent = lyapunov()";

    [Fact]
    public void A_cycle_has_each_of_its_peaks_once_and_what_is_steady_has_one()
    {
        // On the circle, x^2 - y^2 + x is cos 2a + cos a.
        var outcome = Written.Run(
            "set s: i; " + Circle + "peaks two = x^2 - y^2 + x; peaks each[i] = (i - 1) * y + 5", ("s", 2), ("rtol", 1e-8));

        Assert.Equal(["two", "two", "each", "each"], outcome.Peaks.Select(peak => peak.Variable));
        AssertClose([0, 2, 5, 6], outcome.Peaks.Select(peak => peak.Values[0]).Order(), 1e-6);
        Assert.Equal(Math.PI, outcome.Peaks[1].Time - outcome.Peaks[0].Time, 1e-3);
        Assert.Equal(["1", "2"], outcome.Peaks.Skip(2).Select(peak => peak.Members[0].Single()));
    }

    [Fact]
    public void An_equilibrium_has_one_peak_beside_those_on_the_way_in_a_given_window()
    {
        const string Spring = "variable x = 1; variable v = 1; dx/dt = v; dv/dt = 1 - x - v; peaks top = x";

        var (settled, all) = (Written.Run(Spring), Written.Run(Spring, ("average_from", 0), ("end_time", 1000), ("rtol", 1e-8)));

        var turn = Math.Sqrt(0.75);
        double[] times = [Math.PI / 3 / turn, 7 * Math.PI / 3 / turn];
        Assert.Equal(1, Assert.Single(settled.Peaks).Values[0], 1e-9);
        AssertClose(times, all.Peaks.Take(2).Select(peak => peak.Time), 1e-4);
        AssertClose(times.Select(time => 1 + Math.Exp(-time / 2)), all.Peaks.Take(2).Select(peak => peak.Values[0]), 1e-7);
        Assert.Equal(1, all.Peaks[^1].Values[0], 1e-9);
    }

    [Fact]
    public void The_value_before_a_cut_is_a_peak_and_the_ends_of_the_window_are_none()
    {
        var outcome = Written.Run(
            "variable x = 0; dx/dt = 1; every 3: x -> x / 2; peaks top = x", ("end_time", 10), ("average_from", 1));

        Assert.Equal([(3, 3), (6, 4.5), (9, 5.25)], outcome.Peaks.Select(peak => (peak.Time, Math.Round(peak.Values[0], 9))));
    }

    [Fact]
    public void Peaks_past_the_limit_are_left_out_with_a_remark()
    {
        var outcome = Written.Run(
            "set s: i; variable x = 0; dx/dt = 1; every 1: x -> 0; peaks top[i] = i * x",
            ("s", 1001),
            ("end_time", 101.5),
            ("average_from", 0.5));

        Assert.Equal(100_000, outcome.Peaks.Count);
        Assert.StartsWith("A run keeps at most 100000 peaks", outcome.Message);
    }

    [Fact]
    public void Peaks_and_autocorrelations_of_chaos_are_those_of_dense_recording()
    {
        const int Count = 20_001, Lag = 370;
        var times = Enumerable.Range(0, Count).Select(at => 10 + (at / 1000.0)).ToArray();

        var outcome = Written.Run(
            Lorenz + "peaks top = z; measure echo = time_autocorrelation(z, 0.37)",
            ("end_time", 30),
            ("average_from", 10),
            ("record_times", List(times)));

        var z = outcome.States.Where(state => state.Variable == "z").Select(state => state.Values[0]).ToArray();
        var tops = Enumerable.Range(1, Count - 2).Where(at => z[at] > z[at - 1] && z[at] >= z[at + 1]).ToList();
        AssertClose(tops.Select(at => times[at]), outcome.Peaks.Select(peak => peak.Time), 1e-3);
        AssertClose(tops.Select(at => z[at]), outcome.Peaks.Select(peak => peak.Values[0]), 2e-3);
        Assert.Equal(MathNet.Numerics.Statistics.Correlation.Pearson(z[..^Lag], z[Lag..]), outcome.Measures["echo"], 2e-4);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(100.0)]
    public void The_autocorrelation_of_a_wave_is_the_cosine_of_the_lag(double? from)
    {
        (string, Value)[] window = from is null ? [] : [("average_from", from.Value), ("end_time", 20_000)];

        var outcome = Written.Run(
            "set lags: k; " + Circle + "measure echo[k] = time_autocorrelation(x, 3 * (k - 1))", [("lags", 5), .. window]);

        AssertClose(Enumerable.Range(0, 5).Select(k => Math.Cos(3 * k)), outcome.State("echo"), from is null ? 1e-5 : 1e-3);
    }

    [Fact]
    public void What_does_not_vary_has_no_autocorrelation()
    {
        var outcome = Written.Run("density N = 0.1; dN/dt = N * (1 - N); measure echo = time_autocorrelation(N, 1)");

        Assert.Equal(double.NaN, outcome.Measures["echo"]);
        Assert.StartsWith("No value for echo", outcome.Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-12)]
    public void The_exponent_of_the_Lorenz_attractor_is_the_published_one_in_any_unit(double unit)
    {
        var outcome = Written.Run(Lorenz + Exponent, ("unit", unit), ("end_time", 2000), ("average_from", 20));

        Assert.Equal(0.9056, outcome.Measures["exponent"], 0.02);
    }

    [Theory]
    [InlineData("density N = 0.1; dN/dt = N * (0.7 - N)", -0.7)]
    [InlineData(Circle + "c = 1", 0)]

    // A disturbance of the level shrinks at the rate N, whose mean is that of the growth rate.
    [InlineData("density N = 0.1; dN/dt = N * (0.3 + sin(t) - N)", -0.3)]
    [InlineData("density N = 0.1; dN/dt = N * (if(t < 1, 2, 0.5) - N)", -0.5)]
    [InlineData("density N = 0.1; density D = 1; dN/dt = N * (0.3 + sin(t) - N); dD/dt = D * (0.25 - N)", -0.3)]
    [InlineData(
        "density N = 0.1; variable e = 1; variable f = 1; dN/dt = N * (2 + e + sin(t) - N); de/dt = -0.4 * e; df/dt = 0", -0.4)]
    [InlineData("variable x = 1; variable v = 0; dx/dt = v; dv/dt = (t > 1) - 100 * x - 0.2 * v", -0.1)]
    [InlineData("density N = 0.1; dN/dt = N * (1 - N); every 1: N -> N / 2", -1 + 0.6931471805599453)]

    // The logistic map at r = 4, and a harvest that repeats whenever it is due.
    [InlineData("variable x = 0.3; dx/dt = 0; every 1: x -> 4 * x * (1 - x)", 0.6931471805599453)]
    [InlineData("density N = 0.5; dN/dt = N * (1 - N); when N > 0.8: N -> N / 2", 0)]
    public void The_exponent_is_that_of_algebra(string model, double expected)
    {
        var outcome = Written.Run($"{model}; {Exponent}", ("end_time", 2000));

        Assert.Equal(expected, outcome.Measures["exponent"], 0.005);
        Assert.DoesNotContain("lyapunov", outcome.Message);
    }

    [Theory]
    [InlineData(2.0, 1, -0.0710)]
    [InlineData(2.0, 1e9, -0.0710)]
    [InlineData(2.8, 1e-9, 0.14)]
    public void A_spring_that_hits_a_wall_has_the_exponent_of_its_saltation_matrix(double w, double unit, double expected)
    {
        // Once in each period of the drive, an impact multiplies areas by 0.8^2. The chaotic value is from SciPy.
        var outcome = Written.Run(
            $"variable x = {unit:R}; variable v = 0; dx/dt = v; dv/dt = {unit:R} * cos({w} * t) - x; "
                + $"when x < 0 and v < 0: v -> -0.8 * v; {Exponent}",
            ("end_time", 3000),
            ("average_from", 0));

        Assert.Equal(expected, outcome.Measures["exponent"], expected < 0 ? 0.002 : 0.02);
    }

    [Fact]
    public void A_model_without_any_rate_has_no_exponent() => Assert.Equal(
        double.NaN,
        Written.Run($"variable x = 0.1; every 1: x -> 4 * x * (1 - x); {Exponent}", ("end_time", 50)).Measures["exponent"]);

    [Theory]
    [InlineData("variable x = 0; dx/dt = sin(t) - if(x > 0, 2, 1) * x - 0.1 * (x > 0.2)")]
    [InlineData("variable x = 0; variable m = 0.3; dx/dt = m - x; every 1: m -> 4 * m * (1 - m)")]
    public void An_exponent_that_may_miss_something_says_so(string model) =>
        Assert.Contains("lyapunov() may be wrong", Written.Run($"{model}; {Exponent}", ("end_time", 50)).Message);
}

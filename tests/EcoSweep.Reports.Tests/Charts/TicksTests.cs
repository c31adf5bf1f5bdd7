using EcoSweep.Reports.Charts;

namespace EcoSweep.Reports.Tests.Charts;

public class TicksTests
{
    [Theory]
    [InlineData(0, 1, false, "0 0.2 0.4 0.6 0.8 1.0")]
    [InlineData(-0.52, 0.52, false, "−0.4 −0.2 0 0.2 0.4")]
    [InlineData(0, 3e-7, false, "0 1×10⁻⁷ 2×10⁻⁷ 3×10⁻⁷")]
    [InlineData(0.008, 12, true, "0.01 0.1 1 10")]
    [InlineData(0.15, 3, true, "0.2 0.5 1 2")]
    [InlineData(1e-3, 1e14, true, "10⁻³ 10⁰ 10³ 10⁶ 10⁹ 10¹²")]
    public void Ticks_are_round_numbers(double low, double high, bool isLog, string labels) =>
        Assert.Equal(labels,
            string.Join(' ', Ticks.For(new Scale(new Axis("") { IsLog = isLog }, low, high), 6).Select(tick => tick.Label)));

    [Fact]
    public void A_count_gets_no_fractions() =>
        Assert.Equal(
            ["2", "3"], Ticks.For(Scale.Fit(new Axis("") { IsWhole = true }, [2, 3], 0.04), 6).Select(tick => tick.Label));

    [Fact]
    public void Any_values_at_all_get_at_least_two_distinct_ticks_inside_the_axis()
    {
        var random = new Random(1);
        double[] odd =
            [0, 1, 1 + 1e-15, double.Epsilon, 1e-300, double.MaxValue, double.MinValue, double.NaN, double.PositiveInfinity];
        double Draw() =>
            random.Next(3) == 0 ? odd[random.Next(odd.Length)] : (random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-20, 20));
        for (var trial = 0; trial < 3000; trial++)
        {
            double[] values = [Draw(), Draw()];
            var scale = Scale.Fit(new Axis("") { IsLog = trial % 2 == 0 }, values, 0.04);
            var ticks = Ticks.For(scale, random.Next(2, 9));

            Assert.True(ticks.Count is >= 2 and <= 12, $"{ticks.Count} ticks for {values[0]} and {values[1]} on {scale}");
            Assert.Distinct(ticks.Select(tick => tick.Label));
            Assert.All(ticks, tick => Assert.InRange(scale.Share(tick.Value), -1e-6, 1 + 1e-6));
        }
    }
}

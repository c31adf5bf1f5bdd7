using EcoSweep.Numerics.Sampling;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Numerics.Tests.Sampling;

public class BrownianPathTests
{
    [Theory]
    [InlineData(0.01, 10)]
    [InlineData(3e-9, 1e6)]
    [InlineData(7e10, 1e6)]
    public void Shorter_steps_and_other_companions_leave_the_path_as_it_is(double length, double count)
    {
        BrownianPath coarse = new([5], length, count), fine = new([9, 5, 2], length / 8, 3000);

        foreach (var step in new long[] { 0, 1, 777, 5, 100_001 })
        {
            var parts = Enumerable.Range(0, 8).Select(part => fine.Over((8 * step) + part)[1]).ToArray();
            Assert.Equal(coarse.Over(step)[0], parts.Sum(), 1e-13 * Math.Sqrt(length));
            Assert.Equal(coarse.Within(step, 0.375, 0), parts[..3].Sum(), 1e-13 * Math.Sqrt(length));
        }
    }

    [Fact]
    public void Changes_are_independent_with_the_variance_of_their_length()
    {
        const int Steps = 200_000;
        var path = new BrownianPath([1, 2], 0.25, Steps);

        var changes = Enumerable.Range(0, Steps).Select(step => path.Over(step).ToArray()).ToArray();

        double[] first = [.. changes.Select(each => each[0])], second = [.. changes.Select(each => each[1])];
        var error = 4 / Math.Sqrt(Steps);
        Assert.Equal(0.25, first.Variance(), 0.25 * Math.Sqrt(2) * error);
        Assert.Equal(0, Correlation.Pearson(first, second), error);
        Assert.All([1, 2, 3, 512], lag => Assert.Equal(0, Correlation.Pearson(first[lag..], first[..^lag]), error));
    }
}

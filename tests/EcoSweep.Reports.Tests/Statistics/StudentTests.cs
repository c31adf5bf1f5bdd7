using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Tests.Statistics;

public class StudentTests
{
    /// <summary>The values are from mpmath.</summary>
    [Theory]
    [InlineData(1, 12.706204736174705, 1e-13)]
    [InlineData(2, 4.302652729749464, 1e-13)]
    [InlineData(3, 3.1824463052837095, 1e-13)]
    [InlineData(10, 2.228138851986275, 1e-13)]
    [InlineData(39, 2.0226909200367613, 1e-13)]
    [InlineData(1000, 1.9623390808264085, 1e-12)]
    [InlineData(100_001, 1.9599877072973793, 1e-10)]
    public void The_reach_of_the_interval_is_accurate(int degreesOfFreedom, double expected, double tolerance) =>
        Assert.Equal(1, Student.Reach95(degreesOfFreedom) / expected, tolerance);
}

using CsCheck;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Distributions;

namespace EcoSweep.Numerics.Tests.Functions;

public class StandardNormalTests
{
    /// <summary>The values are from mpmath.</summary>
    [Theory]
    [InlineData(1, 0.8413447460685429)]
    [InlineData(-5, 2.866515718791939e-07)]
    [InlineData(-14.5, 6.057494764415221e-48)]
    [InlineData(-15.5, 1.7344607917938702e-54)]
    [InlineData(-30, 4.906713927148187e-198)]
    public void Chances_and_quantiles_are_accurate_far_into_the_tail(double z, double chance)
    {
        Assert.Equal(1, StandardNormal.Below(z) / chance, 1e-13);
        Assert.Equal(1, StandardNormal.Quantile(chance) / z, 1e-15);
    }

    [Fact]
    public void Quantiles_agree_with_MathNet() =>
        Gen.Double[1e-6, 1 - 1e-6]
            .Holds(5000, chance => Math.Abs(StandardNormal.Quantile(chance) - Normal.InvCDF(0, 1, chance)) < 1e-9);

    [Fact]
    public void Quantiles_in_vectors_are_those_of_single_numbers()
    {
        double[] chances = [1e-40, 1e-16, 1e-5, .. Enumerable.Range(1, 99).Select(percent => percent / 100.0), 1 - 1e-16];
        using var workspace = new Workspace();
        var block = workspace.Copy(chances);

        StandardNormal.Quantiles(block, chances.Length);

        Assert.All(chances, (chance, at) => Assert.Equal(StandardNormal.Quantile(chance), block[at], 1e-13));
    }

    [Fact]
    public void The_ends_are_infinite()
    {
        Assert.Equal((0, 1), (StandardNormal.Below(double.NegativeInfinity), StandardNormal.Below(double.PositiveInfinity)));
        Assert.Equal(double.NegativeInfinity, StandardNormal.Quantile(0));
        Assert.Equal(double.PositiveInfinity, StandardNormal.Quantile(1));
    }
}

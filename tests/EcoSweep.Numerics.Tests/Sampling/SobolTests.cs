using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Numerics.Tests.Sampling;

public class SobolTests
{
    /// <summary>SciPy lists the points in the order of Gray's code. Its coordinates are given in 16,384ths.</summary>
    [Theory]
    [InlineData(0, 5, 14336)]
    [InlineData(1, 5, 14336)]
    [InlineData(2, 1000, 8496)]
    [InlineData(7, 16383, 8005)]
    [InlineData(36, 12345, 43)]
    [InlineData(99, 9999, 7783)]
    public void Points_are_those_of_SciPy(int dimension, int place, int expected) =>
        Assert.Equal((uint)expected << 18, new Sobol(dimension).Digits(place ^ (place >> 1)));

    [Fact]
    public void Each_scrambled_coordinate_has_one_point_in_every_interval()
    {
        foreach (var sequence in Enumerable.Range(0, Sobol.MostDimensions).Select(dimension => new Sobol(dimension)))
        {
            var intervals = Enumerable.Range(0, 512).Select(point => (int)(512 * sequence.Scrambled(point, key: 7)));
            Assert.Equal(Enumerable.Range(0, 512), intervals.Order());
        }
    }

    [Fact]
    public void Two_scrambled_coordinates_have_one_point_in_every_square()
    {
        Sobol across = new(0), down = new(1);

        var squares = Enumerable.Range(0, 256)
            .Select(point => ((int)(16 * across.Scrambled(point, key: 1)), (int)(16 * down.Scrambled(point, key: 2))));

        Assert.Equal(256, squares.Distinct().Count());
    }

    [Fact]
    public void Over_keys_a_point_is_uniform()
    {
        var sequence = new Sobol(3);

        var tenths = Enumerable.Range(0, 10_000).CountBy(key => (int)(10 * sequence.Scrambled(0, (ulong)key))).ToList();

        Assert.Equal(10, tenths.Count);
        Assert.All(tenths, tenth => Assert.InRange(tenth.Value, 880, 1120));
    }
}

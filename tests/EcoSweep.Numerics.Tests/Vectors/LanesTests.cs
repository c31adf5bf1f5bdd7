using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Tests.Vectors;

public class LanesTests
{
    private static readonly double[] Edges =
        [double.NaN, double.NegativeInfinity, -1, -0.0, 0, 1e-320, 2, double.PositiveInfinity];

    /// <summary>Processors differ in what their own instructions make of zeros and NaN.</summary>
    [Fact]
    public void A_bound_replaces_a_value_only_where_that_compares_as_beyond_it()
    {
        foreach (var (x, bound) in Edges.SelectMany(_ => Edges, (x, bound) => (x, bound)))
        {
            double[] expected = [x < bound ? bound : x, bound < x ? bound : x, x < 0 ? 0 : x, x > 0 ? 0 : x];

            Assert.Equal(BitsOf(expected), BitsOf(Bounded(x, bound)));
        }
    }

    private static long[] BitsOf(double[] values) => Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);

    /// <summary>The compiler treats a constant bound in a way of its own.</summary>
    [MethodImpl(Hot)]
    private static double[] Bounded(double x, double bound) =>
    [
        AtLeast(All(x), All(bound))[0],
        AtMost(All(x), All(bound))[0],
        AtLeast(All(x), Vec.Zero)[0],
        AtMost(All(x), Vec.Zero)[0],
    ];
}

using EcoSweep.Numerics.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Numerics.Tests.Linear;

public class QuickInstabilityTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e-13)]
    [InlineData(1e-3)]
    public void No_matrix_is_called_unstable_that_lies_on_the_boundary_or_within_it(double margin)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 3000; trial++)
        {
            var size = 1 + (trial % 3 == 0 ? random.Next(32) : random.Next(6));
            var drawn =
                Matrix<double>.Build.Dense(size, size, (_, _) => Math.Pow(random.NextDouble() - 0.4, 1 + (2 * (trial % 4))));
            var shifted = drawn - ((Leading(drawn) + margin) * Matrix<double>.Build.DenseIdentity(size));

            Assert.False(QuickInstability.IsProven(shifted.ToColumnMajorArray(), size));
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 1)]
    [InlineData(8, 0.8)]
    public void It_finds_all_that_are_unstable_up_to_four_rows_and_most_a_little_beyond(int size, double leastShare)
    {
        var random = new Random(2);
        var unstable = Enumerable.Range(0, 500)
            .Select(_ => Matrix<double>.Build.Dense(size, size, (_, _) => random.NextDouble() - 0.7))
            .Where(matrix => Leading(matrix) > 1e-3).ToList();

        var found = unstable.Count(matrix => QuickInstability.IsProven(matrix.ToColumnMajorArray(), size));

        Assert.InRange((double)found / unstable.Count, leastShare, 1);
    }

    private static double Leading(Matrix<double> matrix) => matrix.Evd().EigenValues.Max(value => value.Real);
}

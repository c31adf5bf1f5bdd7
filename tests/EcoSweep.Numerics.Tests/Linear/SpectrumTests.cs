using System.Numerics;
using EcoSweep.Numerics.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Numerics.Tests.Linear;

public class SpectrumTests
{
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.2)]
    public void Random_matrices_have_the_eigenvalues_that_MathNet_finds(double shareFilled)
    {
        var random = new Random(2);
        for (var size = 1; size <= 70; size++)
        {
            var matrix = Matrix<double>.Build.Dense(
                size, size, (row, column) => row == column || random.NextDouble() < shareFilled ? random.NextDouble() - 0.5 : 0);

            AssertValues([.. matrix.Evd().EigenValues], matrix, 1e-9);
        }
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.05)]
    public void So_have_symmetric_ones(double shareFilled)
    {
        var random = new Random(3);
        for (var size = 1; size <= 70; size++)
        {
            var half = Matrix<double>.Build.Dense(
                size, size, (_, _) => random.NextDouble() < shareFilled ? random.Next(-3, 4) : 0);
            var matrix = half + half.Transpose();

            var found = new Spectrum(matrix.ToColumnMajorArray(), size, mayBeSymmetric: true).Values;

            Assert.Equal(
                matrix.Evd().EigenValues.OrderBy(value => value.Real),
                found.OrderBy(value => value.Real),
                (one, other) => (one - other).Magnitude < 1e-11);
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(17)]
    [InlineData(61)]
    public void A_rotation_of_the_axes_has_the_roots_of_unity(int size) =>
        AssertValues(
            [.. Enumerable.Range(0, size).Select(k => Complex.FromPolarCoordinates(1, Math.Tau * k / size))],
            Matrix<double>.Build.Dense(size, size, (row, column) => row == (column + 1) % size ? 1 : 0),
            1e-13);

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    public void A_constant_matrix_has_one_eigenvalue_and_zeros(double entry) =>
        AssertValues([30 * entry, .. new Complex[29]], Matrix<double>.Build.Dense(30, 30, entry), 1e-13);

    [Fact]
    public void Badly_scaled_unknowns_lose_no_accuracy()
    {
        var matrix = Matrix<double>.Build.Random(12, 12, seed: 1);
        var scaled = matrix.MapIndexed((row, column, entry) => entry * Math.Pow(30, row - column));

        AssertValues([.. matrix.Evd().EigenValues], scaled, 1e-11);
    }

    [Fact]
    public void A_matrix_that_is_not_finite_has_no_spectrum() => Assert.False(new Spectrum([1, double.NaN, 0, 1], 2).IsKnown);

    [Fact]
    public void The_leading_direction_belongs_to_the_largest_real_part()
    {
        var spectrum = new Spectrum([-5, 0, 7, 2], 2);

        var direction = spectrum.FindLeadingDirection();

        Assert.Equal((new Complex(2, 0), 5), (spectrum.Leading, spectrum.Radius));
        Assert.Equal(direction[0], direction[1], 1e-14);
    }

    private static void AssertValues(Complex[] expected, Matrix<double> matrix, double tolerance)
    {
        var unmatched = new Spectrum(matrix.ToColumnMajorArray(), matrix.RowCount).Values.ToList();
        foreach (var value in expected)
        {
            var nearest = unmatched.MinBy(found => (found - value).Magnitude);
            Assert.InRange((nearest - value).Magnitude, 0, tolerance);
            unmatched.Remove(nearest);
        }

        Assert.Empty(unmatched);
    }
}

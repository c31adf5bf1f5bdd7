using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Numerics.Tests.Linear;

public class DenseLuTests
{
    [Fact]
    public void Solutions_and_signs_agree_with_MathNet_as_the_system_shrinks()
    {
        using var workspace = new Workspace();
        var factors = new DenseLu(workspace, 70);
        for (var size = 70; size > 0; size--)
        {
            var (matrix, right) = (
                Matrix<double>.Build.Random(size, size, seed: size),
                Vector<double>.Build.Random(size, seed: size + 100));
            var shifted = (0.3 * Matrix<double>.Build.DenseIdentity(size)) - matrix;
            var solution = workspace.Copy(right.ToArray());

            var sign = factors.Factor(Store(workspace, matrix), size, shift: 0.3);
            factors.Solve(solution);

            Assert.Equal(Math.Sign(shifted.Determinant()), sign);
            var expected = shifted.Solve(right);
            Assert.InRange(
                (expected - Vector<double>.Build.DenseOfArray(solution.First(size).ToArray())).L2Norm(),
                0,
                1e-9 * expected.L2Norm());
        }
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(double.NaN)]
    public void A_singular_or_undefined_matrix_is_reported(double entry)
    {
        using var workspace = new Workspace();

        Assert.Equal(0, new DenseLu(workspace, 3).Factor(Store(workspace, Matrix<double>.Build.Dense(3, 3, entry)), 3, shift: 0));
    }

    [Fact]
    public void A_pivot_of_zero_gives_way_to_the_largest_entry_and_not_the_first()
    {
        using var workspace = new Workspace();
        var matrix = Matrix<double>.Build.DenseOfArray(new[,] { { 0, 1, 2 }, { 1e-20, 1, 1 }, { 1, 1, 3 } });
        var x = workspace.Copy((matrix * Vector<double>.Build.Dense([-1, -2, -3])).ToArray());

        Assert.True(new DenseLu(workspace, 3).TrySolve(Store(workspace, matrix), 3, shift: 0, x));

        Assert.Equal([1, 2, 3], x.First(3).ToArray(), (a, b) => Math.Abs(a - b) < 1e-14);
    }

    private static Columns Store(Workspace workspace, Matrix<double> matrix)
    {
        var stored = workspace.Matrix(matrix.RowCount, matrix.ColumnCount);
        foreach (var (row, column, value) in matrix.EnumerateIndexed())
        {
            stored[column][row] = value;
        }

        return stored;
    }
}

using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Sparse;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Numerics.Tests.Sparse;

public sealed class SparseSolverTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 25)];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_solves_for_any_of_its_nodes_and_has_the_sign_of_the_determinant(int seed)
    {
        var (sparse, dense) = DrawBoth(seed);
        var shifted = (0.4 * Matrix<double>.Build.DenseIdentity(sparse.Size)) - dense;
        var solution = Vector<double>.Build.Random(sparse.Size, seed);
        var found = _workspace.Copy((shifted * solution).ToArray());

        var sign = sparse.Factor(shift: 0.4);
        sparse.Solve(found);

        Assert.Equal(shifted.Evd().EigenValues.Count(value => value is { Imaginary: 0, Real: < 0 }) % 2 == 0 ? 1 : -1, sign);
        Assert.All(Enumerable.Range(0, sparse.Size), i => Assert.Equal(solution[i], found[i], 1e-7));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Its_entries_are_those_of_the_dense_matrix_after_scaling(int seed)
    {
        var (sparse, dense) = DrawBoth(seed);
        var (ofRows, ofColumns) = (Vector<double>.Build.Random(sparse.Size, 1), Vector<double>.Build.Random(sparse.Size, 2));
        var column = _workspace.Block(sparse.Size);

        sparse.Scale(_workspace.Copy(ofRows.ToArray()), _workspace.Copy(ofColumns.ToArray()));
        sparse.AddToDiagonal(0, 3);

        dense.MapIndexedInplace((i, j, value) => (value * ofRows[i] * ofColumns[j]) + (i + j == 0 ? 3 : 0), Zeros.Include);
        for (var j = 0; j < sparse.Size; j++)
        {
            sparse.CopyColumn(j, column);
            Assert.All(Enumerable.Range(0, sparse.Size), i => Assert.Equal(dense[i, j], column[i], 1e-10));
            Assert.All(Enumerable.Range(0, sparse.Size), i => Assert.Equal(dense[i, j], sparse[i, j], 1e-10));
        }
    }

    [Fact]
    public void Large_entries_and_dependants_are_found_through_a_sum()
    {
        // Node 4 is the sum 2 x₀ + 0.001 x₁. It acts on node 2, and that on node 3.
        var matrix = new Landscape(5, 1, [(4, 0, 2), (4, 1, 0.001), (2, 4, 5), (3, 2, 0.5), (1, 3, 0)]).Sparse(_workspace);
        bool[] isMarked = [true, false, false, false];
        var sizes = _workspace.Block(4);

        matrix.MarkDependants(isMarked);
        matrix.WriteRowSizes(sizes);

        Assert.Equal([true, false, true, true], isMarked);
        Assert.Equal([0, 0, 5 * 2.001, 0.5], sizes.First(4).ToArray());
        Assert.Equal(
            [new MatrixEntry(2, 0, 10), new MatrixEntry(3, 2, 0.5)],
            matrix.EntriesAtLeast([0, 1, 2, 3], _workspace.Copy([0.1, 0.1, 0.1, 0.1])));
    }

    [Fact]
    public void Each_unknown_is_accurate_in_its_own_unit()
    {
        var landscape = Landscape.Draw(seed: 2, mostPatches: 50);
        var (matrix, dense) = (landscape.Sparse(_workspace), landscape.Dense());
        double[] units = [.. Enumerable.Range(0, matrix.Size).Select(i => Math.Pow(10, (i * 37 % 120) - 60))];
        var solution = Vector<double>.Build.Random(matrix.Size, seed: 2);
        var found = _workspace.Copy([.. ((9 * solution) - (dense * solution)).Zip(units, (value, unit) => value * unit)]);

        matrix.Scale(_workspace.Copy(units), _workspace.Copy([.. units.Select(unit => 1 / unit)]));
        matrix.Factor(shift: 9);
        matrix.Solve(found);

        Assert.All(Enumerable.Range(0, matrix.Size), i => Assert.Equal(solution[i], found[i] / units[i], 1e-10));
    }

    [Fact]
    public void A_singular_matrix_has_no_sign() =>
        Assert.Equal(0, new Landscape(2, 0, [(0, 0, 1), (0, 1, 2), (1, 0, 2), (1, 1, 4)]).Sparse(_workspace).Factor(shift: 0));

    [Theory]
    [InlineData("chain", 0, 20)]
    [InlineData("ring", 0, 32)]
    [InlineData("chain", 2, 32)]
    [InlineData("tree", 0, 32)]
    [InlineData("grid", 0, 130)]
    public void The_factors_of_two_species_in_many_patches_have_few_entries_for_each_unknown(string shape, int sums, int most)
    {
        var landscape = Landscape.Of(shape, 4096, Matrix<double>.Build.Dense(2, 2, 1), [1, 1], new(1), sums: sums);

        Assert.InRange(landscape.Pattern.Elimination!.Entries / 8192.0, 8, most);
    }

    private (SparseSolver, Matrix<double>) DrawBoth(int seed)
    {
        var (landscape, random) = (Landscape.Draw(seed, mostPatches: 30), new Random(seed));
        int[] kept =
            [.. Enumerable.Range(0, landscape.Nodes - landscape.Sums).Where(i => i * (seed % 2) == 0 || random.Next(4) > 0)];
        return (landscape.Sparse(_workspace, kept), landscape.Dense(kept));
    }
}

using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Numerics.Tests.Linear;

public class DenseSolverTests
{
    [Fact]
    public void Each_unknown_is_accurate_in_its_own_unit()
    {
        double[] units = [1e-200, 1, 1e-30, 1e80, 1e-120, 3];
        var matrix = Matrix<double>.Build.Random(units.Length, units.Length, seed: 1);
        var solution = Vector<double>.Build.Random(units.Length, seed: 2);
        using var workspace = new Workspace();
        var solver = new DenseSolver(workspace, units.Length);
        var entries = solver.Resize(units.Length);
        foreach (var (row, column, value) in matrix.EnumerateIndexed())
        {
            entries[column][row] = value * units[row] / units[column];
        }

        var found = workspace.Copy([.. ((0.3 * solution) - (matrix * solution)).Zip(units, (value, unit) => value * unit)]);
        var copied = workspace.Block(units.Length);

        solver.UseUnits(workspace.Copy(units));
        solver.Factor(shift: 0.3);
        solver.Solve(found);
        solver.CopyColumn(2, copied);

        Assert.All(Enumerable.Range(0, units.Length), i => Assert.Equal(solution[i], found[i] / units[i], 1e-12));
        Assert.All(Enumerable.Range(0, units.Length), i => Assert.Equal(matrix[i, 2], copied[i] * units[2] / units[i], 1e-15));
    }
}

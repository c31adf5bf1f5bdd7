using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Support;

internal static class Jacobians
{
    /// <summary>The analytic Jacobian at a state, by columns.</summary>
    public static double[][] Columns(Workspace workspace, OdeSystem system, Block state)
    {
        var column = workspace.Block(system.Dimension);
        var jacobian = system.Linearise(state, column);
        return [.. Enumerable.Range(0, system.Dimension).Select(unknown =>
        {
            jacobian.CopyColumn(unknown, column);
            return column.First(system.Dimension).ToArray();
        })];
    }

    /// <summary>Compares each analytic column with a central difference of the rates.</summary>
    public static void AssertMatchesDifferences(Workspace workspace, OdeSystem system, Block state, Func<int, bool> isUsed = null)
    {
        Block rates = workspace.Block(system.Dimension), plain = workspace.Block(system.Dimension);
        system.Linearise(state, rates);
        system.Rates(state, plain);
        var expected = rates.First(system.Dimension).ToArray();
        AssertClose(expected, plain.First(system.Dimension).ToArray(), 1e-13 * expected.Max(Math.Abs));

        var slopes = Slopes(workspace, system, state).ToList();
        var largest = slopes.ToLookup(slope => slope.Row, slope => Math.Abs(slope.Analytic));
        foreach (var slope in slopes.Where(slope => isUsed?.Invoke(slope.Column) != false))
        {
            // Rows differ in size by orders of magnitude, so each is judged against its own.
            var rowSize = largest[slope.Row].Max() + Math.Abs(slope.Rate);
            Assert.True(Math.Abs(((slope.Left + slope.Right) / 2) - slope.Analytic) <= 1e-6 * rowSize, $"{slope}");
        }
    }

    /// <summary>Each entry of the Jacobian, with the differences on its two sides.</summary>
    public static IEnumerable<(int Row, int Column, double Rate, double Analytic, double Left, double Right)> Slopes(
        Workspace workspace, OdeSystem system, Block state)
    {
        const double Step = 1e-6;
        var size = system.Dimension;
        var analytic = Columns(workspace, system, state);
        Block rates = workspace.Block(size), above = workspace.Block(size), below = workspace.Block(size);
        system.Rates(state, rates);
        for (var column = 0; column < size; column++)
        {
            var original = state[column];
            state[column] = original + Step;
            system.Rates(state, above);
            state[column] = original - Step;
            system.Rates(state, below);
            state[column] = original;
            for (var row = 0; row < size; row++)
            {
                var (left, right) = ((rates[row] - below[row]) / Step, (above[row] - rates[row]) / Step);
                yield return (row, column, rates[row], analytic[column][row], left, right);
            }
        }
    }
}

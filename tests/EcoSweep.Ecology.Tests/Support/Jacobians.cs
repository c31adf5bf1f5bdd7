using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Support;

internal static class Jacobians
{
    /// <summary>Compares each analytic column with a central difference of the rates.</summary>
    public static void AssertMatchesDifferences(
        Workspace workspace,
        StiffSystem system,
        Block state,
        Func<int, double[]> column,
        Func<int, bool> isUsed = null)
    {
        const double Step = 1e-6;
        var size = system.Dimension;
        Block above = workspace.Block(size),
            below = workspace.Block(size),
            rates = workspace.Block(size);
        system.Linearise(state, rates);
        var analytic = Enumerable.Range(0, size).Select(column).ToArray();
        system.Rates(state, above);
        var scale = rates.First(size).ToArray().Max(Math.Abs);
        Scenarios.AssertClose(rates.First(size).ToArray(), above.First(size).ToArray(), 1e-13 * scale);
        foreach (var j in Enumerable.Range(0, size).Where(isUsed ?? (_ => true)))
        {
            var original = state[j];
            state[j] = original + Step;
            system.Rates(state, above);
            state[j] = original - Step;
            system.Rates(state, below);
            state[j] = original;
            for (var i = 0; i < size; i++)
            {
                // Rows differ in size by orders of magnitude, so each is judged against its own.
                var rowSize = analytic.Max(entries => Math.Abs(entries[i])) + Math.Abs(rates[i]);
                var difference = (above[i] - below[i]) / (2 * Step);
                Assert.True(
                    Math.Abs(difference - analytic[j][i]) <= 1e-6 * rowSize,
                    $"J[{i}, {j}] is {analytic[j][i]}, but differences give {difference}");
            }
        }
    }
}

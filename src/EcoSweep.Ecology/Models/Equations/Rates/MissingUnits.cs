using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Finds a size for a variable that has only ever been 0, so that it can be moved off an unstable point by a little of that. It
/// is the largest size at which the rates still follow their slopes.
/// </summary>
internal static class MissingUnits
{
    private const double LargestSize = 1e40, SmallestSize = 1e-40;

    /// <returns>1 if the rates are linear in it at any size, and so give it none.</returns>
    public static double SizeOf(Dynamics dynamics, Block state, int unknown)
    {
        using var workspace = new Workspace();
        var size = dynamics.Dimension;
        Block rates = workspace.Block(size), slopes = workspace.Block(size), moved = workspace.Block(size);
        dynamics.Linearise(state, rates).CopyColumn(unknown, slopes);
        var row = slopes[unknown] != 0 ? unknown : Enumerable.Range(0, size).MaxBy(other => Math.Abs(slopes[other]));
        var trial = workspace.Copy(state.First(size));
        for (trial[unknown] = LargestSize; trial[unknown] > SmallestSize; trial[unknown] /= 10)
        {
            dynamics.Rates(trial, moved);
            if (Bend(row) <= 0.1 * Math.Abs(slopes[row] * trial[unknown]) && Enumerable.Range(0, size).All(IsUnmoved))
            {
                return trial[unknown] == LargestSize ? 1 : trial[unknown];
            }
        }

        return 1;

        double Bend(int at) => Math.Abs(moved[at] - rates[at] - (slopes[at] * trial[unknown]));

        // The rate of a level is per unit of time, as the variable's own slope is.
        bool IsUnmoved(int at) => row != unknown || !dynamics.Unknowns.IsLevel(at) || Bend(at) <= Math.Abs(slopes[row]);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>The eigenvalues of a Hessenberg matrix, by Francis's QR iteration with two shifts at a time.</summary>
/// <remarks>No eigenvectors are kept, so each sweep touches only the block that has not yet split off.</remarks>
internal static class FrancisQr
{
    private const double Rounding = 2.220446049250313e-16;
    private const int SweepsBetweenOddShifts = 10;

    /// <summary>After this many sweeps without a split, entries are judged against the whole matrix.</summary>
    private const int PatientSweeps = 30;

    private const int MostSweeps = 100;

    /// <param name="matrix">It is used up.</param>
    /// <param name="values">One for each of its rows.</param>
    /// <param name="product">Room for a group of rows and columns.</param>
    /// <returns>False if the iteration does not converge.</returns>
    [MethodImpl(Hot)]
    public static bool TryFind(Columns matrix, Span<Complex> values, Columns product)
    {
        var largestEntry = LargestEntry(matrix, values.Length);
        var last = values.Length - 1;
        var sweeps = 0;
        while (last >= 0)
        {
            var first = StartOfBlock(matrix, last, largestEntry * (sweeps < PatientSweeps ? Rounding : 1));
            if (first >= last - 1)
            {
                SolveSmallBlock(matrix, first, values[first..(last + 1)]);
                last = first - 1;
                sweeps = 0;
            }
            else if (++sweeps > MostSweeps)
            {
                return false;
            }
            else
            {
                Sweep(matrix, first, last, isStuck: sweeps % SweepsBetweenOddShifts == 0, product);
            }
        }

        return true;
    }

    [MethodImpl(Inline)]
    private static double LargestEntry(Columns matrix, int size)
    {
        var largest = 0.0;
        for (var column = 0; column < size; column++)
        {
            for (var row = 0; row < size; row++)
            {
                largest = AtLeast(largest, Math.Abs(matrix[column][row]));
            }
        }

        return largest;
    }

    /// <summary>The last row up to the given one whose subdiagonal entry is lost in rounding.</summary>
    [MethodImpl(Inline)]
    private static int StartOfBlock(Columns matrix, int last, double leastScale)
    {
        for (var row = last; row > 0; row--)
        {
            var scale = AtLeast(Math.Abs(matrix[row - 1][row - 1]) + Math.Abs(matrix[row][row]), leastScale);
            if (Math.Abs(matrix[row - 1][row]) <= Rounding * scale)
            {
                matrix[row - 1][row] = 0;
                return row;
            }
        }

        return 0;
    }

    private static void SolveSmallBlock(Columns matrix, int first, Span<Complex> values)
    {
        var upper = matrix[first][first];
        if (values.Length == 1)
        {
            values[0] = upper;
            return;
        }

        var lower = matrix[first + 1][first + 1];
        var coupling = matrix[first][first + 1] * matrix[first + 1][first];
        var halfDifference = (upper - lower) / 2;
        var discriminant = (halfDifference * halfDifference) + coupling;
        var root = Math.Sqrt(Math.Abs(discriminant));
        if (discriminant < 0)
        {
            values[0] = new(lower + halfDifference, root);
            values[1] = new(lower + halfDifference, -root);
            return;
        }

        // Written so that nothing cancels.
        var away = halfDifference + Math.CopySign(root, halfDifference);
        values[0] = away == 0 ? upper : upper + (coupling / away);
        values[1] = away == 0 ? lower : lower - (coupling / away);
    }

    /// <summary>Makes the bulge of a double shift at the top of a block, and chases it out at the bottom.</summary>
    [MethodImpl(Hot)]
    private static void Sweep(Columns matrix, int first, int last, bool isStuck, Columns product)
    {
        // The shifts are the eigenvalues of the last 2 × 2 block, or others nearby that break a symmetry.
        var upper = matrix[last - 1][last - 1];
        var lower = matrix[last][last];
        var coupling = matrix[last - 1][last] * matrix[last][last - 1];
        if (isStuck)
        {
            var size = Math.Abs(matrix[last - 1][last]) + Math.Abs(matrix[last - 2][last - 1]);
            upper = lower += 0.75 * size;
            coupling = -0.4375 * size * size;
        }

        var corner = matrix[first][first];
        var x = ((((corner - upper) * (corner - lower)) - coupling) / matrix[first][first + 1]) + matrix[first + 1][first];
        var y = (corner - upper) + (matrix[first + 1][first + 1] - lower);
        Bulge.Chase(matrix, first, last, (x, y, matrix[first + 1][first + 2]), product);
    }
}

using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>Similarity transformations that leave a matrix with nothing below its first subdiagonal.</summary>
internal static class Hessenberg
{
    /// <summary>Balances a finite matrix, and then eliminates with pivoting. Its eigenvalues stay.</summary>
    [MethodImpl(Hot)]
    public static void Reduce(Columns matrix, int size, Block multipliers)
    {
        Balance(matrix, size);
        for (var k = 0; k < size - 2; k++)
        {
            Pivot(matrix, size, k);
            var pivot = matrix[k][k + 1];
            if (pivot == 0)
            {
                continue;
            }

            multipliers.First(matrix.Stride).Clear();
            for (var row = k + 2; row < size; row++)
            {
                multipliers[row] = matrix[k][row] / pivot;
                matrix[k][row] = 0;
            }

            // Both sides in one pass, since a large matrix does not stay in the cache.
            var below = (k + 2) & -Group;
            for (var column = k + 1; column < size; column++)
            {
                matrix[column].From(below).Add(-matrix[column][k + 1], multipliers.From(below), matrix.Stride - below);
                matrix[k + 1].Add(multipliers[column], matrix[column], matrix.Stride);
            }
        }
    }

    /// <summary>
    /// Scales by powers of 2 until each row is about as large as its column. Slow evolution's eigenvalues would otherwise be
    /// lost in the rounding of fast ecology's.
    /// </summary>
    [MethodImpl(Hot)]
    private static void Balance(Columns matrix, int size)
    {
        const int MostSweeps = 8;
        var isBalanced = false;
        for (var sweep = 0; sweep < MostSweeps && !isBalanced; sweep++)
        {
            isBalanced = true;
            for (var i = 0; i < size; i++)
            {
                // The diagonal does not count.
                (var diagonal, matrix[i][i]) = (matrix[i][i], 0);
                var (inColumn, inRow, column, entry) = (0.0, 0.0, matrix[i], matrix[0].From(i));
                for (nint j = 0; j < size; j++, entry = matrix.Next(entry))
                {
                    inColumn += Math.Abs(column[j]);
                    inRow += Math.Abs(entry[0]);
                }

                matrix[i][i] = diagonal;
                var exponent = inColumn > 0 && inRow > 0 ? (Math.ILogB(inRow) - Math.ILogB(inColumn)) / 2 : 0;
                if (exponent != 0)
                {
                    Scale(matrix, size, i, Math.ScaleB(1, Math.Clamp(exponent, -200, 200)));
                    isBalanced = false;
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private static void Scale(Columns matrix, int size, int index, double factor)
    {
        var inverse = 1 / factor;
        for (var j = 0; j < size; j++)
        {
            matrix[index][j] *= factor;
            matrix[j][index] *= inverse;
        }
    }

    /// <summary>Brings the largest entry below the diagonal of column k onto the subdiagonal.</summary>
    [MethodImpl(Hot)]
    private static void Pivot(Columns matrix, int size, int k)
    {
        var largest = k + 1;
        for (var row = k + 2; row < size; row++)
        {
            largest = Math.Abs(matrix[k][row]) > Math.Abs(matrix[k][largest]) ? row : largest;
        }

        for (var column = k; column < size; column++)
        {
            matrix[column].Swap(k + 1, largest);
        }

        for (var row = 0; row < size; row += Width)
        {
            (matrix[k + 1].At(row), matrix[largest].At(row)) = (matrix[largest].At(row), matrix[k + 1].At(row));
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>
/// The eigenvalues of a symmetric matrix. Householder's reflections make it tridiagonal, after which a sweep of the QR iteration
/// is linear in its size.
/// </summary>
internal static class SymmetricQr
{
    private const double Rounding = 2.220446049250313e-16;

    /// <summary>The square of a smaller entry would underflow.</summary>
    private const double Negligible = 1e-150;

    private const int MostSweeps = 60;

    /// <summary>Whether each entry equals its mirror image but for rounding.</summary>
    public static bool Suits(Columns matrix, int size)
    {
        for (var column = 1; column < size; column++)
        {
            for (var row = 0; row < column; row++)
            {
                if (Math.Abs(matrix[column][row] - matrix[row][column]) > 4 * Rounding * Math.Abs(matrix[column][row]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The largest entry should be near 1, and the padding 0.</summary>
    /// <returns>False if the iteration does not converge. The matrix is used up.</returns>
    public static bool TryFind(Workspace workspace, Columns matrix, Span<Complex> values)
    {
        var size = values.Length;
        Block diagonal = workspace.Block(size), beside = workspace.Block(size), scratch = workspace.Block(size);
        for (var k = 0; k < size; k++)
        {
            diagonal[k] = matrix[k][k];
            beside[k] = k + 1 < size ? Reflect(matrix, size, k, scratch) : 0;
        }

        for (int last = size - 1, sweeps = 0; last >= 0 && sweeps <= MostSweeps; sweeps++)
        {
            var first = last;
            while (first > 0 && IsCoupled(diagonal, beside, first - 1))
            {
                first--;
            }

            if (first < last)
            {
                Sweep(diagonal, beside, first, last);
                continue;
            }

            values[last] = diagonal[last];
            if (last-- == 0)
            {
                return true;
            }

            sweeps = 0;
        }

        return size == 0;
    }

    private static bool IsCoupled(Block diagonal, Block beside, int k) =>
        Math.Abs(beside[k]) > Negligible + (Rounding * (Math.Abs(diagonal[k]) + Math.Abs(diagonal[k + 1])));

    /// <summary>Clears column k below its subdiagonal. Rows up to k that share a group with later ones are spoilt.</summary>
    /// <returns>The entry that is left on the subdiagonal.</returns>
    [MethodImpl(Hot)]
    private static double Reflect(Columns matrix, int size, int k, Block scratch)
    {
        var top = (k + 1) & -Group;
        var (rows, length) = (matrix.Below(top), Padded(size) - top);
        var (normal, entry) = (matrix[k], matrix[k][k + 1]);
        normal.First(k + 2).Clear();
        var below = rows[k].Dot(rows[k], length);
        if (below < Negligible * Negligible)
        {
            return entry;
        }

        var reflected = -Math.CopySign(Math.Sqrt(below + (entry * entry)), entry);
        normal[k + 1] = entry - reflected;
        var weight = -1 / (reflected * normal[k + 1]);

        // With p = weight A v and q = p - (weight v·p / 2) v, the reflected matrix is A - v qᵀ - q vᵀ.
        var change = scratch.From(top);
        change.First(length).Clear();
        for (var column = k + 1; column < size; column++)
        {
            change.Add(weight * normal[column], rows[column], length);
        }

        change.Add(-weight * rows[k].Dot(change, length) / 2, rows[k], length);
        for (var column = k + 1; column < size; column++)
        {
            rows[column].Add(-scratch[column], rows[k], length);
            rows[column].Add(-normal[column], change, length);
        }

        return reflected;
    }

    /// <summary>Chases the bulge of Wilkinson's shift through a block, with a rotation for each pair of rows.</summary>
    [MethodImpl(Hot)]
    private static void Sweep(Block diagonal, Block beside, int first, int last)
    {
        var (half, coupling) = ((diagonal[last - 1] - diagonal[last]) / 2, beside[last - 1] * beside[last - 1]);
        var shift = diagonal[last] - (coupling / (half + Math.CopySign(Math.Sqrt((half * half) + coupling), half)));
        var (kept, bulge) = (diagonal[first] - shift, beside[first]);
        for (var k = first; k < last; k++)
        {
            var length = Math.Sqrt((kept * kept) + (bulge * bulge));
            var (cosine, sine) = length > 0 ? (kept / length, bulge / length) : (1, 0);
            if (k > first)
            {
                beside[k - 1] = length;
            }

            var turn = (sine * (diagonal[k + 1] - diagonal[k])) + (2 * cosine * beside[k]);
            diagonal[k] += sine * turn;
            diagonal[k + 1] -= sine * turn;
            kept = beside[k] = (cosine * turn) - beside[k];
            bulge = sine * beside[k + 1];
            beside[k + 1] *= cosine;
        }
    }
}

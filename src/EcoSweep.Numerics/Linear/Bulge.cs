using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>
/// Chases a bulge down the diagonal of a Hessenberg matrix. Rows do not lie along vectors, so the reflections of a group of rows
/// are multiplied out, and the columns far to their right get them all at once.
/// </summary>
internal static class Bulge
{
    /// <summary>So many reflections of three rows each stay within a group.</summary>
    private const int Chain = Group - 2;

    /// <summary>Fewer columns than this take each reflection sooner than the product is made.</summary>
    private const int LeastFarColumns = 16;

    /// <param name="matrix">One row and one column past the block are read, and keep their values.</param>
    /// <param name="first">The block's first row and column.</param>
    /// <param name="last">Its last.</param>
    /// <param name="top">The first reflection turns this onto its first axis.</param>
    /// <param name="product">Room for a group of rows and columns.</param>
    [MethodImpl(Inline)]
    public static void Chase(Columns matrix, int first, int last, (double, double, double) top, Columns product)
    {
        var start = first;
        for (; start + Group + LeastFarColumns <= last; start += Chain)
        {
            SetToIdentity(product);
            ChaseWithin(matrix, first, start, lastColumn: start + Group - 1, last, top, product);
            Multiply(product, matrix.Below(start), firstColumn: start + Group, lastColumn: last);
        }

        ChaseWithin(matrix, first, start, lastColumn: last, last, top, product);
    }

    /// <summary>If the columns end before the block does, it makes one chain, and multiplies that into the product.</summary>
    [MethodImpl(Hot)]
    private static void ChaseWithin(
        Columns matrix, nint first, nint start, nint lastColumn, nint last, in (double, double, double) top, Columns product)
    {
        var end = lastColumn < last ? start + Chain : last;
        for (var k = start; k < end; k++)
        {
            var bulge = matrix[k - 1].From(k);
            var (x, y, z) = k == first ? top : (bulge[0], bulge[1], k + 2 <= last ? bulge[2] : 0);
            var length = Math.CopySign(Math.Sqrt((x * x) + (y * y) + (z * z)), x);
            if (length == 0)
            {
                continue;
            }

            if (k > first)
            {
                bulge[0] = -length;
                bulge[1] = 0;
                bulge[2] = 0;
            }

            // The reflection is I - weight v vᵀ, with v = (1, second, third).
            var (second, third, weight) = (y / (x + length), z / (x + length), (x + length) / length);
            ReflectRows(matrix.Below(k), firstColumn: k, lastColumn, weight, second, third);
            ReflectColumns(matrix, k, firstRow: first, lastRow: Math.Min(k + 3, last), weight, second, third);
            if (lastColumn < last)
            {
                ReflectRows(product.Below(k - start), firstColumn: 0, lastColumn: k - start + 2, weight, second, third);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void SetToIdentity(Columns product)
    {
        for (var column = 0; column < Group; column++)
        {
            for (var row = 0; row < Group; row += Width)
            {
                product[column].At(row) = Vector.Equals<double>(Vec.Indices, All(column - row)) & Vec.One;
            }
        }
    }

    /// <summary>Replaces the first group of each column by the product times it.</summary>
    [MethodImpl(Hot)]
    private static void Multiply(Columns product, Columns matrix, int firstColumn, int lastColumn)
    {
        // With its stride a constant, the product needs no arithmetic on addresses.
        var p = new Columns(product.Start, Group);
        var entries = matrix[firstColumn];
        for (var column = firstColumn; column <= lastColumn; column++)
        {
            Vec x0 = All(entries[0]), x1 = All(entries[1]), x2 = All(entries[2]), x3 = All(entries[3]);
            Vec x4 = All(entries[4]), x5 = All(entries[5]), x6 = All(entries[6]), x7 = All(entries[7]);
            for (nint row = 0; row < Group; row += Width)
            {
                var low = Fma(x3, p[3].At(row), Fma(x2, p[2].At(row), Fma(x1, p[1].At(row), x0 * p[0].At(row))));
                var high = Fma(x7, p[7].At(row), Fma(x6, p[6].At(row), Fma(x5, p[5].At(row), x4 * p[4].At(row))));
                entries.At(row) = low + high;
            }

            entries = matrix.Next(entries);
        }
    }

    /// <summary>From the left, on the first three rows.</summary>
    [MethodImpl(Inline)]
    private static void ReflectRows(Columns matrix, nint firstColumn, nint lastColumn, double weight, double second, double third)
    {
        var entries = matrix[firstColumn];
        for (var column = firstColumn; column <= lastColumn; column++)
        {
            var along = weight * Fma(third, entries[2], Fma(second, entries[1], entries[0]));
            entries[0] -= along;
            entries[1] = Fma(along, -second, entries[1]);
            entries[2] = Fma(along, -third, entries[2]);
            entries = matrix.Next(entries);
        }
    }

    /// <summary>
    /// From the right, on the three columns from k on. It takes whole groups of rows, so that every width does the same. The
    /// extra rows hold zeros or are never read again.
    /// </summary>
    [MethodImpl(Inline)]
    private static void ReflectColumns(
        Columns matrix, nint k, nint firstRow, nint lastRow, double weight, double second, double third)
    {
        Block one = matrix[k], two = matrix.Next(one), three = matrix.Next(two);
        for (var row = firstRow & -Group; row <= (lastRow | (Group - 1)); row += Width)
        {
            var along = weight * Fma(All(third), three.At(row), Fma(All(second), two.At(row), one.At(row)));
            one.At(row) -= along;
            two.At(row) = Fma(along, All(-second), two.At(row));
            three.At(row) = Fma(along, All(-third), three.At(row));
        }
    }
}

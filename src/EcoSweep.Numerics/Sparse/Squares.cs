using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sparse;

/// <summary>Arithmetic on matrices of one <see cref="Lanes.Group"/> by one, which are stored by columns.</summary>
internal static class Squares
{
    /// <summary>
    /// Adds a signed product of a square with each of some columns, which follow each other, to a column of a target.
    /// </summary>
    /// <param name="sign">1 or -1.</param>
    /// <param name="square">The left factor.</param>
    /// <param name="columns">The right factors.</param>
    /// <param name="target">Holds the sums.</param>
    /// <param name="keys">One for each column.</param>
    /// <param name="offsets">By key, where the column's sum lies in the target.</param>
    [MethodImpl(Hot)]
    public static void AddProducts(double sign, Block square, Block columns, Block target, ReadOnlySpan<int> keys, int[] offsets)
    {
        for (nint row = 0; row < Group; row += Width)
        {
            var a = square.From(row);
            Vec a0 = sign * a.At(0), a1 = sign * a.At(8), a2 = sign * a.At(16), a3 = sign * a.At(24);
            Vec a4 = sign * a.At(32), a5 = sign * a.At(40), a6 = sign * a.At(48), a7 = sign * a.At(56);
            var x = columns;
            foreach (var key in keys)
            {
                ref var sum = ref target.At(offsets[key] + row);
                var half = Fma(a3, All(x[3]), Fma(a2, All(x[2]), Fma(a1, All(x[1]), Fma(a0, All(x[0]), sum))));
                sum = Fma(a7, All(x[7]), Fma(a6, All(x[6]), Fma(a5, All(x[5]), Fma(a4, All(x[4]), half))));
                x = x.From(Group);
            }
        }
    }

    /// <summary>
    /// Adds a signed product of one column with each of some squares, which follow each other, to a group of a target.
    /// </summary>
    [MethodImpl(Inline)]
    public static void AddToGroups(double sign, Block squares, Block column, Block target, ReadOnlySpan<int> groups)
    {
        Vec x0 = All(column[0]), x1 = All(column[1]), x2 = All(column[2]), x3 = All(column[3]);
        Vec x4 = All(column[4]), x5 = All(column[5]), x6 = All(column[6]), x7 = All(column[7]);
        foreach (var group in groups)
        {
            for (nint row = 0; row < Group; row += Width)
            {
                var product = Half(squares.From(row), x0, x1, x2, x3) + Half(squares.From(32 + row), x4, x5, x6, x7);
                ref var sum = ref target.At((group * Group) + row);
                sum = Fma(product, All(sign), sum);
            }

            squares = squares.From(Elimination.Square);
        }
    }

    /// <summary>Replaces a column by its product with a square.</summary>
    [MethodImpl(Inline)]
    public static void Multiply(Block square, Block column)
    {
        Vec x0 = All(column[0]), x1 = All(column[1]), x2 = All(column[2]), x3 = All(column[3]);
        Vec x4 = All(column[4]), x5 = All(column[5]), x6 = All(column[6]), x7 = All(column[7]);
        for (nint row = 0; row < Group; row += Width)
        {
            column.At(row) = Half(square.From(row), x0, x1, x2, x3) + Half(square.From(32 + row), x4, x5, x6, x7);
        }
    }

    /// <summary>
    /// Adds a signed sum of some columns, which follow each other, each times the number at a place of a vector.
    /// </summary>
    [MethodImpl(Inline)]
    public static void AddWeighted(double sign, Block columns, Block vector, ReadOnlySpan<int> places, Block target)
    {
        for (nint row = 0; row < Group; row += Width)
        {
            // The nearest places were computed last, so they come last.
            Vec one = Vec.Zero, other = Vec.Zero;
            for (var at = places.Length - 1; at >= 0; at--)
            {
                (one, other) = (other, Fma(columns.At((at * Group) + row), All(vector[places[at]]), one));
            }

            target.At(row) = Fma(one + other, All(sign), target.At(row));
        }
    }

    /// <summary>Replaces a square by minus its inverse, by Gauss and Jordan's elimination along the diagonal.</summary>
    /// <returns>The sign of the result's determinant; 0 if a pivot is 0 or not finite.</returns>
    [MethodImpl(Hot)]
    public static int InvertNegated(Block square)
    {
        var sign = 1;
        for (nint p = 0; p < Group; p++)
        {
            var multipliers = square.From(p * Group);
            var inverse = -1 / multipliers[p];
            sign = double.IsFinite(inverse) && inverse != 0 ? (inverse < 0 ? -sign : sign) : 0;
            for (nint row = 0; row < Group; row += Width)
            {
                multipliers.At(row) = Where(IsRow(p - row), All(inverse), inverse * multipliers.At(row));
            }

            // The next pivot's column goes first, since all else waits for it.
            for (nint other = 1; other < Group; other++)
            {
                var column = square.From(((p + other) & (Group - 1)) * Group);
                var factor = All(column[p]);
                for (nint row = 0; row < Group; row += Width)
                {
                    column.At(row) = Fma(multipliers.At(row), factor, ZeroWhere(IsRow(p - row), column.At(row)));
                }
            }
        }

        return sign;
    }

    /// <summary>The same for a complex square.</summary>
    /// <returns>False if a pivot is 0 or not finite.</returns>
    [MethodImpl(Hot)]
    public static bool TryInvertNegated(Block real, Block imaginary)
    {
        var isRegular = true;
        for (nint p = 0; p < Group; p++)
        {
            Block re = real.From(p * Group), im = imaginary.From(p * Group);
            var squared = (re[p] * re[p]) + (im[p] * im[p]);
            Vec inverseRe = All(-re[p] / squared), inverseIm = All(im[p] / squared);
            isRegular &= double.IsNormal(squared);
            for (nint row = 0; row < Group; row += Width)
            {
                Vec a = Where(IsRow(p - row), Vec.One, re.At(row)), b = ZeroWhere(IsRow(p - row), im.At(row));
                re.At(row) = (a * inverseRe) - (b * inverseIm);
                im.At(row) = (a * inverseIm) + (b * inverseRe);
            }

            for (nint other = 1; other < Group; other++)
            {
                var at = ((p + other) & (Group - 1)) * Group;
                Vec a = All(real[at + p]), b = All(imaginary[at + p]);
                for (nint row = 0; row < Group; row += Width)
                {
                    var isPivot = IsRow(p - row);
                    real.At(at + row) = Fma(re.At(row), a, Fma(im.At(row), -b, ZeroWhere(isPivot, real.At(at + row))));
                    imaginary.At(at + row) = Fma(re.At(row), b, Fma(im.At(row), a, ZeroWhere(isPivot, imaginary.At(at + row))));
                }
            }
        }

        return isRegular;
    }

    /// <summary>The weighted sum of four columns, in pairs so that it waits least.</summary>
    [MethodImpl(Inline)]
    private static Vec Half(Block a, Vec x0, Vec x1, Vec x2, Vec x3) =>
        Fma(a.At(8), x1, a.At(0) * x0) + Fma(a.At(24), x3, a.At(16) * x2);

    [MethodImpl(Inline)]
    private static Vec IsRow(nint lane) => Vector.Equals<double>(Vec.Indices, All(lane));
}

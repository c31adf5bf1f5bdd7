using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>
/// Shows for many small matrices that some eigenvalue has a positive real part, far sooner than those can be found. Otherwise no
/// coefficient of the characteristic polynomial would be negative, and no Hurwitz determinant.
/// </summary>
internal static unsafe class QuickInstability
{
    private const int LargestSize = 32, MostCoefficients = 8;

    /// <summary>For a matrix of norm 1. Rounding, here or in a <see cref="Spectrum"/>, changes those numbers far less.</summary>
    private const double Margin = 1e-10;

    /// <param name="byColumns">A finite matrix, whose largest entry is near 1.</param>
    /// <param name="size">Its number of rows.</param>
    [MethodImpl(Hot)]
    public static bool IsProven(ReadOnlySpan<double> byColumns, int size)
    {
        if (size > LargestSize)
        {
            return false;
        }

        var length = Padded(size) * size;
        var memory = stackalloc double[3 * length];
        Columns matrix = new(new(memory), Padded(size)), power = matrix with { Start = new(memory + length) };
        var next = matrix with { Start = new(memory + (2 * length)) };
        WriteWithUnitNorm(byColumns, size, matrix);
        power.Start.CopyFrom(matrix.Start, length);

        // Newton's identities give the coefficients from the traces of the powers.
        Span<double> traces = stackalloc double[MostCoefficients + 1], coefficients = stackalloc double[MostCoefficients + 1];
        coefficients.Clear();
        coefficients[0] = 1;
        for (var order = 1; order <= Math.Min(size, MostCoefficients); order++)
        {
            if (order > 1)
            {
                Multiply(matrix, power, size, next);
                (power, next) = (next, power);
            }

            traces[order] = Trace(power, size);
            for (var lower = 0; lower < order; lower++)
            {
                coefficients[order] -= coefficients[lower] * traces[order - lower] / order;
            }

            if (coefficients[order] < -Margin)
            {
                return true;
            }
        }

        return HasNegativeHurwitzDeterminant(coefficients);
    }

    /// <summary>The second or the third. Beyond its size, a matrix's coefficients are 0.</summary>
    [MethodImpl(Inline)]
    private static bool HasNegativeHurwitzDeterminant(ReadOnlySpan<double> c)
    {
        var second = (c[1] * c[2]) - c[3];
        var third = (c[3] * second) - (c[1] * ((c[1] * c[4]) - c[5]));
        return second < -Margin || third < -Margin;
    }

    [MethodImpl(Inline)]
    private static void WriteWithUnitNorm(ReadOnlySpan<double> byColumns, int size, Columns matrix)
    {
        var squares = 0.0;
        foreach (var entry in byColumns)
        {
            squares += entry * entry;
        }

        var scale = squares > 0 ? 1 / Math.Sqrt(squares) : 0;
        for (var column = 0; column < size; column++)
        {
            for (var row = 0; row < matrix.Stride; row++)
            {
                matrix[column][row] = row < size ? scale * byColumns[(column * size) + row] : 0;
            }
        }
    }

    [MethodImpl(Inline)]
    private static void Multiply(Columns left, Columns right, int size, Columns product)
    {
        for (var column = 0; column < size; column++)
        {
            for (var row = 0; row < left.Stride; row += Width)
            {
                var sum = Vec.Zero;
                for (var k = 0; k < size; k++)
                {
                    sum = Fma(left[k].At(row), All(right[column][k]), sum);
                }

                product[column].At(row) = sum;
            }
        }
    }

    [MethodImpl(Inline)]
    private static double Trace(Columns matrix, int size)
    {
        var trace = 0.0;
        for (var k = 0; k < size; k++)
        {
            trace += matrix[k][k];
        }

        return trace;
    }
}

using System.Numerics;
using EcoSweep.Numerics.Linear;

namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// The eigenvalues and eigenvectors of a small complex matrix that is 0 below its subdiagonal, and whose largest entry is near 1.
/// MathNet's iteration for those has no limit, and fails on some that Arnoldi's method makes.
/// </summary>
internal sealed class ComplexHessenberg(Complex[,] matrix)
{
    private const double Rounding = 2e-16;
    private const int MostIterationsForOne = 60;

    private readonly int _size = matrix.GetLength(0);

    /// <summary>By the QR iteration with Wilkinson's shift. Those on which it does not converge are left out.</summary>
    public List<Complex> FindValues()
    {
        var a = (Complex[,])matrix.Clone();
        List<Complex> values = [];
        for (int last = _size - 1, iterations = 0; last >= 0 && iterations < MostIterationsForOne; iterations++)
        {
            var first = last;
            while (first > 0 && !IsSplitAt(a, first))
            {
                first--;
            }

            if (first == last)
            {
                values.Add(a[last, last]);
                (last, iterations) = (last - 1, -1);
                continue;
            }

            // An odd shift now and then breaks a symmetry that holds the iteration.
            Iterate(a, first, last, ShiftAt(a, last) + (iterations % 10 == 9 ? Size(a[last, last - 1]) : 0));
        }

        return values;
    }

    /// <summary>By inverse iteration. It has the length 1.</summary>
    public Complex[] VectorOf(Complex value)
    {
        var a = Shifted(value);
        var rotations = Triangulate(a, 0, _size - 1);
        Complex[] vector = [.. Enumerable.Repeat(Complex.One, _size)];
        Substitute(a, vector);
        for (var k = 0; k < rotations.Length; k++)
        {
            (vector[k], vector[k + 1]) = Rotate(rotations[k], vector[k], vector[k + 1]);
        }

        Substitute(a, vector);
        return vector;
    }

    private static bool IsSplitAt(Complex[,] a, int row) =>
        Size(a[row, row - 1]) <= Rounding * (Size(a[row, row]) + Size(a[row - 1, row - 1]));

    private static double Size(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);

    private static double Squared(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private static Complex Over(Complex dividend, Complex divisor) =>
        dividend * Complex.Conjugate(divisor) * (1 / Squared(divisor));

    /// <summary>The eigenvalue of the last two rows and columns that is nearer to the last entry.</summary>
    private static Complex ShiftAt(Complex[,] a, int last)
    {
        var half = 0.5 * (a[last - 1, last - 1] - a[last, last]);
        var product = a[last - 1, last] * a[last, last - 1];
        var square = (half * half) + product;
        var larger = Math.Sqrt((Spectrum.Modulus(square) + Math.Abs(square.Real)) / 2);
        var smaller = larger > 0 ? square.Imaginary / (2 * larger) : 0;
        var root = square.Real >= 0 ? new Complex(larger, smaller) : new(smaller, larger);
        var divisor = Squared(half + root) > Squared(half - root) ? half + root : half - root;
        return Squared(divisor) > 0 ? a[last, last] - Over(product, divisor) : a[last, last];
    }

    private static void Iterate(Complex[,] a, int first, int last, Complex shift)
    {
        AddToDiagonal(a, first, last, -shift);
        var rotations = Triangulate(a, first, last);
        for (var k = first; k < last; k++)
        {
            var (cos, sin) = rotations[k - first];
            for (var row = first; row <= k + 1; row++)
            {
                (a[row, k], a[row, k + 1]) = Rotate((Complex.Conjugate(cos), Complex.Conjugate(sin)), a[row, k], a[row, k + 1]);
            }
        }

        AddToDiagonal(a, first, last, shift);
    }

    private static void AddToDiagonal(Complex[,] a, int first, int last, Complex amount)
    {
        for (var k = first; k <= last; k++)
        {
            a[k, k] += amount;
        }
    }

    /// <summary>Rotates each row of a square part with the next, so that its subdiagonal becomes 0.</summary>
    private static (Complex Cos, Complex Sin)[] Triangulate(Complex[,] a, int first, int last)
    {
        var rotations = new (Complex, Complex)[last - first];
        for (var k = first; k < last; k++)
        {
            var length = Math.Sqrt(Squared(a[k, k]) + Squared(a[k + 1, k]));
            var rotation = rotations[k - first] = length > 0 ? (a[k, k] * (1 / length), a[k + 1, k] * (1 / length)) : (1, 0);
            for (var column = k; column <= last; column++)
            {
                (a[k, column], a[k + 1, column]) = Rotate(rotation, a[k, column], a[k + 1, column]);
            }
        }

        return rotations;
    }

    private static (Complex, Complex) Rotate((Complex Cos, Complex Sin) by, Complex x, Complex y) =>
        ((Complex.Conjugate(by.Cos) * x) + (Complex.Conjugate(by.Sin) * y), (by.Cos * y) - (by.Sin * x));

    private Complex[,] Shifted(Complex value)
    {
        var a = (Complex[,])matrix.Clone();
        AddToDiagonal(a, 0, _size - 1, -value);
        return a;
    }

    /// <summary>Solves with the upper triangle, whose last pivot is all but 0, and scales the solution to the length 1.</summary>
    private void Substitute(Complex[,] a, Complex[] vector)
    {
        const double LeastPivot = 1e-30;
        var squares = 0.0;
        for (var row = _size - 1; row >= 0; row--)
        {
            for (var column = row + 1; column < _size; column++)
            {
                vector[row] -= a[row, column] * vector[column];
            }

            vector[row] = Over(vector[row], Size(a[row, row]) > LeastPivot ? a[row, row] : LeastPivot);
            squares += Squared(vector[row]);
        }

        for (var row = 0; row < _size; row++)
        {
            vector[row] *= 1 / Math.Sqrt(squares);
        }
    }
}

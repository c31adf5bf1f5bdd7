using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sparse;

/// <summary>An approximate eigenvalue.</summary>
/// <param name="Value">The value.</param>
/// <param name="Error">Its residual, as a distance between eigenvalues.</param>
/// <param name="Weights">Of the vectors of the search that found it, in its mode.</param>
internal sealed record RitzValue(Complex Value, double Error, Complex[] Weights);

/// <summary>
/// Finds the eigenvalues of a sparse matrix J that lie nearest to a shift, by Arnoldi's method on (shift I - J)⁻¹. It begins with
/// the same irregular vector on every machine.
/// </summary>
internal sealed class Arnoldi : IDisposable
{
    public const int MostVectors = 20;

    /// <summary>
    /// A new vector of which no more than this share is left adds nothing: the search has found all that it can.
    /// </summary>
    private const double Exhausted = 1e-13;

    private readonly Workspace _workspace = new();
    private readonly SparseSolver _matrix;
    private readonly ShiftedSolver _solver;
    private readonly Columns _basis;

    /// <summary>That of a real vector, and of a whole one.</summary>
    private readonly int _part, _length;

    public Arnoldi(SparseSolver matrix, bool isComplex)
    {
        _matrix = matrix;
        IsComplex = isComplex;
        _solver = isComplex ? new(_workspace, matrix.Pattern.Elimination!, isComplex) : matrix.Factors;
        _part = Padded(matrix.Size);
        _length = isComplex ? 2 * _part : _part;
        _basis = _workspace.Matrix(_length, MostVectors + 1);
        WriteIrregular(_basis[0], matrix.Size);
        Normalise(_basis[0]);
    }

    /// <summary>Whether it takes shifts that are not real.</summary>
    public bool IsComplex { get; }

    /// <summary>Numbers between -1 and 1, which have a part in every mode.</summary>
    public static void WriteIrregular(Block vector, int count)
    {
        for (var i = 0; i < count; i++)
        {
            vector[i] = unchecked((long)SplitMix64.Mix((ulong)i + 1)) / (double)long.MaxValue;
        }
    }

    public void Dispose() => _workspace.Dispose();

    /// <returns>Empty if the matrix cannot be factored there.</returns>
    public List<RitzValue> Near(Complex shift)
    {
        if (_solver.Factor(_matrix.Values, _matrix.Nodes, shift) == 0)
        {
            return [];
        }

        List<Complex[]> columns = [];
        var (left, whole) = (1.0, 0.0);
        while (columns.Count < Math.Min(MostVectors, _matrix.Size) && left > Exhausted * whole)
        {
            var (next, weights) = (_basis[columns.Count + 1], new Complex[columns.Count + 2]);
            next.CopyFrom(_basis[columns.Count], _length);
            _solver.Solve(next);
            whole = Math.Sqrt(next.Dot(next, _length));

            // Once is not enough where much of the vector cancels.
            Orthogonalise(next, weights);
            Orthogonalise(next, weights);
            weights[^1] = left = Normalise(next);
            columns.Add(weights);
        }

        return double.IsFinite(whole) ? RitzValues(columns, shift) : [];
    }

    /// <summary>A real direction in the mode of a value from the last search.</summary>
    public double[] DirectionOf(RitzValue found)
    {
        using var scratch = new Workspace();
        var mode = scratch.Block(2 * _part);
        foreach (var (at, weight) in found.Weights.Index())
        {
            Add(weight, _basis[at], mode);
        }

        // The phase of a mode is arbitrary, so either part may be 0.
        var imaginary = mode.From(_part);
        var larger = mode.Dot(mode, _part) >= imaginary.Dot(imaginary, _part) ? mode : imaginary;
        return larger.First(_matrix.Size).ToArray();
    }

    /// <summary>An eigenvalue θ of the small matrix stands for shift - 1 / θ.</summary>
    private static List<RitzValue> RitzValues(List<Complex[]> columns, Complex shift)
    {
        var size = columns.Count;
        var scale = columns.Max(column => column.Max(Spectrum.Modulus));
        var entries = new Complex[size, size];
        for (var column = 0; column < size; column++)
        {
            for (var row = 0; row < Math.Min(column + 2, size); row++)
            {
                entries[row, column] = columns[column][row] * (1 / scale);
            }
        }

        var matrix = new ComplexHessenberg(entries);
        return [.. matrix.FindValues().Select(Describe).Where(found => double.IsFinite(found.Error))];

        RitzValue Describe(Complex value)
        {
            var weights = matrix.VectorOf(value);
            var residual = (columns[^1][^1].Real / scale * Spectrum.Modulus(weights[^1])) + Exhausted;
            var modulus = Spectrum.Modulus(value);
            var distance = Complex.Conjugate(value) * (1 / (modulus * modulus * scale));
            return new(shift - distance, Spectrum.Modulus(distance) * residual / modulus, weights);
        }
    }

    /// <summary>Takes the earlier vectors out of one, and adds their shares to the weights.</summary>
    [MethodImpl(Hot)]
    private void Orthogonalise(Block vector, Complex[] weights)
    {
        for (var at = 0; at < weights.Length - 1; at++)
        {
            var earlier = _basis[at];
            var imaginary = IsComplex ? earlier.Dot(vector.From(_part), _part) - earlier.From(_part).Dot(vector, _part) : 0;
            var share = new Complex(earlier.Dot(vector, _length), imaginary);
            Add(new(-share.Real, -imaginary), earlier, vector);
            weights[at] = new(weights[at].Real + share.Real, weights[at].Imaginary + imaginary);
        }
    }

    [MethodImpl(Hot)]
    private void Add(Complex factor, Block vector, Block sum)
    {
        sum.Add(factor.Real, vector, _length);
        sum.From(_part).Add(factor.Imaginary, vector, factor.Imaginary == 0 ? 0 : _part);
        sum.Add(-factor.Imaginary, vector.From(_part), IsComplex ? _part : 0);
    }

    /// <returns>The length that it had.</returns>
    [MethodImpl(Hot)]
    private double Normalise(Block vector)
    {
        var norm = Math.Sqrt(vector.Dot(vector, _length));
        for (var i = 0; norm > 0 && i < _length; i += Width)
        {
            vector.At(i) *= 1 / norm;
        }

        return norm;
    }
}

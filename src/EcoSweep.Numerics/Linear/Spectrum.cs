using System.Numerics;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace EcoSweep.Numerics.Linear;

/// <summary>The eigenvalues of a real matrix. They are found without eigenvectors, which MathNet cannot leave out.</summary>
internal sealed class Spectrum
{
    /// <summary>Empty where only some values are known.</summary>
    private readonly double[] _byColumns;

    private readonly double[]? _leadingDirection;

    /// <param name="byColumns">The matrix, one column after another.</param>
    /// <param name="size">Its number of rows.</param>
    /// <param name="mayBeSymmetric">Whether to look for symmetry, which is quicker. The largest entry should be near 1.</param>
    public Spectrum(double[] byColumns, int size, bool mayBeSymmetric = false)
    {
        _byColumns = byColumns;
        Values = new Complex[size];
        IsKnown = TryFindValues(mayBeSymmetric);
        if (!IsKnown)
        {
            Array.Fill(Values, double.NaN);
        }

        Leading = size > 0 ? Values[IndexOfLeading(Values)] : double.NaN;
        foreach (var value in Values)
        {
            Radius = Math.Max(Radius, Modulus(value));
        }
    }

    /// <summary>For a matrix of which only some values were sought. Without any, they are unknown.</summary>
    /// <param name="values">Those that were found, with the leading one among them.</param>
    /// <param name="radius">About the largest modulus of all.</param>
    /// <param name="leadingDirection">A real direction in the leading mode, if that is known.</param>
    public Spectrum(Complex[] values, double radius, double[]? leadingDirection)
    {
        _byColumns = [];
        _leadingDirection = leadingDirection;
        Values = values;
        IsKnown = values.Length > 0;
        Leading = IsKnown ? values[IndexOfLeading(values)] : double.NaN;
        Radius = radius;
    }

    /// <summary>False, with all values NaN, if the matrix is not finite or the iteration does not converge.</summary>
    public bool IsKnown { get; }

    public Complex[] Values { get; }

    /// <summary>The value with the largest real part; NaN for an empty matrix.</summary>
    public Complex Leading { get; }

    /// <summary>The largest modulus.</summary>
    public double Radius { get; }

    /// <summary>Whether a part of an eigenvalue cannot be told from 0.</summary>
    public bool IsRounding(double part) => Math.Abs(part) <= 1e-14 * Radius;

    /// <summary>The magnitude, by exactly rounded operations alone.</summary>
    public static double Modulus(Complex value) => Math.Sqrt((value.Real * value.Real) + (value.Imaginary * value.Imaginary));

    /// <summary>A real direction in the leading mode, from MathNet's managed code: native code could change bits.</summary>
    /// <returns>Null if the iteration does not converge.</returns>
    public double[]? FindLeadingDirection()
    {
        if (_byColumns is [])
        {
            return _leadingDirection;
        }

        var size = Values.Length;
        var values = new Complex[size];
        var vectors = new double[size * size];
        try
        {
            ManagedLinearAlgebraProvider.Instance.EigenDecomp(false, size, _byColumns, vectors, values, new double[size * size]);
            return vectors.AsSpan(IndexOfLeading(values) * size, size).ToArray();
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }

    private static int IndexOfLeading(Complex[] values)
    {
        var leading = 0;
        for (var k = 1; k < values.Length; k++)
        {
            leading = values[k].Real > values[leading].Real ? k : leading;
        }

        return leading;
    }

    private bool TryFindValues(bool mayBeSymmetric)
    {
        foreach (var entry in _byColumns)
        {
            if (!double.IsFinite(entry))
            {
                return false;
            }
        }

        // The iteration reads one row and one column past the end.
        var size = Values.Length;
        using var workspace = new Workspace();
        var matrix = workspace.Matrix(size + 1, size + 1);
        for (var column = 0; column < size; column++)
        {
            _byColumns.AsSpan(column * size, size).CopyTo(matrix[column].First(size));
        }

        if (mayBeSymmetric && SymmetricQr.Suits(matrix, size))
        {
            return SymmetricQr.TryFind(workspace, matrix, Values);
        }

        Hessenberg.Reduce(matrix, size, workspace.Block(size + 1));
        return FrancisQr.TryFind(matrix, Values, workspace.Matrix(Group, Group));
    }
}

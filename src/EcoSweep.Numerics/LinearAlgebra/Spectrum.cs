using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace EcoSweep.Numerics.LinearAlgebra;

/// <summary>The eigenvalues of a real matrix, from MathNet's managed code: a native provider could change the bits.</summary>
internal sealed class Spectrum
{
    private readonly double[] _vectors;

    /// <param name="byColumns">The matrix, one column after another.</param>
    /// <param name="size">Its number of rows.</param>
    public Spectrum(double[] byColumns, int size)
    {
        Values = new Complex[size];
        _vectors = new double[size * size];
        IsKnown = size == 0 || (Array.TrueForAll(byColumns, double.IsFinite) && TryDecompose(byColumns));
        if (!IsKnown)
        {
            Array.Fill(Values, double.NaN);
        }

        for (var k = 1; k < size; k++)
        {
            Leading = Values[k].Real > Values[Leading].Real ? k : Leading;
        }
    }

    /// <summary>False, with all values NaN, if the matrix is not finite or the iteration does not converge.</summary>
    public bool IsKnown { get; }

    public Complex[] Values { get; }

    /// <summary>The largest real part; NaN for an empty matrix.</summary>
    public double LeadingRealPart => Values.Length > 0 ? Values[Leading].Real : double.NaN;

    public double LeadingModulus => Modulus(Values[Leading]);

    /// <summary>A real direction within the mode that has the largest real part.</summary>
    public ReadOnlySpan<double> LeadingDirection => _vectors.AsSpan(Leading * Values.Length, Values.Length);

    private int Leading { get; }

    /// <summary>The magnitude, by exactly rounded operations alone.</summary>
    public static double Modulus(Complex value) => Math.Sqrt((value.Real * value.Real) + (value.Imaginary * value.Imaginary));

    private bool TryDecompose(double[] byColumns)
    {
        try
        {
            ManagedLinearAlgebraProvider.Instance.EigenDecomp(
                false,
                Values.Length,
                byColumns,
                _vectors,
                Values,
                new double[byColumns.Length]);
            return true;
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return false;
        }
    }
}

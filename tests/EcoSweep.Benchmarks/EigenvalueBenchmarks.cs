using BenchmarkDotNet.Attributes;
using EcoSweep.Numerics.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Benchmarks;

/// <summary>Our eigenvalues beside MathNet's, which always come with eigenvectors: the reason for having our own.</summary>
public class EigenvalueBenchmarks
{
    private Matrix<double> _matrix;
    private double[] _byColumns;

    [Params(6, 20, 80, 400)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        MathNet.Numerics.Control.UseSingleThread();
        _matrix = Matrix<double>.Build.Random(Size, Size, seed: 1);
        _byColumns = _matrix.ToColumnMajorArray();
    }

    [Benchmark]
    public object Ours() => new Spectrum(_byColumns, Size);

    [Benchmark]
    public object WithMathNet() => _matrix.Evd(Symmetricity.Asymmetric);
}

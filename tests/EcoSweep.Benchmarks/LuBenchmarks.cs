using BenchmarkDotNet.Attributes;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Benchmarks;

/// <summary>Our LU beside MathNet's, which is the reason for having our own.</summary>
public class LuBenchmarks
{
    private const double Shift = 10;

    private Matrix<double> _shifted;
    private Columns _matrix;
    private DenseLu _factors;

    [Params(20, 80, 800)]
    public int Size { get; set; }

    private Workspace Memory { get; } = new();

    [GlobalSetup]
    public void Fill()
    {
        MathNet.Numerics.Control.UseSingleThread();
        var matrix = Matrix<double>.Build.Random(Size, Size, seed: 1);
        _shifted = (Shift * Matrix<double>.Build.DenseIdentity(Size)) - matrix;
        (_matrix, _factors) = (Memory.Matrix(Size, Size), new DenseLu(Memory, Size));
        foreach (var (row, column, value) in matrix.EnumerateIndexed())
        {
            _matrix[column][row] = value;
        }
    }

    [GlobalCleanup]
    public void Free() => Memory.Dispose();

    [Benchmark]
    public int Ours() => _factors.Factor(_matrix, Size, Shift);

    [Benchmark]
    public object WithMathNet() => _shifted.LU();
}

using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Benchmarks;

/// <summary>The bare functions: the least that a kernel term can cost when summed directly.</summary>
public class FunctionBenchmarks
{
    internal const int Count = 1600;

    private readonly Vec[] _arguments =
    [
        .. Enumerable.Range(0, Count / Width).Select(at => (Vec.Indices + All(at * Width)) * (-5.0 / Count)),
    ];

    [Benchmark]
    [MethodImpl(Hot)]
    public double VectorExp()
    {
        var sum = Vec.Zero;
        foreach (var x in _arguments)
        {
            sum += Elementary.Decay(x);
        }

        return sum[0];
    }

    [Benchmark]
    [MethodImpl(Hot)]
    public double VectorErfcWithExp()
    {
        var sum = Vec.Zero;
        foreach (var x in _arguments)
        {
            sum += Elementary.Sigmoid(x, out var bell) + bell;
        }

        return sum[0];
    }

    [Benchmark]
    public double ScalarExp()
    {
        var sum = 0.0;
        foreach (var x in System.Runtime.InteropServices.MemoryMarshal.Cast<Vec, double>(_arguments.AsSpan()))
        {
            sum += Math.Exp(x);
        }

        return sum;
    }
}

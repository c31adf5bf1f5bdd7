using System.Runtime.InteropServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>The memory of one run: zeroed, aligned to cache lines, taken before the first step and freed all at once.</summary>
internal sealed unsafe class Workspace : IDisposable
{
    private const int CacheLine = 64;
    private readonly List<nint> _allocations = [];

    /// <summary>Room for <paramref name="count"/> numbers, and for a whole vector that starts at any of them.</summary>
    public Block Block(int count)
    {
        var bytes = checked((nuint)(Padded(count) + Width) * sizeof(double));
        var start = NativeMemory.AlignedAlloc(bytes, CacheLine);
        _allocations.Add((nint)start);
        NativeMemory.Clear(start, bytes);
        return new Block((double*)start);
    }

    public Block Copy(ReadOnlySpan<double> values)
    {
        var block = Block(values.Length);
        values.CopyTo(block.First(values.Length));
        return block;
    }

    public Columns Matrix(int rows, int columns) => new(Block(checked(Padded(rows) * columns)), Padded(rows));

    public void Dispose()
    {
        foreach (var allocation in _allocations)
        {
            NativeMemory.AlignedFree((void*)allocation);
        }

        _allocations.Clear();
    }
}

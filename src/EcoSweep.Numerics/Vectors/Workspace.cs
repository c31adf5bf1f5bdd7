using System.Runtime.InteropServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>The memory of one run: zeroed, aligned to cache lines, taken before the first step and freed all at once.</summary>
internal sealed unsafe class Workspace : IDisposable
{
    private const int CacheLine = 64;
    /// <summary>In numbers. Small blocks share one allocation of this size, since a tiny run takes dozens of them.</summary>
    private const int SharedLength = 512;

    private readonly List<nint> _allocations = [];
    private Block _shared;
    private int _sharedLeft;

    /// <summary>Room for <paramref name="count"/> numbers, and for a whole vector that starts at any of them.</summary>
    public Block Block(int count)
    {
        var length = checked(Padded(count) + Group);
        if (length > SharedLength / 2)
        {
            return Allocate(length);
        }

        if (length > _sharedLeft)
        {
            _shared = Allocate(SharedLength);
            _sharedLeft = SharedLength;
        }

        _sharedLeft -= length;
        return _shared.From(SharedLength - _sharedLeft - length);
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
            NativeMemory.Free((void*)allocation);
        }

        _allocations.Clear();
        _sharedLeft = 0;
    }

    /// <summary>
    /// The system zeroes a large block page by page as it is used, so room that is only held in reserve is free.
    /// </summary>
    private Block Allocate(int length)
    {
        var allocation = (nint)NativeMemory.AllocZeroed(checked(((nuint)length * sizeof(double)) + CacheLine));
        _allocations.Add(allocation);
        return new Block((double*)((allocation + CacheLine - 1) & -CacheLine));
    }
}

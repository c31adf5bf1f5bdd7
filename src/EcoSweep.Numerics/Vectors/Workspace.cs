using System.Buffers;
using System.Runtime.InteropServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>The memory of one run: zeroed, aligned to cache lines, taken before the first step and freed all at once.</summary>
internal sealed unsafe class Workspace : IDisposable
{
    private const int CacheLine = 64;

    /// <summary>In numbers: what aligning may cost.</summary>
    private const int Slack = CacheLine / sizeof(double);

    /// <summary>In numbers. Small blocks share one allocation of this size, since a tiny run takes dozens of them.</summary>
    private const int SharedLength = 1024 - Slack;

    /// <summary>
    /// In numbers. Up to this, memory comes from a pool. The C library would hand it back to the system after each run, and
    /// faulting it in again can cost more than the run.
    /// </summary>
    private const int LongestPooled = 1 << 19;

    private readonly List<nint> _allocations = [];
    private readonly List<PinnedGCHandle<double[]>> _rented = [];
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

        foreach (var handle in _rented)
        {
            ArrayPool<double>.Shared.Return(handle.Target);
            handle.Dispose();
        }

        _allocations.Clear();
        _rented.Clear();
        _sharedLeft = 0;
    }

    private Block Allocate(int length)
    {
        var total = checked(length + Slack);
        var address = total <= LongestPooled ? Rent(total) : AllocateLarge(total);
        return new Block((double*)((address + CacheLine - 1) & -CacheLine));
    }

    private nint Rent(int length)
    {
        var array = ArrayPool<double>.Shared.Rent(length);
        Array.Clear(array, 0, length);
        _rented.Add(new(array));
        return (nint)_rented[^1].GetAddressOfArrayData();
    }

    /// <summary>The system zeroes it page by page as it is used, so room that is only held in reserve is free.</summary>
    private nint AllocateLarge(int length)
    {
        _allocations.Add((nint)NativeMemory.AllocZeroed((nuint)length, sizeof(double)));
        return _allocations[^1];
    }
}

using System.Buffers;
using System.Runtime.InteropServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>The memory of one run: zeroed, aligned to cache lines, taken before the first step and freed all at once.</summary>
internal sealed unsafe class Workspace : IDisposable
{
    private const int CacheLine = 64;

    /// <summary>In numbers: what aligning may cost, and a group before the first block.</summary>
    private const int Slack = (CacheLine / sizeof(double)) + Group;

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

    /// <summary>
    /// Room for <paramref name="count"/> numbers, and for a whole vector that starts at any of them. A group before and after
    /// their padding can be read too.
    /// </summary>
    public Block Block(int count)
    {
        var length = checked(Padded(count) + Group);
        if (length > SharedLength / 2)
        {
            return length <= LongestPooled - Slack ? Cleared(Rent(length), length) : AllocateLarge(length);
        }

        if (length > _sharedLeft)
        {
            _shared = Rent(SharedLength);
            _sharedLeft = SharedLength;
        }

        _sharedLeft -= length;
        return Cleared(_shared.From(SharedLength - _sharedLeft - length), length);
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

    private static Block Aligned(nint address) => new((double*)((address + CacheLine - 1) & -CacheLine) + Group);

    private static Block Cleared(Block block, int length)
    {
        block.First(length).Clear();
        return block;
    }

    private Block Rent(int length)
    {
        _rented.Add(new(ArrayPool<double>.Shared.Rent(length + Slack)));
        return Aligned((nint)_rented[^1].GetAddressOfArrayData());
    }

    /// <summary>The system zeroes it page by page as it is used, so room that is only held in reserve is free.</summary>
    private Block AllocateLarge(int length)
    {
        _allocations.Add((nint)NativeMemory.AllocZeroed((nuint)length + Slack, sizeof(double)));
        return Aligned(_allocations[^1]);
    }
}

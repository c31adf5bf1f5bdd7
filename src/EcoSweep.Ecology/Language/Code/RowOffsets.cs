using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>The entries of an array that some subscripts choose.</summary>
internal readonly record struct Entries(int[] Sets, Subscript[] Subscripts)
{
    public static Entries Of(LoopIndex[] axes) =>
        new([.. axes.Select(axis => axis.Set)], [.. axes.Select(axis => new Subscript(axis))]);
}

/// <summary>
/// Where a nest of loops finds its entries in several arrays, as rows along the innermost loop. Members for which a subscript
/// lies outside its set are left out.
/// </summary>
internal sealed class RowOffsets
{
    public RowOffsets(LoopIndex[] loops, int[] sizes, params Entries[] arrays)
    {
        var uses = arrays.SelectMany(array =>
            array.Subscripts.Zip(array.Sets, (subscript, set) => (Subscript: subscript, Size: sizes[set]))).ToList();
        var isOutside = uses.Exists(
            use => use.Subscript.Index is null && (uint)use.Subscript.FirstPosition(use.Size) >= (uint)use.Size);
        var ranges = Array.ConvertAll(loops, loop => RangeOf(loop, uses.Select(use => use.Subscript), sizes[loop.Set]));
        Length = ranges.Length == 0 ? 1 : ranges[^1].Count;
        Strides = Array.ConvertAll(arrays, array => loops.Length == 0 ? 0 : StrideOf(array, loops[^1], sizes));
        Rows = Array.ConvertAll(arrays, array => isOutside || Length == 0 ? [] : RowsOf(array, loops, ranges, sizes));
    }

    /// <summary>The entries in a row.</summary>
    public int Length { get; }

    /// <summary>For each array, the distance between neighbours in a row.</summary>
    public int[] Strides { get; }

    /// <summary>For each array, where each row starts.</summary>
    public int[][] Rows { get; }

    /// <summary>
    /// The numbers that an array takes up. Its rows are padded to whole groups, and a single number fills a group.
    /// </summary>
    public static double LengthOf(ReadOnlySpan<int> sets, int[] sizes)
    {
        double length = sets is [.., var last] ? Padded(sizes[last]) : Group;
        for (var axis = 0; axis < sets.Length - 1; axis++)
        {
            length *= sizes[sets[axis]];
        }

        return length;
    }

    /// <summary>The combinations of some sets' members.</summary>
    public static double CountOf(int[] sets, int[] sizes) => sets.Aggregate(1.0, (product, set) => product * sizes[set]);

    /// <summary>Where the entries of an array lie in it, in their order.</summary>
    public static int[] OffsetsOf(int[] sets, int[] sizes)
    {
        var length = sets.Length == 0 ? 1 : sizes[sets[^1]];
        var offsets = new int[(int)LengthOf(sets, sizes) / Padded(length) * length];
        for (var entry = 0; entry < offsets.Length; entry++)
        {
            offsets[entry] = (entry / length * Padded(length)) + (entry % length);
        }

        return offsets;
    }

    /// <summary>Where an entry lies in its array.</summary>
    public static int OffsetOf(int[] sets, int[] sizes, ReadOnlySpan<int> positions)
    {
        var offset = 0;
        for (var axis = 0; axis < sets.Length; axis++)
        {
            offset = (offset * (axis == sets.Length - 1 ? Padded(sizes[sets[axis]]) : sizes[sets[axis]])) + positions[axis];
        }

        return offset;
    }

    /// <summary>The distance between neighbours along one axis of an array.</summary>
    public static int StrideOf(int[] sets, int axis, int[] sizes) =>
        axis == sets.Length - 1 ? 1 : (int)LengthOf(sets.AsSpan(axis + 1), sizes);

    private static (int First, int Count) RangeOf(LoopIndex loop, IEnumerable<Subscript> subscripts, int size)
    {
        int[] offsets = [0, .. subscripts.Where(subscript => subscript.Index == loop).Select(subscript => subscript.Offset)];
        return (-offsets.Min(), Math.Max(0, size - offsets.Max() + offsets.Min()));
    }

    private static int StrideOf(Entries array, LoopIndex loop, int[] sizes) =>
        OffsetOf(array.Sets, sizes, Array.ConvertAll(array.Subscripts, subscript => subscript.Index == loop ? 1 : 0));

    private static int[] RowsOf(Entries array, LoopIndex[] loops, (int First, int Count)[] ranges, int[] sizes)
    {
        int[] firstPositions = [.. array.Subscripts.Zip(array.Sets, (subscript, set) => subscript.FirstPosition(sizes[set]))];
        int[] rows = [OffsetOf(array.Sets, sizes, firstPositions)];
        foreach (var (depth, loop) in loops.Index())
        {
            var stride = StrideOf(array, loop, sizes);
            var positions = Enumerable.Range(ranges[depth].First, depth == loops.Length - 1 ? 1 : ranges[depth].Count);
            rows = [.. rows.SelectMany(row => positions.Select(position => row + (position * stride)))];
        }

        return rows;
    }
}

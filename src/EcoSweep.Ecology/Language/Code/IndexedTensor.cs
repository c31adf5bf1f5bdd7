using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A tensor, and the index that runs along each of its axes.</summary>
internal sealed record IndexedTensor(Tensor Tensor, LoopIndex[] Axes)
{
    /// <summary>
    /// Where each combination of some indices leads, the last changing fastest. One that it lacks leads nowhere.
    /// </summary>
    public int[] OffsetsAlong(IEnumerable<LoopIndex> indices, int[] sizes)
    {
        int[] offsets = [0];
        foreach (var index in indices)
        {
            var axis = Array.IndexOf(Axes, index);
            var stride = axis < 0 ? 0 : RowOffsets.StrideOf(Tensor.Sets, axis, sizes);
            offsets = [.. offsets.SelectMany(_ => Enumerable.Range(0, sizes[index.Set]), (offset, at) => offset + (at * stride))];
        }

        return offsets;
    }

    public static double CountOf(IEnumerable<LoopIndex> indices, int[] sizes) =>
        RowOffsets.CountOf([.. indices.Select(index => index.Set)], sizes);
}

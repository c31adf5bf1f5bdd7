using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>A readout for sets of given sizes. Runs with those sizes share it.</summary>
internal sealed class SizedReadout
{
    public SizedReadout(Readout readout, int[] sizes)
    {
        Entries = Array.ConvertAll(readout.Tensors, tensor => (tensor, StateSlots.OffsetsOf(tensor.Sets, sizes)));
        Count = Entries.Sum(each => each.Offsets.Length);
    }

    /// <summary>Each tensor, and where its entries lie in it.</summary>
    public (Tensor Tensor, int[] Offsets)[] Entries { get; }

    /// <summary>The numbers in its row.</summary>
    public int Count { get; }

    /// <summary>Each tensor's part of a row.</summary>
    public IEnumerable<ArraySegment<double>> Split(double[] row)
    {
        var first = 0;
        foreach (var (_, offsets) in Entries)
        {
            yield return new(row, first, offsets.Length);
            first += offsets.Length;
        }
    }
}

using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>A readout for sets of given sizes. Runs with those sizes share it.</summary>
internal sealed class SizedReadout
{
    public SizedReadout(Readout readout, SizedModel sized)
    {
        Entries = Array.ConvertAll(readout.Tensors, tensor => (tensor, RowOffsets.OffsetsOf(tensor.Sets, sized.Sizes)));
        Starts = new int[Entries.Length + 1];
        for (var at = 0; at < Entries.Length; at++)
        {
            Starts[at + 1] = Starts[at] + Entries[at].Offsets.Length;
        }

        Places = [.. Entries.SelectMany(each => each.Offsets, (each, offset) => (Machine.AddressSlot(each.Tensor), offset))];
        List<Tensor> states = [.. sized.Model.States.Select(state => state.Form.Value)];
        Slots = Array.TrueForAll(readout.Copied, tensor => tensor is not null && states.Contains(tensor))
            ? [.. readout.Copied.SelectMany(tensor => sized.Slots.Layout.Quantities[states.IndexOf(tensor!)].Slots)]
            : null;
    }

    /// <summary>For each entry of the row: the slot of its tensor's address in a machine, and its offset from there.</summary>
    public (int AddressSlot, int Offset)[] Places { get; }

    /// <summary>Null unless each formula is just a state; then the slot of each entry of the row.</summary>
    public int[]? Slots { get; }

    /// <summary>Each tensor, and where its entries lie in it.</summary>
    public (Tensor Tensor, int[] Offsets)[] Entries { get; }

    /// <summary>Where each tensor starts in the row, and then where that ends.</summary>
    public int[] Starts { get; }

    public int Count => Starts[^1];
}

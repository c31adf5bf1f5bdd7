using EcoSweep.Ecology.Language.Code;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>One member of a density. Its entries, over any further indices, lie among these slots.</summary>
internal readonly record struct Population(int State, int Member, int FirstSlot, int Slots);

/// <summary>The tensors of all states, one after another. A slot is a place in that row, padding included.</summary>
internal sealed class StateLayout
{
    public StateLayout(CompiledModel model, int[] sizes)
    {
        var forms = model.States.Select(state => state.Form).ToList();
        Starts = new int[forms.Count + 1];
        Slots = new int[forms.Count][];
        List<Population> populations = [];
        foreach (var (state, form) in forms.Index())
        {
            var (start, sets) = (Starts[state], form.Value.Sets);
            Starts[state + 1] = start + (int)RowOffsets.LengthOf(sets, sizes);
            Slots[state] = Array.ConvertAll(OffsetsOf(sets, sizes), offset => start + offset);
            var members = sets.Length == 0 ? 1 : sizes[sets[0]];
            var span = sets.Length < 2 ? 1 : (Starts[state + 1] - start) / members;
            populations.AddRange(Enumerable.Range(0, form.IsDensity ? members : 0)
                .Select(member => new Population(state, member, start + (member * span), span)));
        }

        Populations = [.. populations];
        HaltingStates = [.. forms.Select(form => forms.IndexOf(form.HaltedBy!))];
    }

    /// <summary>The first slot of each state, and then the number of slots.</summary>
    public int[] Starts { get; }

    /// <summary>For each state, the slots of its entries.</summary>
    public int[][] Slots { get; }

    public Population[] Populations { get; }

    /// <summary>For each state, the density that halts it where that is 0, or -1.</summary>
    public int[] HaltingStates { get; }

    /// <summary>Where the entries of an array lie in it, in their order.</summary>
    public static int[] OffsetsOf(int[] sets, int[] sizes)
    {
        var length = sets.Length == 0 ? 1 : sizes[sets[^1]];
        var offsets = new int[(int)RowOffsets.LengthOf(sets, sizes) / Padded(length) * length];
        for (var entry = 0; entry < offsets.Length; entry++)
        {
            offsets[entry] = (entry / length * Padded(length)) + (entry % length);
        }

        return offsets;
    }
}

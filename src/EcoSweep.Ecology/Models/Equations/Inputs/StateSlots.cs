using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Simulation.Populations;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>
/// The tensors of all states, one after another, and then time. A slot is a place in that row, padding included.
/// </summary>
internal sealed class StateSlots
{
    public StateSlots(CompiledModel model, int[] sizes)
    {
        var forms = model.States.Select(state => state.Form).ToList();
        Starts = new int[forms.Count + 1];
        var quantities = new Quantity[forms.Count];
        foreach (var (state, form) in forms.Index())
        {
            var (start, sets) = (Starts[state], form.Value.Sets);
            Starts[state + 1] = start + (int)RowOffsets.LengthOf(sets, sizes);
            var slots = Array.ConvertAll(RowOffsets.OffsetsOf(sets, sizes), at => start + at);
            quantities[state] = new(form.IsDensity, form.IsLogarithmic, slots)
            {
                Members = sets is [var first, ..] ? sizes[first] : 1,
                IsSpecies = form.IsSpecies,
                HasRate = form.HasRate,
                MayHaveInflow = form is { IsDensity: true, Growth: null },
                IsClock = form.IsClock,
                HaltedBy = form.HaltedBy is { } density ? forms.IndexOf(density) : null,
                Owners = [.. forms.Index().Where(other => Owns(other.Item, form)).Select(other => other.Index)],
            };
        }

        Layout = new(quantities);
        LayoutWithTime = new([.. quantities, new(IsDensity: false, IsLogarithmic: false, [TimeSlot]) { IsClock = true }]);
    }

    /// <summary>The first slot of each state, and then that of time.</summary>
    public int[] Starts { get; }

    public int TimeSlot => Starts[^1];

    public StateLayout Layout { get; }

    /// <summary>For a forced run, which follows time as its last unknown.</summary>
    public StateLayout LayoutWithTime { get; }

    /// <summary>A variable describes the members of the densities that have the same first set.</summary>
    private static bool Owns(StateForm density, StateForm variable) =>
        density is { IsSpecies: true, Value.Sets: [var set, ..] }
        && variable is { IsDensity: false, Value.Sets: [var own, ..] }
        && own == set;
}

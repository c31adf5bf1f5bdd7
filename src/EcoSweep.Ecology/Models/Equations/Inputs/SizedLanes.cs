using System.Collections.Concurrent;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>The code for runs side by side, with sets of given sizes. Threads share it.</summary>
internal sealed class SizedLanes
{
    private readonly Routine _routine;
    private readonly ConcurrentDictionary<int, SizedRoutine> _byLaneCount = [];

    private SizedLanes(SizedModel sized, LaneRoutine code, Readout? integrands)
    {
        var model = sized.Model;
        Sized = sized;
        _routine = code.Routine;
        Integrands = integrands;
        var followed = model.States.Where(state => state.Form.HasRate).Select(state => state.Form.Value).ToList();
        Inputs =
        [
            .. from tensor in code.Inputs.Except([.. followed, model.Inputs.Time])
               select (tensor, RowOffsets.OffsetsOf(tensor.Sets, sized.Sizes)),
        ];
        Slots = [.. sized.Slots.Layout.Quantities.Where(quantity => quantity.HasRate).SelectMany(quantity => quantity.Slots)];
        States = [.. model.States.Where(state => state.Form.HasRate).Select(state => (state, (int)sized.EntriesOf(state.Rate)))];
        var forms = States.SelectMany(each => Enumerable.Repeat(each.State.Form, each.Entries));
        Forms = [.. forms.Select(form => (form.IsLogarithmic, form.IsDensity))];
        IntegrandCount = integrands is null ? 0 : sized[integrands].Count;
    }

    public SizedModel Sized { get; }

    public Readout? Integrands { get; }

    public int IntegrandCount { get; }

    /// <summary>What stays the same in a lane: each tensor, and where its entries lie in it.</summary>
    public (Tensor Tensor, int[] Offsets)[] Inputs { get; }

    /// <summary>Those that have a rate, with the number of their entries.</summary>
    public (CompiledState State, int Entries)[] States { get; }

    /// <summary>The slot of each of those entries.</summary>
    public int[] Slots { get; }

    /// <summary>How each of them is followed.</summary>
    public (bool IsLevel, bool IsDensity)[] Forms { get; }

    /// <returns>Null if the model is too large for lanes, or they cannot compute it.</returns>
    public static SizedLanes? Of(SizedModel sized, Readout? integrands, bool withRates)
    {
        var model = sized.Model;
        var entries = model.States.Where(state => state.Form.HasRate).Sum(state => sized.EntriesOf(state.Rate));
        var isSmall = entries is > 0 and <= LaneRoutine.MostEntries && sized[model.Rates].Work <= LaneRoutine.MostWork;
        var integratesSwitch = withRates && integrands is not null && HasSwitch(integrands);
        if (!isSmall || integratesSwitch || model.InLanes(integrands, withRates) is not { } code)
        {
            return null;
        }

        var work = new SizedRoutine(code.Routine, [.. sized.Sizes, 1]).Work;
        return Math.Max(work, code.Inputs.Sum(sized.EntriesOf)) <= LaneRoutine.MostWork ? new(sized, code, integrands) : null;
    }

    public SizedRoutine RoutineFor(int laneCount) =>
        _byLaneCount.GetOrAdd(laneCount, static (count, own) => new(own._routine, [.. own.Sized.Sizes, count]), this);

    /// <summary>A step's stages lie too far apart to see a condition that holds for a moment.</summary>
    private static bool HasSwitch(Readout readout) => readout.Routine.Steps.SelectMany(kernel => kernel.Outputs)
        .SelectMany(output => output.Definition.Body.Parts())
        .Any(part => part is Node.Apply { Operation: Operation.IsNegative or Operation.Floor });
}

using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>One number that a change sets: its place in the row of the change's values, and its slot.</summary>
internal readonly record struct Target(int Entry, int Slot, bool IsDensity);

/// <summary>An event for sets of given sizes. Runs with those sizes share it.</summary>
internal sealed class SizedEvent
{
    /// <summary>Member by member.</summary>
    private readonly Target[] _targets;

    public SizedEvent(CompiledEvent compiled, SizedModel sized)
    {
        Compiled = compiled;
        Members = compiled.Sets.Aggregate(1, (product, set) => product * sized.Sizes[set]);
        List<Target[]> byAssignment = [];
        foreach (var left in compiled.Targets)
        {
            byAssignment.Add(TargetsOf(left, firstEntry: byAssignment.Sum(targets => targets.Length), sized));
        }

        _targets =
        [
            .. from member in Enumerable.Range(0, Members)
               from targets in byAssignment
               from target in new ArraySegment<Target>(targets, member * (targets.Length / Members), targets.Length / Members)
               select target,
        ];
    }

    public CompiledEvent Compiled { get; }

    public int Members { get; }

    public ReadOnlySpan<Target> TargetsOf(int member) =>
        _targets.AsSpan(member * (_targets.Length / Members), _targets.Length / Members);

    private static Target[] TargetsOf(Term left, int firstEntry, SizedModel sized)
    {
        var read = (Node.Read)left.Node;
        var (at, state) = sized.Model.States.Index().First(each => each.Item.Form.Value == read.Tensor);
        var offsets = new RowOffsets(left.Axes, sized.Sizes, new Entries(read.Tensor.Sets, read.Subscripts));
        var slots = offsets.Rows[0].SelectMany(
            _ => Enumerable.Range(0, offsets.Length),
            (row, along) => sized.Slots.Starts[at] + row + (along * offsets.Strides[0]));
        return [.. slots.Select((slot, entry) => new Target(firstEntry + entry, slot, state.Form.IsDensity))];
    }
}

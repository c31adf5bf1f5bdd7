using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>The change of an event or a stage, for the one member whose positions the run has written.</summary>
internal sealed class CompiledChange
{
    public CompiledChange(ModelChange source, IEnumerable<Tensor> members, ModelNodes nodes, Lowering lowering)
    {
        Assignments = source.Assignments;
        Members = [.. members.Take(source.Members.Length)];
        var formulas = Assignments.SelectMany(each => each.Positions.Prepend(each.Value));
        Values = new(lowering, formulas.Select(formula => nodes.TermOf(formula, Members)));
        IsShift = Array.TrueForAll(Assignments, each =>
            AddsConstant(nodes.TermOf(each.Value).Node, nodes.TermOf(each.Target).Node)
            && Array.TrueForAll(each.Positions, position => nodes.TermOf(position).Node.IsFixed));
    }

    public Assignment[] Assignments { get; }

    /// <summary>The held draws that are made afresh before it.</summary>
    public required HeldDraw[] Draws { get; init; }

    /// <summary>Where the code reads the member's positions.</summary>
    public Tensor[] Members { get; }

    /// <summary>
    /// For each assignment its new values, and then for each subscript of its target the positions that get them.
    /// </summary>
    public Readout Values { get; }

    /// <summary>Whether each member always adds the same amounts to the same entries, as a birth or a death does.</summary>
    public bool IsShift { get; }

    private static bool AddsConstant(Node value, Node target) =>
        value is Node.Apply { Operation: Operation.Add or Operation.Subtract, Operands: [var first, var second] } sum
        && ((first == target && second.IsFixed) || (sum.Operation == Operation.Add && second == target && first.IsFixed));
}

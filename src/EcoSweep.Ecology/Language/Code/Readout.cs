using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Some formulas that are computed together. All their entries stand in one row, in their order.</summary>
internal sealed class Readout
{
    public Readout(Lowering lowering, IEnumerable<Term> terms)
        : this(lowering, terms.ToList())
    {
    }

    public Readout(Lowering lowering, Tensor[] outputs)
    {
        Tensors = outputs;
        Copied = new Tensor?[outputs.Length];
        Routine = new(lowering, Tensors);
    }

    private Readout(Lowering lowering, List<Term> terms)
        : this(lowering, terms.Select(term => lowering.Output(term.Node, term.Axes)).ToArray()) =>
        Copied = [.. terms.Select(CopiedBy)];

    public Tensor[] Tensors { get; }

    /// <summary>For each, the tensor of which it is a mere copy, or null.</summary>
    public Tensor?[] Copied { get; }

    public Routine Routine { get; }

    /// <summary>
    /// Some conditions, and after them the difference between the sides of each comparison in them. Those show where a
    /// condition may hold for a moment.
    /// </summary>
    public static Readout OfConditions(Lowering lowering, IReadOnlyList<Term> conditions)
    {
        var differences = conditions.SelectMany(condition => condition.Node.Parts(part => !part.IsFixed))
            .Where(part => part is Node.Apply { Operation: Operation.IsNegative, IsFixed: false })
            .Select(comparison => comparison.Operands[0])
            .Distinct()
            .Where(lowering.CanBeOutput);
        return new(lowering, [.. conditions, .. differences.Select(node => new Term(node, node.Free))]);
    }

    private static Tensor? CopiedBy(Term term) =>
        term.Node is Node.Read read && read.Subscripts.SequenceEqual(term.Axes.Select(axis => new Subscript(axis)))
            ? read.Tensor
            : null;
}

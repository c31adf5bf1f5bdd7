using static EcoSweep.Ecology.Formulas.Operation;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Finds the factors of a node.</summary>
internal static class Factors
{
    /// <summary>The node over one of its factors, found without dividing; null if some term lacks that factor.</summary>
    public static Node? Quotient(this Graph graph, Node whole, Node factor)
    {
        Dictionary<Node, Node?> done = [];
        return Of(whole);

        Node? Of(Node node)
        {
            graph.CountStep();
            return done.TryGetValue(node, out var known) ? known : done[node] = Find(node);
        }

        Node? Find(Node node) => node switch
        {
            _ when node == factor => graph.One,
            { IsZero: true } => node,
            _ when !node.DependsOnAll(factor.Free) || node.IsFixed || graph.RampArgument(node) is not null => null,
            Node.Apply { Operation: Add or Subtract, Operands: [var a, var b] } when Of(a) is { } x && Of(b) is { } y =>
                graph.With(node, [x, y]),
            Node.Apply { Operation: Multiply or Divide, Operands: [var a, var b] } when Of(a) is { } x =>
                graph.With(node, [x, b]),
            Node.Apply { Operation: Multiply, Operands: [var a, var b] } when Of(b) is { } y => graph.With(node, [a, y]),
            Node.Apply { Operation: Select, Operands: [var c, var a, var b] } when Of(a) is { } x && Of(b) is { } y =>
                graph.With(node, [c, x, y]),
            Node.Reduce { Reduction: Reduction.Sum } sum when Of(sum.Body) is { } x => graph.With(node, [x]),
            _ => null,
        };
    }

    /// <summary>The factors of every term that may often be 0: sparse inputs, and choices with 0 on one side.</summary>
    public static Node[] SparseFactors(Node node, Dictionary<Node, Node[]> known)
    {
        if (!known.TryGetValue(node, out var factors))
        {
            known[node] = factors = node switch
            {
                Node.Read { Tensor.MayBeSparse: true } => [node],
                Node.Apply { Operation: IsNegative } => [node],
                Node.Apply { Operation: Select } when node.Operands.Any(operand => operand.IsZero) => [node],
                Node.Apply { Operation: Multiply } => [.. node.Operands.SelectMany(Of).Distinct()],
                Node.Apply { Operation: Divide } => Of(node.Operands[0]),
                Node.Apply { Operation: Subtract, Operands: [{ IsZero: true }, var negated] } => Of(negated),
                Node.Apply { Operation: Add or Subtract, Operands: [var a, var b] } => [.. Of(a).Intersect(Of(b))],
                _ => [],
            };
        }

        return factors;

        Node[] Of(Node operand) => SparseFactors(operand, known);
    }
}

using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// Bounds the rounding error of a node, in units of the machine's precision. It is far above the node's value where large terms
/// cancel. What does not vary is taken as exact, since its error is the same in every step.
/// </summary>
internal sealed class RoundingBounds(Graph graph, Dependence varying)
{
    private readonly ChainRule _rule = new(graph);
    private readonly Dictionary<Node, Node> _known = [];

    public Node Of(Node node)
    {
        if (!_known.TryGetValue(node, out var bound))
        {
            _known[node] = bound = node switch
            {
                _ when !node.Dependence.HasFlag(varying) => graph.Zero,
                Node.Apply { Operation: Operation.IsNegative or Operation.Floor } => graph.Zero,
                Node.Apply apply =>
                    Enumerable.Range(0, node.Operands.Length).Select(at => From(apply, at)).Aggregate(Abs(node), graph.Plus),
                Node.Reduce reduce =>
                    graph.Reduce(Reduction.Sum, reduce.Index, Abs(graph.Times(_rule.WeightOfTerm(reduce), Of(reduce.Body)))),
                _ => Abs(node),
            };
        }

        return bound;
    }

    /// <summary>What the error of one operand becomes.</summary>
    private Node From(Node.Apply node, int operand) =>
        Abs(_rule.ChangeOf(node, [.. node.Operands.Select((each, at) => at == operand ? Of(each) : graph.Zero)]));

    private Node Abs(Node node) => graph.Call("abs", node);
}

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Substitutions in nodes.</summary>
internal static class Rewriting
{
    /// <summary>A function that rebuilds nodes, and remembers what it has done.</summary>
    /// <param name="graph">The nodes' graph.</param>
    /// <param name="rule">Given a node and that function, gives the replacement, or null to rewrite the operands.</param>
    public static Func<Node, Node> Rewriter(this Graph graph, Func<Node, Func<Node, Node>, Node?> rule)
    {
        Dictionary<Node, Node> done = [];
        return Rewrite;

        Node Rewrite(Node node)
        {
            if (!done.TryGetValue(node, out var result))
            {
                graph.CountStep();
                done[node] = result = rule(node, Rewrite) ?? graph.With(node, Array.ConvertAll(node.Operands, Rewrite));
            }

            return result;
        }
    }

    /// <summary>Puts a node in place of another, except where a reduction gives one of its indices another meaning.</summary>
    public static Node Replace(this Graph graph, Node whole, Node old, Node replacement) =>
        graph.Rewriter((node, _) => node == old ? replacement : node.DependsOnAll(old.Free) ? null : node)(whole);

    /// <summary>Removes one mark, wherever it stands.</summary>
    public static Node Unmark(this Graph graph, Node whole, Node.Marked mark) =>
        graph.Rewriter((node, _) => node == mark ? mark.Operands[0] : node.HasNotes ? null : node)(whole);

    public static Node WithoutNotes(this Graph graph, Node whole) =>
        graph.Rewriter((node, rewrite) => node switch
        {
            Node.Marked or Node.Checked => rewrite(node.Operands[0]),
            _ => node.HasNotes ? null : node,
        })(whole);

    /// <summary>Puts a subscript in place of an index. A reduction over the subscript's own index takes another first.</summary>
    public static Node Substitute(this Graph graph, Node whole, LoopIndex old, Subscript fresh) =>
        graph.Rewriter((node, rewrite) => node switch
        {
            _ when !node.Free.Contains(old) => node,
            Node.Entry entry => graph.At(entry, Substitute(entry.Subscripts, old, fresh)),
            Node.Checked reach => rewrite(reach.Operands[0]),
            _ when fresh.Index is { } index && node.Bound.Contains(index) => rewrite(graph.WithoutBinding(node, index)),
            _ => null,
        })(whole);

    public static Subscript[] Substitute(Subscript[] subscripts, LoopIndex old, Subscript fresh) =>
        Array.ConvertAll(subscripts, each => each.Index == old ? fresh with { Offset = fresh.Offset + each.Offset } : each);

    public static Subscript[] Rename(Subscript[] subscripts, Func<LoopIndex, LoopIndex> rename) =>
        Array.ConvertAll(
            subscripts, subscript => subscript.Index is { } index ? subscript with { Index = rename(index) } : subscript);

    private static Node WithoutBinding(this Graph graph, Node node, LoopIndex index)
    {
        var taken = node.Free.Concat(node.Bound).Select(each => each.Number).Where(number => number < LoopIndex.FirstOfSystem);
        var spare = index with { Number = taken.Max() + 1 };
        var operands = Array.ConvertAll(node.Operands, operand => graph.Substitute(operand, index, new(spare)));
        var bound = Array.ConvertAll(node.Bound, each => each == index ? spare : each);
        return node is Node.OfMatrix matrix
            ? graph.OfMatrix(matrix.Function, bound, operands[0], operands[1])
            : graph.Reduce(((Node.Reduce)node).Reduction, spare, operands[0]);
    }
}

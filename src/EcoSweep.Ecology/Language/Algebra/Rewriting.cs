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

    /// <summary>Renames one index, to one that no reduction binds.</summary>
    public static Node Rename(this Graph graph, Node whole, LoopIndex old, LoopIndex fresh) =>
        graph.Rewriter((node, _) => node switch
        {
            _ when !node.Free.Contains(old) => node,
            Node.Read read => graph.Read(read.Tensor, Rename(read.Subscripts, index => index == old ? fresh : index)),
            Node.Checked reach => graph.Rename(reach.Operands[0], old, fresh),
            _ => null,
        })(whole);

    public static Subscript[] Rename(Subscript[] subscripts, Func<LoopIndex, LoopIndex> rename) =>
        Array.ConvertAll(
            subscripts, subscript => subscript.Index is { } index ? subscript with { Index = rename(index) } : subscript);
}

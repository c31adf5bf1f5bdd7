namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>One axis of a read whose member is computed.</summary>
/// <param name="Index">Stands for that axis in the read.</param>
/// <param name="Positions">The numbers 1, 2 and so on of its set.</param>
/// <param name="Text">The reference in the model; null where a stage or an event has chosen the member.</param>
internal sealed record Choice(LoopIndex Index, Tensor Positions, string? Text);

/// <summary>Puts a computed position in place of an index, so that only that member's entries are read and computed.</summary>
internal sealed class Choices(Graph graph, ModelTensors tensors)
{
    /// <param name="whole">Depends on the index.</param>
    /// <param name="index">Is replaced.</param>
    /// <param name="position">From 1.</param>
    /// <param name="text">See <see cref="Choice.Text"/>.</param>
    /// <param name="rule">May replace a read in its own way, given the function that fixes the index in any node.</param>
    public Node Fix(
        Node whole, LoopIndex index, Node position, string? text = null, Func<Node.Read, Func<Node, Node>, Node?>? rule = null) =>
        graph.Rewriter((node, rewrite) => node switch
        {
            _ when !node.Free.Contains(index) => node,
            Node.Read read => rule?.Invoke(read, rewrite) ?? Choose(read, index, position, text),
            Node.Solved solved => Choose(solved, index, position, text),
            Node.Checked reach when reach.Subscript.Index == index => rewrite(node.Operands[0]),
            _ => null,
        })(whole);

    private Node Choose(Node.Entry read, LoopIndex index, Node position, string? text)
    {
        Subscript[] subscripts = [.. read.Subscripts.Select((each, axis) => each.Index == index ? new(IndexOf(axis)) : each)];
        var chosen = graph.At(read, subscripts);
        foreach (var (axis, subscript) in read.Subscripts.Index().Where(each => each.Item.Index == index))
        {
            var choice = new Choice(IndexOf(axis), tensors.Positions[index.Set], text);
            chosen = graph.Choose(choice, chosen, graph.Plus(position, graph.Number(subscript.Offset)));
        }

        return chosen;

        LoopIndex IndexOf(int axis) => index with { Number = LoopIndex.FirstChosen + axis };
    }
}

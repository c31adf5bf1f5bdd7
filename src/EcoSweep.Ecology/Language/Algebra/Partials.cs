namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Gives the derivative of a formula by any one entry of a tensor, from the few slopes that are not 0.</summary>
internal sealed class Partials(Graph graph, ModelTensors tensors)
{
    public Slope[] SlopesOf(Node formula, Tensor by) =>
        Differentiator.By(by.Dependence, tensor => tensor == by, graph.WithoutNotes(formula), graph);

    public Node By(Subscript[] entry, Slope[] slopes) =>
        slopes.Select(slope => By(entry, slope)).Aggregate(graph.Zero, graph.Plus);

    private Node By(Subscript[] entry, Slope slope)
    {
        var (subscripts, value) = (slope.Target.Subscripts.Items, slope.Value);
        List<Node> conditions = [];
        foreach (var (axis, set) in slope.Target.Tensor!.Sets.Index())
        {
            var (own, wanted) = (subscripts[axis], entry[axis]);
            if (own.Index is { Number: >= LoopIndex.FirstOfDerivative } column)
            {
                var term = wanted with { Offset = wanted.Offset - own.Offset };
                value = graph.Substitute(value, column, term);
                subscripts = Rewriting.Substitute(subscripts, column, term);
                conditions.Add(own.Offset == 0 ? graph.One : IsInside(term, set));
            }
            else if (own != wanted)
            {
                conditions.Add(graph.Call("==", tensors.PositionOf(own, set), tensors.PositionOf(wanted, set)));
            }
        }

        return conditions.Aggregate(value, (inner, condition) => graph.If(condition, inner, graph.Zero));
    }

    private Node IsInside(Subscript subscript, int set)
    {
        var position = tensors.PositionOf(subscript, set);
        return graph.Times(graph.Call(">=", position, graph.One), graph.Call("<=", position, graph.Read(tensors.Counts[set])));
    }
}

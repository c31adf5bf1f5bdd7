using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// The links among the members of a set, as a table with a column for each member. Its rows are a set that the model's text does
/// not show, and has as many members as the best linked member has neighbours.
/// </summary>
/// <param name="Set">Whose members are linked.</param>
/// <param name="LinkSet">That of the rows.</param>
/// <param name="Neighbours">The position of each neighbour. The rows beyond a member's last hold its own.</param>
/// <param name="AreLinks">1 for a neighbour, and 0 in those rows.</param>
/// <param name="Networks">The parameters whose entries are 0 but for those links.</param>
internal sealed record LinkTable(int Set, int LinkSet, Tensor Neighbours, Tensor AreLinks, NetworkTensors[] Networks)
{
    public IEnumerable<Tensor> Tensors =>
        [Neighbours, AreLinks, .. Networks.SelectMany(each => new[] { each.Outward, each.Inward })];
}

/// <param name="Source">A parameter M[k, l].</param>
/// <param name="Whole">All its entries.</param>
/// <param name="Outward">M[member, neighbour], in the shape of the table.</param>
/// <param name="Inward">M[neighbour, member].</param>
internal sealed record NetworkTensors(Statement Source, Tensor Whole, Tensor Outward, Tensor Inward);

/// <summary>Turns each sum over all members, whose terms are 0 where there is no link, into a sum over the neighbours.</summary>
internal sealed class LinkSums
{
    private readonly Graph _graph;
    private readonly ModelTensors _tensors;

    public LinkSums(Graph graph, ModelTensors tensors)
    {
        _graph = graph;
        _tensors = tensors;
        Of = tensors.Links is []
            ? node => node
            : graph.Rewriter((node, rewrite) => node is Node.Reduce { Reduction: Reduction.Sum } sum
                ? Sum(sum.Index, rewrite(sum.Body))
                : null);
    }

    public Func<Node, Node> Of { get; }

    private Node Sum(LoopIndex index, Node body)
    {
        var table = _tensors.Links.FirstOrDefault(each => each.Set == index.Set);
        foreach (var member in body.Free.Where(other => other.Set == table?.Set && other != index))
        {
            if (WithEntries(body, table!, member, index, _ => _graph.Zero).IsZero)
            {
                return OverLinks(body, table!, member, index);
            }
        }

        return _graph.Reduce(Reduction.Sum, index, body);
    }

    /// <summary>What belongs to the neighbour alone is computed once for each member, and then looked up.</summary>
    private Node OverLinks(Node body, LinkTable table, LoopIndex member, LoopIndex neighbour)
    {
        LoopIndex[] cell = [neighbour with { Set = table.LinkSet }, member];
        var chosen = neighbour with { Number = LoopIndex.FirstChosen + ModelLimits.Indices + neighbour.Number };
        var choice = new Choice(chosen, _tensors.Positions[table.Set], Text: null);
        var position = _graph.Read(table.Neighbours, cell);
        var atNeighbour = _graph.Rewriter((node, _) => node switch
        {
            _ when !node.Free.Contains(neighbour) => node,
            Node.Apply or Node.Reduce when node.Free.Contains(member) => null,
            _ => _graph.Choose(choice, _graph.Substitute(node, neighbour, new(chosen)), position),
        });
        var term = atNeighbour(WithEntries(body, table, member, neighbour, entries => _graph.Read(entries, cell)));
        return _graph.Reduce(Reduction.Sum, cell[0], _graph.If(_graph.Read(table.AreLinks, cell), term, _graph.Zero));
    }

    /// <summary>Replaces each read of a network between two members, given the table that has its entries.</summary>
    private Node WithEntries(Node body, LinkTable table, LoopIndex member, LoopIndex neighbour, Func<Tensor, Node> read) =>
        table.Networks.Aggregate(body, (node, network) => _graph.Replace(
            _graph.Replace(node, _graph.Read(network.Whole, [member, neighbour]), read(network.Outward)),
            _graph.Read(network.Whole, [neighbour, member]),
            read(network.Inward)));
}

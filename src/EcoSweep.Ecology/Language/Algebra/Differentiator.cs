using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>The entries of a tensor that a derivative is taken by. Without a tensor, it is taken by a mark.</summary>
internal readonly record struct Target(Tensor? Tensor, Sequence<Subscript> Subscripts)
{
    /// <summary>The axes whose members are computed. Their subscripts stand at the first member.</summary>
    public Sequence<(int Axis, Node Position)> Chosen { get; init; } = new([]);

    /// <summary>All that choose its entry.</summary>
    public IEnumerable<LoopIndex> Indices => Subscripts.Items.Select(subscript => subscript.Index).OfType<LoopIndex>()
        .Union(Chosen.Items.SelectMany(each => each.Position.Free));
}

/// <summary>One part of a derivative: by the target's entry, this much. By all other entries it is 0.</summary>
internal readonly record struct Slope(Target Target, Node Value);

/// <summary>
/// Symbolic differentiation that keeps only the parts that are not zero. The derivative of Σ_j a_ij N_j is one slope, a_im by
/// N_m, where m is a new index that ranges over the columns of the Jacobian.
/// </summary>
/// <param name="graph">The nodes' graph.</param>
/// <param name="seed">The slopes of a node that is itself differentiated by, or is known to have none; otherwise null.</param>
internal sealed class Differentiator(Graph graph, Func<Node, Slope[]?> seed)
{
    private readonly Dictionary<Node, Slope[]> _known = [];
    private readonly ChainRule _rule = new(graph);

    /// <summary>
    /// Whether a member that is computed once for a run is one entry of a target, and not a test of every entry.
    /// </summary>
    public bool KeepsFixedChoices { get; init; }

    /// <summary>The derivative by a mark, with all else held still. It still holds the mark.</summary>
    public static Node By(Node.Marked mark, Node node, Graph graph)
    {
        Slope[] unit = [new(new(null, new([])), graph.One)];
        var slopes = new Differentiator(graph, part => part == mark ? unit : part.HasNotes ? null : []).Of(node);
        return slopes is [var slope] ? slope.Value : graph.Zero;
    }

    /// <summary>The derivatives by the entries of the tensors that have a dependence and pass a test.</summary>
    public static Slope[] By(Dependence dependence, Func<Tensor, bool> isWanted, Node node, Graph graph) =>
        new Differentiator(graph, part => part switch
        {
            _ when !part.Dependence.HasFlag(dependence) => [],
            Node.Read read => isWanted(read.Tensor) ? [new(new(read.Tensor, new(read.Subscripts)), graph.One)] : [],
            _ => null,
        }).Of(node);

    public Slope[] Of(Node node)
    {
        if (!_known.TryGetValue(node, out var slopes))
        {
            _known[node] = slopes = seed(node) ?? node switch
            {
                Node.Apply apply => OfOperation(apply),
                Node.Reduce reduce => OfReduction(reduce),
                Node.Chosen { Position.IsFixed: true } chosen when KeepsFixedChoices => OfFixedChoice(chosen),
                Node.Chosen chosen => OfChoice(chosen),
                Node.Marked => Of(node.Operands[0]),
                Node.Checked reach => Map(Of(node.Operands[0]), value => graph.Check(reach.Subscript, reach.Reach, value)),
                Node.OfMatrix or Node.Solved or Node.Solution when node.Operands.Any(operand => Of(operand) is not []) =>
                    throw new CompilingException("No derivative is taken through solve or a function of a matrix. "
                        + "Write a difference, as in (f(x + h) - f(x - h)) / (2 * h)."),
                _ => [],
            };
        }

        return slopes;
    }

    private static Slope[] Map(Slope[] slopes, Func<Node, Node> change) =>
        Array.ConvertAll(slopes, slope => slope with { Value = change(slope.Value) });

    private Slope[] OfOperation(Node.Apply node)
    {
        var parts = Array.ConvertAll(node.Operands, operand => Of(operand).ToDictionary(part => part.Target, part => part.Value));
        var targets = node.Operands.SelectMany(Of).Select(slope => slope.Target).Distinct();
        return Merged(targets.Select(target => new Slope(target, _rule.ChangeOf(node, ChangesBy(target)))));

        Node[] ChangesBy(Target target) => Array.ConvertAll(parts, part => part.GetValueOrDefault(target, graph.Zero));
    }

    private Slope[] OfReduction(Node.Reduce node)
    {
        var slopes = Of(node.Body);
        var weight = slopes.Length == 0 ? graph.One : _rule.WeightOfTerm(node);
        return Merged(Map(slopes, value => graph.Times(weight, value)).Select(slope => Total(slope, node.Index)));
    }

    /// <summary>It is a sum with one term. The position moves in jumps, and so has no slope.</summary>
    private Slope[] OfChoice(Node.Chosen node)
    {
        var (index, positions, _) = node.Choice;
        var distance = graph.Call("abs", graph.Minus(graph.Read(positions, new Subscript(index)), node.Position));
        var isChosen = graph.Below(distance, graph.Number(0.5));
        return Merged(Map(Of(node.Body), value => graph.If(isChosen, value, graph.Zero)).Select(slope => Total(slope, index)));
    }

    private Slope[] OfFixedChoice(Node.Chosen node)
    {
        var index = node.Choice.Index;
        return Merged(Of(node.Body).Select(slope => new Slope(TargetOf(slope.Target), Choose(slope.Value))));

        Node Choose(Node part) => part.Free.Contains(index) ? graph.Choose(node.Choice, part, node.Position) : part;

        Target TargetOf(Target target)
        {
            var subscripts = target.Subscripts.Items;
            var earlier = target.Chosen.Items.Select(each => (each.Axis, Choose(each.Position)));
            var now = subscripts.Index().Where(each => each.Item.Index == index)
                .Select(each => (each.Index, graph.Plus(node.Position, graph.Number(each.Item.Offset))));
            return new(target.Tensor, new(Array.ConvertAll(subscripts, each => each.Index == index ? default : each)))
            {
                Chosen = new([.. earlier, .. now]),
            };
        }
    }

    /// <summary>Sums a slope over an index. If that index chooses the target's entry, each term is a column of its own.</summary>
    private Slope Total(Slope slope, LoopIndex index)
    {
        var (target, subscripts) = (slope.Target, slope.Target.Subscripts.Items);
        if (!target.Indices.Contains(index))
        {
            return slope with { Value = graph.Reduce(Reduction.Sum, index, slope.Value) };
        }

        var axis = Array.FindIndex(subscripts, subscript => subscript.Index == index);
        var number = LoopIndex.FirstOfDerivative + (axis >= 0 ? axis : subscripts.Length);
        while (axis < 0 && target.Indices.Any(used => used.Number == number))
        {
            number++;
        }

        var column = new Subscript(new LoopIndex(index.Set, number));
        var renamed = new Target(target.Tensor, new(Rewriting.Substitute(subscripts, index, column)))
        {
            Chosen = new([.. target.Chosen.Items.Select(each => (each.Axis, graph.Substitute(each.Position, index, column)))]),
        };
        return new(renamed, graph.Substitute(slope.Value, index, column));
    }

    private Slope[] Merged(IEnumerable<Slope> slopes) =>
    [
        .. slopes.GroupBy(slope => slope.Target, slope => slope.Value)
            .Select(same => new Slope(same.Key, same.Aggregate(graph.Plus)))
            .Where(slope => !slope.Value.IsZero),
    ];
}

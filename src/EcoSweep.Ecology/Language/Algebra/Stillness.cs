using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// Builds a number that is 0 only at a state where nothing can change any more, whatever is drawn and whenever it is. No sample
/// of draws could show that, so it follows through each formula whether its value is certain, as a product with 0 is.
/// </summary>
internal sealed class Stillness
{
    private const Dependence Varying = Dependence.Time | Dependence.Chance | Dependence.Noise;

    private readonly Graph _graph;
    private readonly Expander _expander;
    private readonly Dictionary<Node, Node> _uncertain = [];

    /// <summary>The formulas of the results, which would be cut short by an early end if they went on varying.</summary>
    private readonly List<Node> _watched = [];

    private Stillness(CheckedModel model, Graph graph, ModelTensors tensors)
    {
        _graph = graph;
        _expander = new(graph, model.Names, tensors, (_, arguments) => Watch(arguments), (_, _, formula) => Watch(formula))
        {
            InPlaceOfDraws = model.Draws.Where(draw => draw.Source.Draw!.Period is null)
                .ToDictionary(draw => draw.Source, draw => draw.WhereCertain),
        };
    }

    public static Node Of(CheckedModel model, Graph graph, ModelTensors tensors) =>
        new Stillness(model, graph, tensors).Build(model.Names, tensors);

    private Node Build(Declarations names, ModelTensors tensors)
    {
        var ofRates = names.Rates.Select(rate => Differs(
            Expand(rate), rate.IsNext
                ? _graph.Read(tensors.ValueOf(names.Find(rate.Name)!), _expander.IndicesOf(rate))
                : _graph.Zero));
        var ofEvents =
            from each in names.Events
            where each.Kind != EventKind.At
            from assignment in each.Change.Assignments
            select _graph.If(CanHappen(each), Differs(Expand(assignment.Value), Expand(assignment.Target)), _graph.Zero);
        Watch([.. names.All.Where(each => each.Kind is StatementKind.Measure or StatementKind.Peaks).Select(Expand)]);
        foreach (var reader in names.Stages.SelectMany(stage => stage.Formulas).Concat(names.Requirements))
        {
            Expand(reader);
        }

        return ofRates.Concat(ofEvents).Concat(_watched.Select(Uncertain)).Select(Total).Aggregate(_graph.Zero, _graph.Plus);
    }

    private Node Expand(Statement statement) => _graph.WithoutNotes(_expander.Expand(statement));

    private Node Watch(params Node[] formulas)
    {
        _watched.AddRange(formulas.Select(_graph.WithoutNotes));
        return formulas.Aggregate(_graph.Zero, _graph.Plus);
    }

    private Node CanHappen(ModelEvent source) => source.Kind switch
    {
        EventKind.When => Uncertain(Expand(source.Trigger)),
        EventKind.AtRate => Differs(Expand(source.Trigger), _graph.Zero),
        _ => _graph.One,
    };

    private Node Differs(Node value, Node other) =>
        Either(Either(Uncertain(value), Uncertain(other)), _graph.Call("!=", value, other));

    private Node Total(Node node) => node.Free.Aggregate(node, (sum, index) => _graph.Reduce(Reduction.Sum, index, sum));

    /// <summary>1 where a node may take other values while the state stays as it is, and otherwise 0.</summary>
    private Node Uncertain(Node node)
    {
        if (!_uncertain.TryGetValue(node, out var known))
        {
            _uncertain[node] = known = node switch
            {
                _ when (node.Dependence & Varying) == 0 => _graph.Zero,
                Node.Read => _graph.One,
                Node.Apply { Operation: Operation.Multiply, Operands: [var a, var b] } =>
                    Either(UnlessZero(a, Uncertain(b)), UnlessZero(b, Uncertain(a))),
                Node.Apply { Operation: Operation.Divide, Operands: [var a, var b] } =>
                    Either(Uncertain(a), UnlessZero(a, Uncertain(b))),
                Node.Apply { Operation: Operation.Select, Operands: [var condition, var a, var b] } =>
                    Either(Uncertain(condition), _graph.If(condition, Uncertain(a), Uncertain(b))),
                _ => node.Bound.Aggregate(
                    node.Operands.Select(Uncertain).Aggregate(Either),
                    (inner, index) => _graph.Reduce(Reduction.Maximum, index, inner)),
            };
        }

        return known;
    }

    private Node UnlessZero(Node factor, Node uncertain) =>
        _graph.If(Uncertain(factor), uncertain, _graph.If(factor, uncertain, _graph.Zero));

    private Node Either(Node one, Node other) => other.IsZero ? one : _graph.If(one, _graph.One, other);
}

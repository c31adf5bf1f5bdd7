using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// The Jacobian of a large model, in parts that hold only the entries which can be other than 0. A neighbour whose position is
/// computed is one entry. A sum that many rates share, such as the total over all patches, counts as a further state: each rate
/// then has one derivative by the sum, and the sum has one by each of its terms.
/// </summary>
internal sealed class SparseJacobian
{
    private readonly Graph _graph;
    private readonly ModelTensors _inputs;
    private readonly OrderedDictionary<Node, (Tensor Values, LoopIndex[] Indices)> _sums = [];
    private readonly HashSet<(Node, bool)> _visited = [];

    public SparseJacobian(List<StateForm> forms, IEnumerable<Tensor> rates, Graph graph, ModelTensors inputs, Lowering lowering)
    {
        _graph = graph;
        _inputs = inputs;
        var regrouping = new Regrouping(graph);
        var formulas = forms.ConvertAll(form => regrouping.Of(lowering.Links.Of(form.Rate)));
        foreach (var (form, formula) in forms.Zip(formulas))
        {
            FindSharedSums(formula, form.Indices.Length, isShared: false);
        }

        var ofSums = new Differentiator(graph, node => JacobianPart.OfEntry(node, forms, graph)) { KeepsFixedChoices = true };
        var ofRates = new Differentiator(graph, node => BySum(node) ?? JacobianPart.OfEntry(node, forms, graph))
        {
            KeepsFixedChoices = true,
        };
        var rows = forms.Zip(formulas, (form, formula) => (form.Indices, Slopes: ofRates.Of(formula)))
            .Concat(_sums.Select(sum => (sum.Value.Indices, Slopes: ofSums.Of(sum.Key))));
        Sums = [.. _sums.Values.Select(sum => sum.Values)];
        List<Tensor> states = [.. forms.Select(form => form.Value), .. Sums];
        var masks = graph.Rewriter(MaskOf);
        Parts = [.. rows.SelectMany((row, at) => row.Slopes.Select(slope => PartOf(at, row.Indices, slope)))];
        Linearisation = new(lowering, rates.Concat(Parts.Select(part => part.Values)));
        Pattern = new(lowering, [.. Parts.SelectMany(part => part.Constants, (_, constant) => constant.Tensor)]);

        // A part with one entry in each row is kept whole, so that runs share their pattern whatever their parameters.
        JacobianPart PartOf(int row, LoopIndex[] indices, Slope slope)
        {
            var part = JacobianPart.Of(row, indices, slope, states, lowering);
            var mask = part.Loops.Length > indices.Length ? masks(slope.Value) : graph.One;
            return mask.Free is [] ? part : part with { Mask = JacobianPart.ConstantOf(mask, part.Loops, lowering) };
        }
    }

    /// <summary>Only their shapes are used.</summary>
    public Tensor[] Sums { get; }

    public JacobianPart[] Parts { get; }

    /// <summary>The rates, and the values of the parts.</summary>
    public Routine Linearisation { get; }

    /// <summary>The positions and masks of the parts.</summary>
    public Readout Pattern { get; }

    /// <summary>A sum is shared if some index of the loops around it is not among its own.</summary>
    private void FindSharedSums(Node node, int indicesAround, bool isShared)
    {
        isShared |= node.Free.Length < indicesAround;
        if (!node.Dependence.HasFlag(Dependence.State) || !_visited.Add((node, isShared)))
        {
            return;
        }

        if (isShared && node is Node.Reduce sum && node.Free.Append(sum.Index).All(index => _inputs.IsDeclared(index.Set)))
        {
            _sums[node] = (_graph.NewTensor([.. node.Free.Select(index => index.Set)], Dependence.State), node.Free);
            return;
        }

        foreach (var operand in node is Node.Solved or Node.OfMatrix ? [] : node.Operands)
        {
            FindSharedSums(operand, node.Free.Length + node.Bound.Length, isShared);
        }
    }

    private Slope[]? BySum(Node node) => _sums.TryGetValue(node, out var sum)
        ? [new(new(sum.Values, new(Entries.Of(sum.Indices).Subscripts)), _graph.One)]
        : null;

    /// <summary>A constant that is 0 where the node is 0 at every state, and otherwise above 0.</summary>
    private Node MaskOf(Node node, Func<Node, Node> maskOf) => node switch
    {
        { IsFixed: true } => _graph.If(node, _graph.One, _graph.Zero),
        Node.Apply { Operation: Operation.Multiply, Operands: [var a, var b] } => _graph.If(maskOf(a), maskOf(b), _graph.Zero),
        Node.Apply { Operation: Operation.Divide, Operands: [var a, _] } => maskOf(a),
        Node.Apply { Operation: Operation.Select, Operands: [{ IsFixed: true } condition, var a, var b] } =>
            _graph.If(condition, maskOf(a), maskOf(b)),
        Node.Apply { Operation: Operation.Add or Operation.Subtract or Operation.Select, Operands: [.., var a, var b] } =>
            _graph.If(maskOf(a), _graph.One, maskOf(b)),
        _ => _graph.One,
    };
}

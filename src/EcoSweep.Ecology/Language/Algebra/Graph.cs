using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;
using static EcoSweep.Ecology.Formulas.Operation;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Makes the nodes and tensors of one model. It folds constants, drops zeros and shares equal nodes.</summary>
internal sealed class Graph : Arithmetic<Node>
{
    private readonly Dictionary<object, Node> _nodes = [];
    private readonly Dictionary<Node, Node> _rampArguments = [];
    private int _steps;
    private int _marks;

    public int TensorCount { get; private set; }

    public Node Zero => field ??= Number(0);

    public Node One => field ??= Number(1);

    public Tensor NewTensor(int[] sets, Dependence dependence, bool mayBeSparse = false) =>
        new(TensorCount++, sets, dependence) { MayBeSparse = mayBeSparse };

    public override Node Number(double amount) => Share(amount + 0.0, () => new Node.Constant(amount + 0.0));

    public Node Read(Tensor tensor, params Subscript[] subscripts) =>
        Share((tensor, new Sequence<Subscript>(subscripts)), () => new Node.Read(tensor, subscripts));

    public Node Read(Tensor tensor, IEnumerable<LoopIndex> indices) =>
        Read(tensor, [.. indices.Select(index => new Subscript(index))]);

    public override Node Emit(Operation operation, Node a, Node b, Node c) =>
        Simplify(operation, a, b, c)
        ?? Share((operation, a, b, c), () => new Node.Apply(operation, new[] { a, b, c }[..operation.Arity()]));

    public Node Plus(Node a, Node b) => Emit(Add, a, b);

    public Node Minus(Node a, Node b) => Emit(Subtract, a, b);

    public Node Times(Node a, Node b) => Emit(Multiply, a, b);

    public Node Over(Node a, Node b) => Emit(Divide, a, b);

    public Node If(Node condition, Node then, Node otherwise) => Emit(Select, condition, then, otherwise);

    public Node Reduce(Reduction reduction, LoopIndex index, Node body) =>
        body.IsZero ? body : Share((reduction, index, body), () => new Node.Reduce(reduction, index, body));

    public Node Choose(Choice choice, Node body, Node position) =>
        Share((choice, body, position), () => new Node.Chosen(choice, body, position));

    public Node OfMatrix(MatrixFunction function, LoopIndex[] rowAndColumn, Node entry, Node isKept) => Share(
        (function, new Sequence<LoopIndex>(rowAndColumn), entry, isKept),
        () => new Node.OfMatrix(function, rowAndColumn, entry, isKept));

    public Node.Solution Solution(SystemShape shape, params Node[] operands) =>
        (Node.Solution)Share((shape, new Sequence<Node>(operands)), () => new Node.Solution(shape, operands));

    public Node Solved(Node.Solution solution, Subscript[] subscripts) =>
        Share((solution, new Sequence<Subscript>(subscripts)), () => new Node.Solved(solution, subscripts));

    /// <summary>Another entry of the same array.</summary>
    public Node At(Node.Entry entry, Subscript[] subscripts) =>
        entry is Node.Read read ? Read(read.Tensor, subscripts) : Solved(((Node.Solved)entry).Whole, subscripts);

    public Node.Marked NewMark(Node value) => Mark(_marks++, value);

    public Node Check(Subscript subscript, Reach reach, Node value) =>
        Share((subscript, reach, value), () => new Node.Checked(subscript, reach, value));

    public override Node Ramp(Node a)
    {
        var ramp = base.Ramp(a);
        _rampArguments[ramp] = a;
        return ramp;
    }

    /// <summary>x where the node is ramp(x); otherwise null.</summary>
    public Node? RampArgument(Node node) => _rampArguments.GetValueOrDefault(node);

    /// <summary>A node of the same kind, with other operands.</summary>
    public Node With(Node node, Node[] operands) => node switch
    {
        _ when operands.SequenceEqual(node.Operands) => node,
        Node.Apply apply => Emit(
            apply.Operation, operands[0], operands.ElementAtOrDefault(1) ?? Zero, operands.ElementAtOrDefault(2) ?? Zero),
        Node.Reduce reduce => Reduce(reduce.Reduction, reduce.Index, operands[0]),
        Node.Chosen chosen => Choose(chosen.Choice, operands[0], operands[1]),
        Node.OfMatrix matrix => OfMatrix(matrix.Function, matrix.Bound, operands[0], operands[1]),
        Node.Solution solution => Solution(solution.Shape, operands),
        Node.Solved solved => Solved((Node.Solution)operands[0], solved.Subscripts),
        Node.Marked marked => Mark(marked.Id, operands[0]),
        Node.Checked reach => Check(reach.Subscript, reach.Reach, operands[0]),
        _ => throw new ArgumentOutOfRangeException(nameof(node)),
    };

    /// <summary>Counts one step of compiling against the limit.</summary>
    public void CountStep()
    {
        if (++_steps > ModelLimits.CompilingSteps)
        {
            throw new CompilingException(
                "With its helpers and derivatives written out, the model is too large to compile. Nest them less deeply.");
        }
    }

    protected override double? AmountOf(Node value) => (value as Node.Constant)?.Amount;

    protected override Node WithoutAbs(Node value) =>
        value is Node.Apply { Operation: Select, Operands: [_, _, var x] } && value == Call("abs", x) ? x : value;

    private Node.Marked Mark(int id, Node value) => (Node.Marked)Share((id, value), () => new Node.Marked(id, value));

    /// <summary>A product with a literal 0 is 0, even if the other factor is not a number.</summary>
    private Node? Simplify(Operation operation, Node a, Node b, Node c) => operation switch
    {
        _ when (a, b, c) is (Node.Constant x, Node.Constant y, Node.Constant z) =>
            Number(operation.Apply(x.Amount, y.Amount, z.Amount)),
        Add when a.IsZero => b,
        Add or Subtract when b.IsZero => a,
        Subtract when a.IsZero && b is Node.Apply { Operation: Subtract, Operands: [{ IsZero: true }, var inner] } => inner,
        Multiply when a.IsZero || b.IsZero => Zero,
        Multiply when a.IsOne => b,
        Multiply or Divide when b.IsOne => a,
        Divide when a.IsZero => Zero,
        Select when a is Node.Constant { Amount: not double.NaN } => a.IsZero ? c : b,
        Select when b == c => b,

        // As written, these would lose a small argument, such as a rare density in Ivlev's response.
        Subtract when b.IsOne && a is Node.Apply { Operation: Exp } => Emit(Expm1, a.Operands[0]),
        Subtract when a.IsOne && b is Node.Apply { Operation: Exp } => Negate(Emit(Expm1, b.Operands[0])),
        Log when a is Node.Apply { Operation: Add, Operands: [{ IsOne: true }, var x] } => Emit(Log1p, x),
        Log when a is Node.Apply { Operation: Add, Operands: [var x, { IsOne: true }] } => Emit(Log1p, x),
        Log when a is Node.Apply { Operation: Subtract, Operands: [{ IsOne: true }, var x] } => Emit(Log1p, Negate(x)),
        _ => null,
    };

    private Node Share(object key, Func<Node> make)
    {
        CountStep();
        if (!_nodes.TryGetValue(key, out var node))
        {
            _nodes[key] = node = make();
        }

        return node.Depth <= ModelLimits.DerivedDepth
            ? node
            : throw new CompilingException(
                $"With its derivatives, the model nests more than {ModelLimits.DerivedDepth} operations. Nest less deeply.");
    }
}

using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Turns checked statements into nodes, with helpers, derivatives and averages written out.</summary>
/// <param name="graph">The model's.</param>
/// <param name="names">Its declarations.</param>
/// <param name="tensors">Its inputs.</param>
/// <param name="statistic">Gives the node that stands for a statistic of some arguments.</param>
/// <param name="reading">Gives the node that stands for a formula at the end of a stage's member.</param>
internal sealed class Expander(
    Graph graph,
    Declarations names,
    ModelTensors tensors,
    Func<StatisticKind, Node[], Node> statistic,
    Func<Statement, Subscript[], Node, Node> reading)
{
    private readonly Dictionary<(Statement, Sequence<Subscript>, Sequence<Node>, Context), Node> _expanded = [];
    private readonly Dictionary<(Statement, bool), Node.Solution> _solutions = [];
    private readonly HashSet<Statement> _differentiating = [];
    private readonly Averages _averages = new(graph, tensors);
    private readonly Choices _choices = new(graph, tensors);
    private readonly Partials _partials = new(graph, tensors);
    private readonly Systems _systems = new(graph, tensors);
    private int _depth;

    /// <summary>Those that depend on a state, in what has been expanded so far.</summary>
    public List<Switch> Switches { get; } = [];

    /// <summary>Formulas that are written out in place of some random numbers.</summary>
    public Dictionary<Statement, Statement> InPlaceOfDraws { get; init; } = [];

    /// <summary>The indices that stand for those of a statement's left side. Equal sets get equal indices.</summary>
    public LoopIndex[] IndicesOf(Statement statement) =>
        [.. tensors.SetsOf(statement).Select((set, position) => new LoopIndex(set, position))];

    /// <summary>
    /// The right side of a statement. That of a requirement is taken at time 0, but for what it reads of stages.
    /// </summary>
    public Node Expand(Statement statement, bool isAtStart = false)
    {
        var subscripts = Array.ConvertAll(IndicesOf(statement), index => new Subscript(index));
        var node = statement.IsSolved
            ? graph.Solved(Solve(statement, isAtStart), subscripts)
            : Expand(statement, subscripts, [], new(isAtStart, Solving: null));
        return statement.Kind == StatementKind.Requirement ? AtStart(node) : node;
    }

    private Node Expand(Statement statement, Subscript[] subscripts, Node[] arguments, Context context)
    {
        var key = (statement, new Sequence<Subscript>(subscripts), new Sequence<Node>(arguments), context);
        if (!_expanded.TryGetValue(key, out var node))
        {
            _expanded[key] = node = Expand(statement.Body!, Scope.Of(statement, subscripts, arguments, context));
        }

        return node;
    }

    private Node Expand(Expression expression, Scope scope)
    {
        graph.CountStep();
        if (++_depth > 2 * ModelLimits.Depth)
        {
            throw new CompilingException(
                $"With its helpers written out, this nests more than {2 * ModelLimits.Depth} operations. Nest less deeply.");
        }

        var node = expression switch
        {
            Expression.Literal literal => graph.Number(literal.Amount),
            Expression.Symbol symbol when scope.Values.TryGetValue(symbol.Name, out var value) => value,
            Expression.Symbol symbol when scope.Subscripts.TryGetValue(symbol.Name, out var subscript) =>
                tensors.PositionOf(subscript, tensors.SetNamed(names.SetOf(symbol.Name)!)),
            Expression.Symbol { Name: Vocabulary.Time } => scope.Context.IsAtStart ? graph.Zero : graph.Read(tensors.Time),
            Expression.Operator applied => graph.Call(applied.Sign, ExpandAll(applied.Operands, scope)),
            Expression.Call call when names.IsFunction(call) => Call(call, scope),
            Expression.Call call when names.StatisticOf(Reference.Of(call)) is { } kind =>
                statistic(kind, ExpandAll(call.Arguments, scope)),
            _ => Use(expression, scope),
        };
        _depth--;
        var isOwn = expression is Expression.Call named && !names.IsFunction(named);
        if (!isOwn && Switch.SideOf(expression, node) is { } side && side.Dependence.HasFlag(Dependence.State))
        {
            Switches.Add(new(side, expression, scope.Statement));
        }

        return node;
    }

    private Node[] ExpandAll(Expression[] expressions, Scope scope) =>
        Array.ConvertAll(expressions, expression => Expand(expression, scope));

    private Node Call(Expression.Call call, Scope scope) => call.Function switch
    {
        Vocabulary.Sum => Reduce(Reduction.Sum, call.Arguments, scope),
        Vocabulary.Product => Reduce(Reduction.Product, call.Arguments, scope),
        Vocabulary.Minimum => Reduce(Reduction.Minimum, call.Arguments, scope),
        Vocabulary.Maximum => Reduce(Reduction.Maximum, call.Arguments, scope),
        Vocabulary.Count => graph.Read(tensors.Counts[tensors.SetNamed(((Expression.Symbol)call.Arguments[0]).Name)]),
        Vocabulary.Derivative => Derivative((Expression.Binding)call.Arguments[0], call.Arguments[1], scope),
        Vocabulary.Average => Average((Expression.Binding)call.Arguments[0], call.Arguments[1], scope),
        Vocabulary.Start => AtStart(Expand(call.Arguments[0], scope)),
        Vocabulary.Jacobian => Jacobian(call, scope),
        _ when names.MatrixFunctionOf(call) is { } function => OfMatrix(function, call.Arguments, scope),
        _ => graph.Call(call.Function, ExpandAll(call.Arguments, scope)),
    };

    private Node Reduce(Reduction reduction, Expression[] arguments, Scope scope)
    {
        if (arguments is not [Expression.Symbol name, _, ..])
        {
            return Expand(arguments[0], scope);
        }

        var index = Bind(name, ref scope);
        return graph.Reduce(reduction, index, Reduce(reduction, arguments[1..], scope));
    }

    private Node Derivative(Expression.Binding point, Expression body, Scope scope)
    {
        var mark = graph.NewMark(Expand(point.Value, scope));
        return graph.Unmark(Differentiator.By(mark, Expand(body, scope.With(point.Name, mark)), graph), mark);
    }

    private Node Average(Expression.Binding draw, Expression body, Scope scope)
    {
        var moments = ExpandAll(((Expression.Call)draw.Value).Arguments, scope);
        return _averages.Of(moments[0], moments[1], scope.UnusedIndex, point => Expand(body, scope.With(draw.Name, point)));
    }

    /// <summary>An argument that is used inside start() is taken at the start too.</summary>
    private Node AtStart(Node value)
    {
        if ((value.Dependence & (Dependence.Chance | Dependence.Noise)) != 0)
        {
            throw new CompilingException("start() takes no random number or noise. Draw a parameter, which keeps its value.");
        }

        var toStart = graph.Rewriter((node, _) => node switch
        {
            _ when (node.Dependence & (Dependence.State | Dependence.Time)) == 0 => node,
            Node.Read read when read.Tensor == tensors.Time => graph.Zero,
            Node.Read read => graph.Read(tensors.StartOf(read.Tensor), read.Subscripts),
            _ => null,
        });
        return toStart(value);
    }

    private Node OfMatrix(MatrixFunction function, Expression[] arguments, Scope scope)
    {
        LoopIndex[] indices = [Bind(arguments[0], ref scope), Bind(arguments[1], ref scope)];
        var isKept = arguments is [_, _, _, var condition] ? Expand(condition, scope) : graph.One;
        return graph.OfMatrix(function, indices, Expand(arguments[2], scope), isKept);
    }

    private Node Jacobian(Expression.Call call, Scope scope)
    {
        var (rate, by) = (names.DifferentiatedBy(call)!, tensors.ValueOf(names.Find(Reference.Of(call.Arguments[1])!)!));
        if (!_differentiating.Add(rate))
        {
            throw new CompilingException($"Nothing may depend on itself, but the rate of {rate.Name} uses its own jacobian.");
        }

        var slope = WithSubscripts(call.Arguments[0], scope, firstSpare: 0, row =>
        {
            var drift = graph.AtZero(Expand(rate, row, [], default), Dependence.Noise);
            var slopes = _partials.SlopesOf(drift, by);
            _differentiating.Remove(rate);
            return WithSubscripts(call.Arguments[1], scope, firstSpare: row.Length, column => _partials.By(column, slopes));
        });
        return scope.Context.IsAtStart ? AtStart(slope) : slope;
    }

    private Node.Solution Solve(Statement unknown, bool isAtStart)
    {
        if (!_solutions.TryGetValue((unknown, isAtStart), out var solution))
        {
            var axes = IndicesOf(unknown);
            var scope = Scope.Of(unknown, Array.ConvertAll(axes, axis => new Subscript(axis)), [], new(isAtStart, unknown));
            var guess = unknown.Guess is null ? null : Expand(unknown.Guess, scope);
            _solutions[(unknown, isAtStart)] = solution = _systems.Solve(unknown, axes, Expand(unknown.Body!, scope), guess);
        }

        return solution;
    }

    private Node Use(Expression expression, Scope scope)
    {
        var reference = Reference.Of(expression)!;
        var declared = names.Find(reference.Name)!;
        var arguments = ExpandAll(reference.Arguments, scope);
        var (isAtStart, solving) = scope.Context;
        return WithSubscripts(expression, scope, firstSpare: 0, subscripts => declared switch
        {
            { IsInput: true } => graph.Read(isAtStart ? tensors.StartOf(declared) : tensors.ValueOf(declared), subscripts),
            _ when InPlaceOfDraws.TryGetValue(declared, out var formula) => Expand(formula, subscripts, [], default),
            { Kind: StatementKind.Random or StatementKind.Noise } => graph.Read(tensors.ValueOf(declared), subscripts),
            { Kind: StatementKind.Stage } => reading(declared, subscripts, arguments[0]),
            _ when declared == solving => graph.Read(tensors.ValueOf(declared), subscripts),
            { IsSolved: true } => graph.Solved(Solve(declared, isAtStart), subscripts),
            _ => Expand(declared, subscripts, arguments, scope.Context),
        });
    }

    /// <summary>A computed subscript is a spare index at first, and is then put in place of that.</summary>
    private Node WithSubscripts(Expression expression, Scope scope, int firstSpare, Func<Subscript[], Node> entryAt)
    {
        var reference = Reference.Of(expression)!;
        var sets = tensors.SetsOf(names.Find(reference.Name)!);
        var areRings = Array.ConvertAll(sets, set => names.Find(tensors.SetNames[set])!.IsRing);
        var forms = reference.Subscripts.Select(names.FormOf)
            .Zip(areRings, (form, isRing) => isRing && Wraps(form) ? null : form)
            .ToArray();
        Subscript[] subscripts = [.. forms.Select((form, axis) => form is null ? new(Spare(axis)) : scope.Resolve(form.Value))];
        var node = entryAt(subscripts);
        foreach (var (axis, form) in forms.Index())
        {
            if (form is null)
            {
                var position = Expand(reference.Subscripts[axis], scope);
                var member = areRings[axis] ? OnRing(position, sets[axis]) : position;
                node = _choices.Fix(node, Spare(axis), member, expression.Spell());
            }
            else if (!subscripts[axis].IsPlain && form is not { Index: not null, Offset: 0 })
            {
                // An index that is passed on as it came was checked where it was shifted.
                var place = scope.Statement.Text.PlaceOf(reference.Column);
                node = graph.Check(subscripts[axis], new(reference.Name, sets[axis], place), node);
            }
        }

        return node;

        LoopIndex Spare(int axis) => new(sets[axis], scope.UnusedIndex(sets[axis]).Number + firstSpare + axis);

        static bool Wraps(SubscriptForm? form) =>
            form is not ({ IsNumber: false, Offset: 0 } or { IsNumber: true, Offset: 1 });
    }

    private Node OnRing(Node position, int set) =>
        graph.Plus(graph.Call("mod", graph.Minus(position, graph.One), graph.Read(tensors.Counts[set])), graph.One);

    private LoopIndex Bind(Expression symbol, ref Scope scope)
    {
        var name = ((Expression.Symbol)symbol).Name;
        var index = scope.UnusedIndex(tensors.SetNamed(names.SetOf(name)!));
        scope = scope with { Subscripts = scope.Subscripts.SetItem(name, new(index)) };
        return index;
    }
}

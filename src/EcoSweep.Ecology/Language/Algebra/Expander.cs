using System.Collections.Immutable;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>A place in a statement where a formula jumps or has a kink.</summary>
/// <param name="Side">Its value changes from one side to the other.</param>
/// <param name="Text">The comparison or function.</param>
/// <param name="Statement">Where it stands.</param>
internal sealed record Switch(Node Side, Expression Text, Statement Statement)
{
    public bool IsJump => Text is not Expression.Call { Function: "abs" or "min" or "max" };
}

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
    private readonly Dictionary<(Statement, Sequence<Subscript>, Sequence<Node>, bool), Node> _expanded = [];
    private readonly Averages _averages = new(graph, tensors);
    private readonly Choices _choices = new(graph, tensors);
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
        var node = Expand(statement, [.. IndicesOf(statement).Select(index => new Subscript(index))], [], isAtStart);
        return statement.Kind == StatementKind.Requirement ? AtStart(node) : node;
    }

    private Node Expand(Statement statement, Subscript[] subscripts, Node[] arguments, bool isAtStart)
    {
        var key = (statement, new Sequence<Subscript>(subscripts), new Sequence<Node>(arguments), isAtStart);
        if (!_expanded.TryGetValue(key, out var node))
        {
            var scope = new Scope(
                statement,
                statement.Indices.Select(index => index.Name).Zip(subscripts, KeyValuePair.Create).ToImmutableDictionary(),
                statement.Arguments.Select(argument => argument.Name).Zip(arguments, KeyValuePair.Create).ToImmutableDictionary(),
                isAtStart);
            _expanded[key] = node = Expand(statement.Body!, scope);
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
                PositionOf(subscript, tensors.SetNamed(names.SetOf(symbol.Name)!)),
            Expression.Symbol { Name: Vocabulary.Time } => scope.IsAtStart ? graph.Zero : graph.Read(tensors.Time),
            Expression.Operator applied => graph.Call(applied.Sign, ExpandAll(applied.Operands, scope)),
            Expression.Call call when Vocabulary.AllFunctions.Contains(call.Function) => Call(call, scope),
            Expression.Call call when names.StatisticOf(Reference.Of(call)) is { } kind =>
                statistic(kind, ExpandAll(call.Arguments, scope)),
            _ => Use(expression, scope),
        };
        _depth--;
        if (SideOf(expression, node) is { } side && side.Dependence.HasFlag(Dependence.State))
        {
            Switches.Add(new(side, expression, scope.Statement));
        }

        return node;
    }

    private static Node? SideOf(Expression expression, Node node) => expression switch
    {
        Expression.Operator { IsComparison: true } or Expression.Call { Function: "sign" or "floor" or "ceil" } => node,
        Expression.Call { Function: "abs" or "min" or "max" } when node is Node.Apply { Operation: Operation.Select } =>
            node.Operands[0],
        _ => null,
    };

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
        _ => graph.Call(call.Function, ExpandAll(call.Arguments, scope)),
    };

    private Node Reduce(Reduction reduction, Expression[] arguments, Scope scope)
    {
        if (arguments is not [Expression.Symbol name, _, ..])
        {
            return Expand(arguments[0], scope);
        }

        var index = scope.UnusedIndex(tensors.SetNamed(names.SetOf(name.Name)!));
        var inner = scope with { Subscripts = scope.Subscripts.SetItem(name.Name, new(index)) };
        return graph.Reduce(reduction, index, Reduce(reduction, arguments[1..], inner));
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

    /// <summary>A computed subscript is an index of its own at first, and is then put in place of that.</summary>
    private Node Use(Expression expression, Scope scope)
    {
        var reference = Reference.Of(expression)!;
        var declared = names.Find(reference.Name)!;
        var sets = tensors.SetsOf(declared);
        var forms = Array.ConvertAll(reference.Subscripts, names.FormOf);
        Subscript[] subscripts = [.. forms.Select((form, axis) => form is null ? new(Unused(axis)) : Resolve(form.Value, scope))];
        var arguments = ExpandAll(reference.Arguments, scope);
        var node = declared switch
        {
            { IsInput: true } => graph.Read(scope.IsAtStart ? tensors.StartOf(declared) : tensors.ValueOf(declared), subscripts),
            _ when InPlaceOfDraws.TryGetValue(declared, out var formula) => Expand(formula, subscripts, [], isAtStart: false),
            { Kind: StatementKind.Random or StatementKind.Noise } => graph.Read(tensors.ValueOf(declared), subscripts),
            { Kind: StatementKind.Stage } => reading(declared, subscripts, arguments[0]),
            _ => Expand(declared, subscripts, arguments, scope.IsAtStart),
        };
        foreach (var (axis, form) in forms.Index())
        {
            if (form is null)
            {
                node = _choices.Fix(node, Unused(axis), Expand(reference.Subscripts[axis], scope), expression.Spell());
            }
            else if (!subscripts[axis].IsPlain && form is not { Index: not null, Offset: 0 })
            {
                // An index that is passed on as it came was checked where it was shifted.
                var place = scope.Statement.Text.PlaceOf(reference.Column);
                node = graph.Check(subscripts[axis], new(reference.Name, sets[axis], place), node);
            }
        }

        return node;

        LoopIndex Unused(int axis) => new(sets[axis], scope.UnusedIndex(sets[axis]).Number + axis);
    }

    private static Subscript Resolve(SubscriptForm form, Scope scope) => form switch
    {
        { Index.Name: { } index } => scope.Subscripts[index] with { Offset = scope.Subscripts[index].Offset + form.Offset },
        { CountedSet: not null } => new(null, form.Offset, IsFromLast: true),
        _ => new(null, form.Offset - 1),
    };

    /// <summary>An index as a number, from 1.</summary>
    private Node PositionOf(Subscript subscript, int set)
    {
        var origin = subscript switch
        {
            { Index: { } index } => graph.Read(tensors.Positions[set], new Subscript(index)),
            { IsFromLast: true } => graph.Read(tensors.Counts[set]),
            _ => graph.One,
        };
        return graph.Plus(origin, graph.Number(subscript.Offset));
    }

    /// <summary>What the local names stand for, at one place in a statement.</summary>
    private sealed record Scope(
        Statement Statement,
        ImmutableDictionary<string, Subscript> Subscripts,
        ImmutableDictionary<string, Node> Values,
        bool IsAtStart)
    {
        public Scope With(string name, Node value) => this with { Values = Values.SetItem(name, value) };

        /// <summary>An index that nothing in scope depends on, so that binding it captures nothing.</summary>
        public LoopIndex UnusedIndex(int set)
        {
            var used = Subscripts.Values.Select(subscript => subscript.Index).OfType<LoopIndex>()
                .Concat(Values.Values.SelectMany(value => value.Free));
            return new(set, used.Select(index => index.Number + 1).DefaultIfEmpty().Max());
        }
    }
}

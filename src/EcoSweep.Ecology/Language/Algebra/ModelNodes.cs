using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>A node, and the indices for whose members it is wanted.</summary>
internal sealed record Term(Node Node, LoopIndex[] Axes)
{
    public bool UsesTime => Node.Dependence.HasFlag(Dependence.Time);
}

/// <summary>The node of each formula in a model, and the statistics and the readings of stages that those use.</summary>
internal sealed class ModelNodes
{
    private readonly Graph _graph;
    private readonly Expander _expander;
    private readonly Choices _choices;
    private readonly OrderedDictionary<Statement, Node> _nodes = [];

    /// <exception cref="ModelMistakesException">Expanding passes a limit.</exception>
    public ModelNodes(CheckedModel model, Graph graph, ModelTensors inputs, string file)
    {
        var names = model.Names;
        _graph = graph;
        _choices = new(graph, inputs);
        Statistics = new(graph, inputs);
        Readings = new(graph, inputs, Statistics);
        _expander = new(graph, names, inputs, Statistics.Read, Readings.Read);

        // Here each argument stays in its place, so that an if around a statistic or a stage counts for its subscripts.
        var atOneTime = new Expander(
            graph, names, inputs, (_, arguments) => arguments.Aggregate(graph.Zero, graph.Plus), (_, _, formula) => formula);
        var positions = names.Changes.SelectMany(change => change.Assignments).SelectMany(each => each.Positions);
        var statements = model.Source.Statements.Where(IsComputed).Concat(names.InnerFormulas).Concat(positions)
            .Select(statement => (statement, statement.IsInput))
            .Concat(model.Draws.SelectMany(draw => draw.Arguments, (draw, argument) => (argument, draw.Source.IsInput)));
        var ofSteps = new Expander(graph, names, inputs, (_, _) => graph.Zero, (_, _, _) => graph.Zero);
        var stepping = names.HasGenerations || names.Rates is []
            ? names.Rates.Concat(names.Events.SelectMany(each => each.Change.Formulas)).ToHashSet()
            : [];

        // So that a mistake in an equation is shown there, and not where its unknown is used.
        var solved = model.Order.Where(statement => statement.IsSolved).Select(statement => (statement, false));
        Tensor? unread = null;
        var ofSolved = new Expander(graph, names, inputs, Probe, (_, _, formula) => Probe(default, [formula]));
        foreach (var (statement, isAtStart) in solved.Concat(statements))
        {
            try
            {
                if (statement.IsSolved)
                {
                    ofSolved.Expand(statement);
                    continue;
                }

                if (stepping.Contains(statement))
                {
                    ofSteps.Expand(statement);
                }

                var node = _expander.Expand(statement, isAtStart);
                var isLater = (node.Dependence & (Dependence.Statistic | Dependence.Stage)) != 0;
                _nodes[statement] = graph.WithoutNotes(node);
                RequireMeaning(_nodes[statement], names);
                WithReaches.AddRange((isLater ? atOneTime.Expand(statement) : node) is { HasNotes: true } noted ? [noted] : []);
            }
            catch (CompilingException error)
            {
                throw new ModelMistakesException(file, [new(statement.Place, error.Message)]);
            }
        }

        HasJumpsInSteps = ofSteps.Switches.Exists(each => each.IsJump);

        Node Probe(StatisticKind kind, Node[] arguments)
        {
            inputs.RequireDeclaredIndices(arguments, "A statistic over time or a stage");
            return graph.Read(unread ??= graph.NewTensor([], Dependence.Statistic));
        }
    }

    public Statistics Statistics { get; }

    public Readings Readings { get; }

    public List<Switch> Switches => _expander.Switches;

    /// <summary>Whether a next value or an event's change jumps at some value of a state, in a model without rates.</summary>
    public bool HasJumpsInSteps { get; }

    /// <summary>The nodes that hold a subscript which may lie outside its set.</summary>
    public List<Node> WithReaches { get; } = [];

    public List<Node> All => [.. _nodes.Values, .. Arguments];

    /// <summary>All but those of changes and draws, which are computed at single moments.</summary>
    public IEnumerable<Node> Continuous =>
        _nodes.Where(each => each.Key.Kind is not (StatementKind.Change or StatementKind.Argument))
            .Select(each => each.Value).Concat(Arguments);

    /// <summary>Those of the measures, peaks, statistics and readings.</summary>
    public IEnumerable<Node> Results =>
        _nodes.Where(each => each.Key.Kind is StatementKind.Measure or StatementKind.Peaks)
            .Select(each => each.Value).Concat(Arguments);

    private IEnumerable<Node> Arguments =>
        Statistics.All.SelectMany(each => each.Arguments).Concat(Readings.All.Select(each => each.Formula));

    /// <summary>Null for an input without a default.</summary>
    public Node? Find(Statement statement) => _nodes.GetValueOrDefault(statement);

    public LoopIndex[] IndicesOf(Statement statement) => _expander.IndicesOf(statement);

    public Term TermOf(Statement statement) => new(_nodes[statement], IndicesOf(statement));

    /// <summary>For the one member of its first indices whose positions some tensors hold.</summary>
    public Term TermOf(Statement statement, IEnumerable<Tensor> members) => members.Aggregate(
        TermOf(statement), (term, member) => new(_choices.Fix(term.Node, term.Axes[0], _graph.Read(member)), term.Axes[1..]));

    /// <summary>For what shows only once the helpers are written out.</summary>
    private static void RequireMeaning(Node formula, Declarations names)
    {
        if (!formula.IsLinearIn(Dependence.Noise))
        {
            throw new CompilingException("A rate must be linear in white noise, as r * N + sigma * N * W is. "
                + "For any other dependence, write random W ~ normal(0, 1) every 1, or let the noise drive a variable.");
        }

        if (!names.HasState && (formula.Dependence & (Dependence.Time | Dependence.Statistic)) != 0)
        {
            throw new CompilingException("A model without a state has no time, and no statistics over it. Declare a state.");
        }
    }

    /// <summary>A helper is written out where it is used.</summary>
    private static bool IsComputed(Statement statement) => statement is { Body: not null, Kind: not StatementKind.Helper };
}

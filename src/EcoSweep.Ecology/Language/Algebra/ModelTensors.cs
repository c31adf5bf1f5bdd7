using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>The points of a quadrature rule, as a set that the model's text does not show.</summary>
internal sealed record RuleTensors(int Set, Tensor Points, Tensor Weights);

/// <summary>
/// The tensors that a run fills in, and from which all else is computed. Sets are numbered as they are declared.
/// </summary>
internal sealed class ModelTensors
{
    private readonly Graph _graph;
    private readonly Declarations _names;
    private readonly List<string> _setNames;
    private readonly Dictionary<Statement, Tensor> _values = [];
    private readonly Dictionary<Statement, Tensor> _starts = [];

    /// <param name="graph">The model's.</param>
    /// <param name="names">Its declarations.</param>
    /// <param name="networks">The parameters with two indices of one set that are to be held as lists of links.</param>
    public ModelTensors(Graph graph, Declarations names, IReadOnlyList<Statement> networks)
    {
        _graph = graph;
        _names = names;
        _setNames = [.. names.OfKind(StatementKind.Set).Select(set => set.Name)];
        Time = graph.NewTensor([], Dependence.Time);
        Moment = graph.NewTensor([], Dependence.Chance);
        StepLength = graph.NewTensor([], Dependence.Noise);
        Counts = [.. _setNames.Select(_ => graph.NewTensor([], Dependence.None))];
        Positions = [.. _setNames.Select((_, set) => graph.NewTensor([set], Dependence.None))];
        var bySet = networks.GroupBy(network => SetsOf(network)[0]).ToList();
        NormalRule = Rule(_setNames.Count + bySet.Count);
        IntervalRule = Rule(NormalRule.Set + 1);
        EventMembers = MembersOf(names.Events.Select(each => each.Change));
        StageMembers = MembersOf(names.Stages.Select(each => each.Change));
        foreach (var input in names.All.Where(statement => statement.IsInput))
        {
            var sets = SetsOf(input);
            var mayBeSparse = sets.Length > 0 && input.Kind != StatementKind.Variable;
            _starts[input] = graph.NewTensor(sets, Dependence.None, mayBeSparse);
            _values[input] = input.IsState ? graph.NewTensor(sets, Dependence.State, mayBeSparse) : _starts[input];
        }

        foreach (var drawn in names.All.Where(statement => statement.Kind is StatementKind.Random or StatementKind.Noise))
        {
            _values[drawn] =
                graph.NewTensor(SetsOf(drawn), drawn.Kind == StatementKind.Noise ? Dependence.Noise : Dependence.Chance);
        }

        foreach (var unknown in names.All.Where(statement => statement.IsSolved))
        {
            _values[unknown] = graph.NewTensor(SetsOf(unknown), Dependence.Unknown);
        }

        Links = [.. bySet.Select((same, at) => Table(same.Key, _setNames.Count + at, same))];

        LinkTable Table(int set, int linkSet, IEnumerable<Statement> sources)
        {
            var entries = sources.Select(each => new NetworkTensors(each, _starts[each], Cells(), Cells()));
            return new(set, linkSet, Cells(), Cells(), [.. entries]);

            Tensor Cells() => graph.NewTensor([linkSet, set], Dependence.None);
        }

        Tensor[] MembersOf(IEnumerable<ModelChange> changes) =>
        [
            .. Enumerable.Range(0, changes.Select(change => change.Members.Length).DefaultIfEmpty().Max())
                .Select(_ => graph.NewTensor([], Dependence.Stage)),
        ];

        RuleTensors Rule(int set) => new(set, graph.NewTensor([set], Dependence.None), graph.NewTensor([set], Dependence.None));
    }

    /// <summary>The declared sets. Those of any links follow them, and then those of the two rules.</summary>
    public IReadOnlyList<string> SetNames => _setNames;

    /// <summary>The set whose members are runs side by side. It follows those of the rules.</summary>
    public int LaneSet => IntervalRule.Set + 1;

    public IReadOnlyList<LinkTable> Links { get; }

    public Tensor Time { get; }

    /// <summary>The bits that tell the present draws from those of other tries, stages and events.</summary>
    public Tensor Moment { get; }

    /// <summary>That of the present step, in a model with white noise.</summary>
    public Tensor StepLength { get; }

    /// <summary>For each set, its size.</summary>
    public IReadOnlyList<Tensor> Counts { get; }

    /// <summary>For each set, the numbers 1, 2, and so on.</summary>
    public IReadOnlyList<Tensor> Positions { get; }

    /// <summary>For an average over the standard normal distribution.</summary>
    public RuleTensors NormalRule { get; }

    /// <summary>For an integral from 0 to 1.</summary>
    public RuleTensors IntervalRule { get; }

    /// <summary>For each index of the event that is happening, its member's position.</summary>
    public Tensor[] EventMembers { get; }

    /// <summary>The same for the stage that is running.</summary>
    public Tensor[] StageMembers { get; }

    public int[] SetsOf(Statement statement) => [.. _names.SetsOf(statement).Select(set => SetNamed(set!))];

    public int SetNamed(string name) => _setNames.IndexOf(name);

    public bool IsDeclared(int set) => set < _setNames.Count;

    public bool IsRule(int set) => set >= NormalRule.Set;

    /// <summary>A subscript as a number, from 1.</summary>
    public Node PositionOf(Subscript subscript, int set)
    {
        var origin = subscript switch
        {
            { Index: { } index } => _graph.Read(Positions[set], new Subscript(index)),
            { IsFromLast: true } => _graph.Read(Counts[set]),
            _ => _graph.One,
        };
        return _graph.Plus(origin, _graph.Number(subscript.Offset));
    }

    /// <summary>For formulas whose values a run is to keep.</summary>
    /// <exception cref="CompilingException">One depends on an unknown, or a point of a derivative or an average.</exception>
    public void RequireDeclaredIndices(Node[] formulas, string keeper)
    {
        if (Array.Exists(formulas, formula => formula.Dependence.HasFlag(Dependence.Unknown)))
        {
            throw new CompilingException(
                $"{keeper} cannot use the unknown of the equation that it stands in. Put it outside that.");
        }

        var hasMark = formulas.SelectMany(formula => formula.Parts()).Any(part => part is Node.Marked);
        if (hasMark || formulas.SelectMany(formula => formula.Free).Any(index => IsRule(index.Set)))
        {
            throw new CompilingException($"{keeper} cannot use the new name of a derivative or an average. Put it outside that.");
        }
    }

    /// <summary>A parameter, or the present value of a state, a random number, a noise or an unknown.</summary>
    public Tensor ValueOf(Statement input) => _values[input];

    /// <summary>A parameter, or the start of a state.</summary>
    public Tensor StartOf(Statement input) => _starts[input];

    public Tensor StartOf(Tensor state) => _starts[_values.First(value => value.Value == state).Key];
}

using EcoSweep.Ecology.Equations.Algebra;
using EcoSweep.Ecology.Equations.Checking;
using EcoSweep.Ecology.Equations.Syntax;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Equations.Code;

/// <summary>A tensor that holds the values of a statement.</summary>
internal sealed record Output(Statement Statement, Tensor Tensor);

/// <summary>A density or variable, with the tensors that the solver reads and writes.</summary>
/// <param name="Form">How it is followed.</param>
/// <param name="Rate">The rate of its unknowns.</param>
/// <param name="RampScale">The density below which its decline slows down, if it has such a factor.</param>
internal sealed record CompiledState(StateForm Form, Tensor Rate, Tensor? RampScale);

/// <summary>Derivatives of one state's rates by one state's unknowns or, with a state of -1, by time.</summary>
internal sealed record JacobianPart(int RowState, Entries Rows, int ColumnState, Entries Columns, LoopIndex[] Loops, Tensor Values);

/// <summary>A sum over a quadrature rule, and the same sum of magnitudes, against which its error counts.</summary>
internal sealed record AverageProbe(Tensor Value, Tensor Magnitude);

/// <summary>All the routines of a model. It is complete once constructed, and threads share it.</summary>
internal sealed class CompiledModel
{
    private readonly Graph _graph = new();
    private readonly Lowering _lowering;
    private readonly Expander _expander;
    private readonly OrderedDictionary<Statement, Node> _nodes = [];

    /// <exception cref="ModelMistakesException">Compiling passes a limit.</exception>
    public CompiledModel(CheckedModel model, string file)
    {
        Model = model;
        Inputs = new ModelTensors(_graph, model.Names);
        _lowering = new Lowering(_graph, Inputs);
        _expander = new Expander(_graph, model.Names, Inputs);
        var place = model.Names.Rates[0].Place;
        try
        {
            List<Node> annotated = [];
            foreach (var statement in model.Source.Statements.Where(each => each.Body is not null && each.Kind != StatementKind.Helper))
            {
                place = statement.Place;
                annotated.Add(_expander.Expand(statement));
                _nodes[statement] = _graph.WithoutNotes(annotated[^1]);
            }

            place = model.Names.Rates[0].Place;
            NodesWithReaches = annotated.FindAll(node => node.HasNotes);
            var read = _nodes.Values.SelectMany(node => node.Parts()).OfType<Node.Read>().Select(part => part.Tensor).ToHashSet();
            UsedInputs = [.. model.Inputs.Where(input => input.IsState || read.Contains(Inputs.StartOf(input)))];
            States = CompileStates();
            UsesTime = States.Any(state => state.Form.Rate.Dependence.HasFlag(Dependence.Time));
            Rates = new(_lowering, States.Select(state => state.Rate));
            JacobianParts = [.. Differentiate()];
            Linearisation = new(_lowering, States.Select(state => state.Rate).Concat(JacobianParts.Select(part => part.Values)));
            RampScales = new(_lowering, States.Select(state => state.RampScale).OfType<Tensor>());
            Measures = [.. model.Names.OfKind(StatementKind.Measure).Select(OutputOf)];
            Measuring = new(_lowering, Measures.Select(measure => measure.Tensor));
            Defaults = UsedInputs.Where(input => _nodes.GetValueOrDefault(input) is not (null or Node.Constant))
                .Select(OutputOf)
                .ToDictionary(output => output.Statement, output => (output.Tensor, new Routine(_lowering, [output.Tensor])));
            TimeParts = [.. FindTimeParts()];
            TimeConstants = new(_lowering, TimeParts.SelectMany(part => part.Parts()).OfType<Node.Read>()
                .Select(read => read.Tensor).Where(tensor => _lowering.DefinitionOf(tensor) is not null).Distinct());
            Probes = [.. ProbesOfAverages()];
            Probing = new(_lowering, Probes.SelectMany(probe => new[] { probe.Value, probe.Magnitude }));
        }
        catch (ModelTooLargeException error)
        {
            throw new ModelMistakesException(file, [new(place, error.Message)]);
        }
    }

    public CheckedModel Model { get; }

    public ModelTensors Inputs { get; }

    public int TensorCount => _graph.TensorCount;

    /// <summary>The nodes that hold a subscript which may lie outside its set.</summary>
    public IReadOnlyList<Node> NodesWithReaches { get; }

    public IReadOnlyList<CompiledState> States { get; }

    public bool UsesTime { get; }

    public Routine Rates { get; }

    public IReadOnlyList<JacobianPart> JacobianParts { get; }

    /// <summary>The rates, and the parts of the Jacobian.</summary>
    public Routine Linearisation { get; }

    public Routine RampScales { get; }

    public IReadOnlyList<Output> Measures { get; }

    public Routine Measuring { get; }

    /// <summary>The defaults and starts that are not one number.</summary>
    public IReadOnlyDictionary<Statement, (Tensor Tensor, Routine Routine)> Defaults { get; }

    public IReadOnlyList<AverageProbe> Probes { get; }

    public Routine Probing { get; }

    /// <summary>The functions of time alone that may have a switch or a pulse. Their constant parts are single reads.</summary>
    public IReadOnlyList<Node> TimeParts { get; }

    /// <summary>Computes those constant parts.</summary>
    public Routine TimeConstants { get; }

    public bool MeasuresUseTime => Measures.Any(measure => _nodes[measure.Statement].Dependence.HasFlag(Dependence.Time));

    /// <summary>The states, and the parameters that have a part in some formula. Each follows those that its default uses.</summary>
    public Statement[] UsedInputs { get; }

    /// <summary>Null unless the default or start is one number.</summary>
    public double? NumberOf(Statement input) => (_nodes.GetValueOrDefault(input) as Node.Constant)?.Amount;

    private Output OutputOf(Statement statement) => new(statement, _lowering.Output(_nodes[statement], _expander.IndicesOf(statement)));

    private List<CompiledState> CompileStates()
    {
        var names = Model.Names;
        var forms = names.All.Where(statement => statement.IsState).Select(state => new StateForm(
            _graph, state, Inputs.ValueOf(state), _expander.IndicesOf(state), _nodes[names.Rates.First(rate => rate.Name == state.Name)]));
        var all = forms.ToList();
        all.ForEach(form => form.FindDensityThatHaltsIt(all));
        return all.ConvertAll(form => new CompiledState(
            form, _lowering.Output(form.Rate, form.Indices), form.RampScale is { } scale ? _lowering.Output(scale, []) : null));
    }

    /// <summary>Products are regrouped first, so that their constant parts are not differentiated with them.</summary>
    private IEnumerable<JacobianPart> Differentiate()
    {
        var forms = States.Select(state => state.Form).ToList();
        var regrouping = new Regrouping(_graph);
        var differentiator = new Differentiator(_graph, node => node switch
        {
            { IsFixed: true } => [],
            Node.Read read => [new(new(read.Tensor, new(read.Subscripts)), FormOf(read)?.ChangePerUnknown(read) ?? _graph.One)],
            _ => null,
        });
        foreach (var (row, form) in forms.Index())
        {
            foreach (var (target, value) in differentiator.Of(regrouping.Of(form.Rate)))
            {
                // Columns go outermost, so that the vectors run down them.
                var subscripts = target.Subscripts.Items;
                var columns = subscripts.Select(subscript => subscript.Index).OfType<LoopIndex>().Except(form.Indices);
                LoopIndex[] loops = [.. form.Indices.SkipLast(1), .. columns, .. form.Indices.TakeLast(1)];
                yield return new(
                    row,
                    Entries.Of(form.Indices),
                    forms.FindIndex(other => other.Value == target.Tensor),
                    new(target.Tensor!.Sets, subscripts),
                    loops,
                    _lowering.Output(value, loops));
            }
        }

        StateForm? FormOf(Node.Read read) => forms.Find(form => form.Value == read.Tensor);
    }

    private IEnumerable<Node> FindTimeParts()
    {
        var withConstantsRead = _graph.Rewriter((node, _) =>
            node is { IsFixed: true, Operands: [_, ..] } ? _graph.Read(_lowering.Output(node, node.Free), node.Free) : null);
        return _nodes.Values.SelectMany(node => node.Parts(part => !part.IsFixed && !MayBeSudden(part)))
            .Where(MayBeSudden).Distinct().Select(withConstantsRead);

        static bool MayBeSudden(Node node) => node is Node.Apply { Dependence: Dependence.Time } and not (
            Node.Apply { Operation: Operation.Add or Operation.Subtract or Operation.Multiply }
            or Node.Apply { Operation: Operation.Divide, Operands: [_, { IsFixed: true }] });
    }

    /// <summary>An average within another shows in the outer one.</summary>
    private IEnumerable<AverageProbe> ProbesOfAverages() =>
        _nodes.Values.SelectMany(node => node.Parts()).Distinct().OfType<Node.Reduce>()
            .Where(sum => Inputs.IsRule(sum.Index.Set) && !sum.Free.Any(index => Inputs.IsRule(index.Set)))
            .Select(sum => new AverageProbe(
                _lowering.Output(sum, sum.Free),
                _lowering.Output(_graph.Reduce(Reduction.Sum, sum.Index, _graph.Call("abs", sum.Body)), sum.Free)));
}

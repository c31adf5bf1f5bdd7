using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A tensor that holds the values of a statement.</summary>
internal sealed record Output(Statement Statement, Tensor Tensor);

/// <summary>A density or variable, with the tensors that the solver reads and writes.</summary>
/// <param name="Form">How it is followed.</param>
/// <param name="Rate">The rate of its unknowns.</param>
/// <param name="RampScale">The density below which its decline slows down, if it has such a factor.</param>
internal sealed record CompiledState(StateForm Form, Tensor Rate, Tensor? RampScale);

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
            foreach (var statement in model.Source.Statements.Where(IsComputed))
            {
                place = statement.Place;
                annotated.Add(_expander.Expand(statement));
                _nodes[statement] = _graph.WithoutNotes(annotated[^1]);
            }

            place = model.Names.Rates[0].Place;
            NodesWithReaches = annotated.FindAll(node => node.HasNotes);
            var read = _nodes.Values.SelectMany(node => node.Parts()).OfType<Node.Read>().Select(part => part.Tensor).ToHashSet();
            UsedInputs = [.. model.Inputs.Where(input => input.IsState || read.Contains(Inputs.StartOf(input)))];
            var forms = FormsOfStates();
            States = forms.ConvertAll(Compile);
            UsesTime = States.Any(state => state.Form.Rate.Dependence.HasFlag(Dependence.Time));
            Rates = new(_lowering, States.Select(state => state.Rate));
            JacobianParts = [.. JacobianPart.AllOf(forms, _graph, _lowering)];
            Linearisation = new(_lowering, States.Select(state => state.Rate).Concat(JacobianParts.Select(part => part.Values)));
            RampScales = new(_lowering, States.Select(state => state.RampScale).OfType<Tensor>());
            Measures = [.. model.Names.OfKind(StatementKind.Measure).Select(OutputOf)];
            Measuring = new(_lowering, Measures.Select(measure => measure.Tensor));
            Defaults = UsedInputs.Where(input => _nodes.GetValueOrDefault(input) is not (null or Node.Constant))
                .Select(OutputOf)
                .ToDictionary(output => output.Statement, output => (output.Tensor, new Routine(_lowering, [output.Tensor])));
            TimeFunctions = new(_nodes.Values, _graph, _lowering);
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

    public TimeFunctions TimeFunctions { get; }

    public bool MeasuresUseTime => Measures.Any(measure => _nodes[measure.Statement].Dependence.HasFlag(Dependence.Time));

    /// <summary>
    /// The states, and the parameters that have a part in some formula. Each follows those that its default uses.
    /// </summary>
    public Statement[] UsedInputs { get; }

    /// <summary>Null unless the default or start is one number.</summary>
    public double? NumberOf(Statement input) => (_nodes.GetValueOrDefault(input) as Node.Constant)?.Amount;

    /// <summary>A helper is written out where it is used.</summary>
    private static bool IsComputed(Statement statement) => statement is { Body: not null, Kind: not StatementKind.Helper };

    private Output OutputOf(Statement statement) =>
        new(statement, _lowering.Output(_nodes[statement], _expander.IndicesOf(statement)));

    private List<StateForm> FormsOfStates()
    {
        var rates = Model.Names.Rates.ToDictionary(rate => rate.Name, rate => _nodes[rate]);
        var forms = Model.Names.All.Where(statement => statement.IsState)
            .Select(state => new StateForm(_graph, state, Inputs.ValueOf(state), _expander.IndicesOf(state), rates[state.Name]))
            .ToList();
        forms.ForEach(form => form.FindDensityThatHaltsIt(forms));
        return forms;
    }

    private CompiledState Compile(StateForm form) =>
        new(form, _lowering.Output(form.Rate, form.Indices), form.RampScale is { } scale ? _lowering.Output(scale, []) : null);

    /// <summary>An average within another shows in the outer one.</summary>
    private IEnumerable<AverageProbe> ProbesOfAverages() =>
        _nodes.Values.SelectMany(node => node.Parts()).Distinct().OfType<Node.Reduce>()
            .Where(sum => Inputs.IsRule(sum.Index.Set) && !sum.Free.Any(index => Inputs.IsRule(index.Set)))
            .Select(sum => new AverageProbe(
                _lowering.Output(sum, sum.Free),
                _lowering.Output(_graph.Reduce(Reduction.Sum, sum.Index, _graph.Call("abs", sum.Body)), sum.Free)));
}

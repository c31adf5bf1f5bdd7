using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A density or variable, with the tensors that the solver reads and writes.</summary>
/// <param name="Form">How it is followed.</param>
/// <param name="Rate">The rate of its unknowns.</param>
/// <param name="RampScale">The density below which its decline slows down, if it has such a factor.</param>
/// <param name="Ceiling">The value that it cannot pass, if it has such a factor.</param>
internal sealed record CompiledState(StateForm Form, Tensor Rate, Tensor? RampScale, Tensor? Ceiling);

/// <summary>A sum over a quadrature rule, and the same sum of magnitudes, against which its error counts.</summary>
internal sealed record AverageProbe(Tensor Value, Tensor Magnitude);

/// <summary>All the routines of a model. Threads share it.</summary>
internal sealed class CompiledModel
{
    private readonly Graph _graph = new();
    private readonly Lowering _lowering;
    private readonly ModelNodes _nodes;
    private readonly Lazy<Diagnostics> _diagnostics;

    /// <exception cref="ModelMistakesException">Compiling passes a limit.</exception>
    public CompiledModel(CheckedModel model, string file)
    {
        var names = model.Names;
        Model = model;
        Inputs = new ModelTensors(_graph, names);
        _lowering = new Lowering(_graph, Inputs);
        _nodes = new ModelNodes(model, _graph, Inputs, file);
        try
        {
            var formulas = _nodes.All;
            var read = formulas.SelectMany(node => node.Parts()).OfType<Node.Read>().Select(part => part.Tensor).ToHashSet();
            UsedInputs = [.. model.Inputs.Where(input => input.IsState || read.Contains(Inputs.StartOf(input)))];
            var forms = FormsOfStates();
            States = forms.ConvertAll(Compile);
            UsesTime = States.Any(state => state.Form.Rate.Dependence.HasFlag(Dependence.Time));
            var rates = States.Where(state => state.Form.HasRate).Select(state => state.Rate);
            Rates = new(_lowering, rates);
            JacobianParts = [.. JacobianPart.AllOf(forms, _graph, _lowering)];
            Linearisation = new(_lowering, rates.Concat(JacobianParts.Select(part => part.Values)));
            Scales = new(_lowering, States.Select(state => state.RampScale ?? state.Ceiling).OfType<Tensor>());
            Measures = CompileAll(StatementKind.Measure);
            Measures.Nonlinear = NonlinearMeasures();
            var instantaneous = Measures.All.Where(measure => measure.IsInstantaneous);
            Recordable = [.. instantaneous.Select(measure => new CompiledMeasures(measure, _lowering))];
            Peaks = CompileAll(StatementKind.Peaks);
            Events = new(names.Events, Inputs, _nodes, _lowering);
            Stages = [.. names.Stages.Select(stage => new CompiledStage(stage, Inputs, _nodes, _lowering))];
            Defaults = UsedInputs.Where(input => _nodes.Find(input) is not (null or Node.Constant))
                .ToDictionary(input => input, input => new Readout(_lowering, [_nodes.TermOf(input)]));
            TimeFunctions = new(_nodes.Continuous, forms, Inputs, _graph, _lowering);
            Probes = [.. ProbesOfAverages(formulas)];
            Probing = new(_lowering, Probes.SelectMany(probe => new[] { probe.Value, probe.Magnitude }));
            StatisticsUseTime = Peaks.All.Any(each => each.UsesTime) || Statistics.Any(each => each.UsesTime);
            MeasuresUseTime = Stages.SelectMany(stage => stage.Readings.All).Concat(Measures.All).Any(each => each.UsesTime);
            _diagnostics = new(() => new(_graph, _lowering, forms, _nodes.Switches));
        }
        catch (CompilingException error)
        {
            var first = names.Rates.Concat(names.All.Where(statement => statement.IsState)).First();
            throw new ModelMistakesException(file, [new(first.Place, error.Message)]);
        }
    }

    public CheckedModel Model { get; }

    public ModelTensors Inputs { get; }

    public int TensorCount => _graph.TensorCount;

    /// <summary>The nodes that hold a subscript which may lie outside its set.</summary>
    public IReadOnlyList<Node> NodesWithReaches => _nodes.WithReaches;

    public IReadOnlyList<CompiledState> States { get; }

    /// <summary>Whether its rates do.</summary>
    public bool UsesTime { get; }

    /// <summary>Whether the formula of a statistic or of some peaks does.</summary>
    public bool StatisticsUseTime { get; }

    /// <summary>Whether a measure does, or something that is read of a stage.</summary>
    public bool MeasuresUseTime { get; }

    /// <summary>Whether time itself matters to it for ever, so that each run goes on to its end time.</summary>
    public bool NeverSettles => UsesTime || Events.NeverSettles || StatisticsUseTime;

    public Routine Rates { get; }

    public IReadOnlyList<JacobianPart> JacobianParts { get; }

    /// <summary>The rates, and the parts of the Jacobian.</summary>
    public Routine Linearisation { get; }

    /// <summary>The states' ramp scales and ceilings.</summary>
    public Routine Scales { get; }

    public CompiledMeasures Measures { get; }

    /// <summary>Each instantaneous measure by itself.</summary>
    public IReadOnlyList<CompiledMeasures> Recordable { get; }

    /// <summary>The formulas whose local maxima are wanted.</summary>
    public CompiledMeasures Peaks { get; }

    /// <summary>Those of the measures and of all stages.</summary>
    public IReadOnlyList<Statistic> Statistics => _nodes.Statistics.All;

    public CompiledEvents Events { get; }

    public IReadOnlyList<CompiledStage> Stages { get; }

    /// <summary>The defaults and starts that are not one number.</summary>
    public IReadOnlyDictionary<Statement, Readout> Defaults { get; }

    public IReadOnlyList<AverageProbe> Probes { get; }

    public Routine Probing { get; }

    public TimeFunctions TimeFunctions { get; }

    /// <summary>Whether any formula jumps or has a kink at some value of a state.</summary>
    public bool HasSwitches => _nodes.Switches.Count > 0;

    /// <summary>Whether a disturbance can spread in a way that the slopes of the rates and of the changes do not show.</summary>
    public bool HasHiddenSlopes => HiddenSlopes.AreIn(_nodes, [.. States.Select(state => state.Form)], Model.Names.Events);

    /// <summary>They add tensors, so only a machine that is made afterwards can run them.</summary>
    public Diagnostics Diagnostics => _diagnostics.Value;

    /// <summary>
    /// The states, and the parameters that have a part in some formula. Each follows those that its default uses.
    /// </summary>
    public Statement[] UsedInputs { get; }

    /// <summary>Null unless the default or start is one number.</summary>
    public double? NumberOf(Statement input) => (_nodes.Find(input) as Node.Constant)?.Amount;

    private CompiledMeasures CompileAll(StatementKind kind) =>
        new([.. Model.Names.OfKind(kind).Select(each => (each.Name, _nodes.TermOf(each)))], _nodes.Statistics, _lowering);

    private List<string> NonlinearMeasures()
    {
        var uses = new MeasureUses(Model.Names, named => Measures.All.Any(each => each.Name == named.Name && each.Changes));
        return [.. Model.Names.OfKind(StatementKind.Measure).Where(uses.IsNonlinearInOthers).Select(measure => measure.Name)];
    }

    private List<StateForm> FormsOfStates()
    {
        var rates = Model.Names.Rates.ToDictionary(rate => rate.Name, _nodes.Find);
        var forms = Model.Names.All.Where(statement => statement.IsState)
            .Select(state => new StateForm(
                _graph,
                state,
                Inputs,
                _nodes.IndicesOf(state),
                rates.GetValueOrDefault(state.Name),
                Model.Names.IsChanged(state)))
            .ToList();
        forms.ForEach(form => form.FindDensityThatHaltsIt(forms));
        return forms;
    }

    private CompiledState Compile(StateForm form) =>
        new(form, _lowering.Output(form.Rate, form.Indices), NumberOutput(form.RampScale), NumberOutput(form.Ceiling));

    private Tensor? NumberOutput(Node? node) => node is null ? null : _lowering.Output(node, []);

    /// <summary>An average within another shows in the outer one.</summary>
    private IEnumerable<AverageProbe> ProbesOfAverages(List<Node> formulas) =>
        formulas.SelectMany(node => node.Parts()).Distinct().OfType<Node.Reduce>()
            .Where(sum => Inputs.IsRule(sum.Index.Set) && _lowering.HasOnlyDeclaredSets(sum))
            .Select(sum => new AverageProbe(
                _lowering.Output(sum, sum.Free),
                _lowering.Output(_graph.Reduce(Reduction.Sum, sum.Index, _graph.Call("abs", sum.Body)), sum.Free)));
}

using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A measure, the tensor that holds its values, and what those depend on.</summary>
internal sealed record Measure(Statement Statement, Tensor Tensor, Dependence Dependence)
{
    public bool UsesTime => Dependence.HasFlag(Dependence.Time);

    public bool UsesStatistic => Dependence.HasFlag(Dependence.Statistic);

    /// <summary>Whether it can change during a run.</summary>
    public bool Changes => UsesTime || Dependence.HasFlag(Dependence.State);
}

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
    private readonly Expander _expander;
    private readonly OrderedDictionary<Statement, Node> _nodes = [];
    private readonly Lazy<Diagnostics> _diagnostics;

    /// <exception cref="ModelMistakesException">Compiling passes a limit.</exception>
    public CompiledModel(CheckedModel model, string file)
    {
        Model = model;
        Inputs = new ModelTensors(_graph, model.Names);
        _lowering = new Lowering(_graph, Inputs);
        var statistics = new Statistics(_graph, Inputs);
        _expander = new Expander(_graph, model.Names, Inputs, statistics.Read);
        var firstPlace = model.Names.Rates.Concat(model.Names.All.Where(statement => statement.IsState)).First().Place;
        var place = firstPlace;
        try
        {
            List<Node> annotated = [];
            foreach (var statement in model.Source.Statements.Where(IsComputed).Concat(model.Names.EventFormulas))
            {
                place = statement.Place;
                annotated.Add(_expander.Expand(statement));
                _nodes[statement] = _graph.WithoutNotes(annotated[^1]);
            }

            place = firstPlace;
            annotated.AddRange(statistics.All is [] ? [] : MeasuresAtOneTime());
            NodesWithReaches = annotated.FindAll(node => node.HasNotes);
            List<Node> formulas = [.. _nodes.Values, .. statistics.All.SelectMany(each => each.Arguments)];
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
            var measures = model.Names.OfKind(StatementKind.Measure);
            Measuring = new(_lowering, measures.Select(TermOf));
            Measures = [.. measures.Zip(Measuring.Tensors, (each, tensor) => new Measure(each, tensor, _nodes[each].Dependence))];
            var uses = new MeasureUses(model.Names, named => Measures.Any(each => each.Statement == named && each.Changes));
            NonlinearMeasures = [.. measures.Where(uses.IsNonlinearInOthers).Select(measure => measure.Name)];
            Statistics = new(statistics.All, _lowering);
            Events = new(model.Names.Events, TermOf, _lowering);
            Defaults = UsedInputs.Where(input => _nodes.GetValueOrDefault(input) is not (null or Node.Constant))
                .ToDictionary(input => input, input => new Readout(_lowering, [TermOf(input)]));
            TimeFunctions = new(formulas.Select(WithClocksAsTime(forms)), _graph, _lowering);
            Probes = [.. ProbesOfAverages(formulas)];
            Probing = new(_lowering, Probes.SelectMany(probe => new[] { probe.Value, probe.Magnitude }));
            _diagnostics = new(() => new(_graph, _lowering, forms, _expander.Switches));
        }
        catch (CompilingException error)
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

    /// <summary>Whether its rates do.</summary>
    public bool UsesTime { get; }

    /// <summary>Whether time itself matters to it for ever, so that each run goes on to its end time.</summary>
    public bool NeverSettles => UsesTime || Events.NeverSettles || Statistics.UsesTime;

    public Routine Rates { get; }

    public IReadOnlyList<JacobianPart> JacobianParts { get; }

    /// <summary>The rates, and the parts of the Jacobian.</summary>
    public Routine Linearisation { get; }

    /// <summary>The states' ramp scales and ceilings.</summary>
    public Routine Scales { get; }

    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>The names of those that are nonlinear functions of others.</summary>
    public IReadOnlyList<string> NonlinearMeasures { get; }

    public CompiledStatistics Statistics { get; }

    public Readout Measuring { get; }

    public CompiledEvents Events { get; }

    /// <summary>The defaults and starts that are not one number.</summary>
    public IReadOnlyDictionary<Statement, Readout> Defaults { get; }

    public IReadOnlyList<AverageProbe> Probes { get; }

    public Routine Probing { get; }

    public TimeFunctions TimeFunctions { get; }

    /// <summary>Whether any formula jumps or has a kink at some value of a state.</summary>
    public bool HasSwitches => _expander.Switches.Count > 0;

    /// <summary>They add tensors, so only a machine that is made afterwards can run them.</summary>
    public Diagnostics Diagnostics => _diagnostics.Value;

    /// <summary>
    /// The states, and the parameters that have a part in some formula. Each follows those that its default uses.
    /// </summary>
    public Statement[] UsedInputs { get; }

    /// <summary>Null unless the default or start is one number.</summary>
    public double? NumberOf(Statement input) => (_nodes.GetValueOrDefault(input) as Node.Constant)?.Amount;

    /// <summary>A helper is written out where it is used.</summary>
    private static bool IsComputed(Statement statement) => statement is { Body: not null, Kind: not StatementKind.Helper };

    /// <summary>With each statistic's arguments in its place, so that an if around it counts for their subscripts.</summary>
    private IEnumerable<Node> MeasuresAtOneTime()
    {
        var expander = new Expander(_graph, Model.Names, Inputs, (_, arguments) => arguments.Aggregate(_graph.Plus));
        return Model.Names.OfKind(StatementKind.Measure).Select(expander.Expand);
    }

    private Term TermOf(Statement statement) => new(_nodes[statement], _expander.IndicesOf(statement));

    private List<StateForm> FormsOfStates()
    {
        var rates = Model.Names.Rates.ToDictionary(rate => rate.Name, rate => _nodes[rate]);
        var forms = Model.Names.All.Where(statement => statement.IsState)
            .Select(state => new StateForm(
                _graph,
                state,
                Inputs,
                _expander.IndicesOf(state),
                rates.GetValueOrDefault(state.Name),
                Model.Names.IsChanged(state)))
            .ToList();
        forms.ForEach(form => form.FindDensityThatHaltsIt(forms));
        return forms;
    }

    /// <summary>A clock's pulses and switches are then found as those in time are, unless an event can set it.</summary>
    private Func<Node, Node> WithClocksAsTime(List<StateForm> forms)
    {
        var clocks = forms.Where(form => form is { IsClock: true, IsChanged: false }).ToDictionary(
            form => _graph.Read(form.Value),
            form => _graph.Plus(_graph.Read(Inputs.StartOf(form.State)), _graph.Times(form.Rate, _graph.Read(Inputs.Time))));
        return _graph.Rewriter((node, _) => node.IsFixed || clocks.Count == 0 ? node : clocks.GetValueOrDefault(node));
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

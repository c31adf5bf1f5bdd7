using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A density or variable, with the tensors that the solver reads and writes.</summary>
/// <param name="Form">How it is followed.</param>
/// <param name="Rate">The rate of its unknowns or, where it moves in steps, its next values.</param>
/// <param name="RampScale">The density below which its decline slows down, if it has such a factor.</param>
/// <param name="Ceiling">The value that it cannot pass, if it has such a factor.</param>
internal sealed record CompiledState(StateForm Form, Tensor Rate, Tensor? RampScale, Tensor? Ceiling);

/// <summary>A sum over a quadrature rule, and the same sum of magnitudes, against which its error counts.</summary>
internal sealed record AverageProbe(Tensor Value, Tensor Magnitude);

/// <summary>How a model's states move between its events.</summary>
internal enum Progress
{
    Rates,
    Generations,
    WhiteNoise,

    /// <summary>Not at all, and no formula changes with time either.</summary>
    None,
}

/// <summary>What a compilation for large sets must know of them.</summary>
/// <param name="Networks">The parameters that are held as lists of links.</param>
/// <param name="MayBeDense">Whether a dense Jacobian could be used. Its parts read each network whole.</param>
internal sealed record LargeSets(Sequence<Statement> Networks, bool MayBeDense);

/// <summary>All the routines of a model. Threads share it.</summary>
internal sealed class CompiledModel
{
    private readonly Graph _graph = new();
    private readonly Lowering _lowering;
    private readonly ModelNodes _nodes;
    private readonly Lazy<Diagnostics> _diagnostics;

    /// <param name="model">What to compile.</param>
    /// <param name="file">What its mistakes call it.</param>
    /// <param name="large">Null unless it is for large sets.</param>
    /// <exception cref="ModelMistakesException">Compiling passes a limit.</exception>
    public CompiledModel(CheckedModel model, string file, LargeSets? large = null)
    {
        var names = model.Names;
        Model = model;
        Inputs = new ModelTensors(_graph, names, large?.Networks.Items ?? []);
        _lowering = new Lowering(_graph, Inputs, regroups: names.Rates is not [] && !names.HasGenerations);
        _nodes = new ModelNodes(model, _graph, Inputs, file);
        try
        {
            var formulas = _nodes.All;
            var read = Node.TensorsIn(formulas).ToHashSet();
            UsedInputs =
                [.. model.Inputs.Where(input => input.IsState || input.Draw is not null || read.Contains(Inputs.StartOf(input)))];
            Noises = [.. names.OfKind(StatementKind.Noise).Where(noise => read.Contains(Inputs.ValueOf(noise)))];
            Draws = new(model, _graph, Inputs, _nodes, _lowering);
            Progress = FindProgress();
            var forms = FormsOfStates();
            NoiseScheme = Progress == Progress.WhiteNoise ? new(forms, _graph, Inputs, _lowering) : null;
            States = forms.ConvertAll(Compile);
            UsesTime = States.Any(state => state.Form.Rate.Dependence.HasFlag(Dependence.Time));
            var rates = States.Where(state => state.Form.HasRate).Select(state => state.Rate);
            Rates = new(_lowering, rates);
            var redrawnFirst = names.Events.OrderBy(each => model.Draws.TakeWhile(draw => draw.Source != each.Redrawn).Count());
            Events = new([.. redrawnFirst], Inputs, _nodes, Draws, _lowering);
            IsNoisy = Draws.AreOngoing || Noises is not [] || Events.Has(EventKind.AtRate);
            HasBursts = Progress == Progress.None
                && Events.All.Any(each => each is { Source.Kind: EventKind.AtRate, Change.IsShift: true });
            HasSlopes = !HiddenSlopes.AreInMatrices(forms, Inputs);
            var needsSlopes = HasSlopes && (Progress == Progress.Rates || !(IsNoisy || UsesTime));
            var mayBeSparse = large is not null && needsSlopes && Progress == Progress.Rates;
            SparseJacobian = mayBeSparse ? new(forms, rates, _graph, Inputs, _lowering) : null;
            JacobianParts = needsSlopes && large?.MayBeDense != false ? [.. JacobianPart.AllOf(forms, _graph, _lowering)] : [];
            Linearisation = new(_lowering, rates.Concat(JacobianParts.Select(part => part.Values)));
            Scales = new(_lowering, States.Select(state => state.RampScale ?? state.Ceiling).OfType<Tensor>());
            var mayUseLanes = Progress == Progress.Rates && States.Count <= LaneRoutine.MostEntries;
            StateValues = mayUseLanes ? new(_lowering, forms.Select(ValuesOf)) : null;
            Measures = CompileAll(StatementKind.Measure);
            Measures.Nonlinear = NonlinearMeasures();
            var instantaneous = Measures.All.Where(measure => measure.IsInstantaneous);
            Recordable = [.. instantaneous.Select(measure => new CompiledMeasures(measure, _lowering))];
            Peaks = CompileAll(StatementKind.Peaks);
            Stages = [.. names.Stages.Select(stage => new CompiledStage(stage, Inputs, _nodes, Draws, _lowering))];
            Requirements = CompiledRequirement.AllOf(_graph, model, Inputs, _nodes, _lowering);
            Defaults = UsedInputs.Where(input => input.Draw is not null || _nodes.Find(input) is not (null or Node.Constant))
                .ToDictionary(
                    input => input, input => input.Draw is null ? new(_lowering, [_nodes.TermOf(input)]) : Draws[input].Fresh);
            Stillness = IsNoisy ? new(_lowering, [new Term(Algebra.Stillness.Of(model, _graph, Inputs), [])]) : null;
            TimeFunctions = new(_nodes.Continuous, forms, Inputs, _graph, _lowering);
            Probes = [.. ProbesOfAverages(formulas)];
            Probing = new(_lowering, Probes.SelectMany(probe => new[] { probe.Value, probe.Magnitude }));
            StatisticsUseTime = Peaks.All.Any(each => each.UsesTime) || Statistics.Any(each => each.UsesTime);
            MeasuresUseTime = Stages.SelectMany(stage => stage.Readings.All).Concat(Measures.All).Any(each => each.UsesTime);
            Solvings = [.. _lowering.Procedures.OfType<Solving>()];
            var inTimeFunctions = Node.TensorsIn(TimeFunctions.Nodes);
            UnreadNetworks = [.. Inputs.Links.SelectMany(table => table.Networks, (_, network) => network.Whole)
                .Where(whole => !_lowering.IsRead(whole) && !inTimeFunctions.Contains(whole))];
            WholeInputs = Array.FindAll(UsedInputs, input => !UnreadNetworks.Contains(Inputs.StartOf(input)));
            _diagnostics = new(() => new(_graph, _lowering, forms, _nodes.Switches));
        }
        catch (CompilingException error)
        {
            var first = names.Rates.Concat(names.All.OrderBy(statement => !statement.IsState)).First();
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

    /// <summary>Whether time itself matters to it for ever.</summary>
    public bool IsForcedByTime => UsesTime || Events.UseTime || StatisticsUseTime;

    /// <summary>Whether it has events at regular times.</summary>
    public bool HasRepeatingEvents => Events.Has(EventKind.Every);

    /// <summary>Whether nothing moves but by events, and some random ones only add to entries.</summary>
    public bool HasBursts { get; }

    /// <summary>Whether its runs go on drawing for as long as they last.</summary>
    public bool IsNoisy { get; }

    public Progress Progress { get; }

    /// <summary>Those that its rates use.</summary>
    public IReadOnlyList<Statement> Noises { get; }

    public NoiseScheme? NoiseScheme { get; }

    public CompiledDraws Draws { get; }

    public IReadOnlyList<CompiledRequirement> Requirements { get; }

    /// <summary>Of a noisy model, a number that is 0 only at a state where nothing can change any more.</summary>
    public Readout? Stillness { get; }

    public Routine Rates { get; }

    /// <summary>Whether its rates can be differentiated.</summary>
    public bool HasSlopes { get; }

    public IReadOnlyList<Solving> Solvings { get; }

    /// <summary>Null unless it has rates, and is compiled for large sets.</summary>
    public SparseJacobian? SparseJacobian { get; }

    public JacobianPart[] JacobianParts { get; }

    /// <summary>The rates, and the parts of the Jacobian.</summary>
    public Routine Linearisation { get; }

    /// <summary>The states' ramp scales and ceilings.</summary>
    public Routine Scales { get; }

    /// <summary>For a lane to integrate; null if its runs cannot use one.</summary>
    public Readout? StateValues { get; }

    public CompiledMeasures Measures { get; }

    /// <summary>The names of those that are 0 or 1 at any moment.</summary>
    public HashSet<string> YesOrNoMeasures => field ??=
        [.. Model.Names.OfKind(StatementKind.Measure).Where(new YesOrNo(Model.Names).Holds).Select(measure => measure.Name)];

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

    public bool HasJumpsInSteps => _nodes.HasJumpsInSteps;

    /// <summary>Whether a disturbance can spread in a way that the slopes of the rates and of the changes do not show.</summary>
    public bool HasHiddenSlopes =>
        Draws.FollowStates || HiddenSlopes.AreIn(_nodes, [.. States.Select(state => state.Form)], Model.Names.Events);

    /// <summary>They add tensors, so only a machine that is made afterwards can run them.</summary>
    public Diagnostics Diagnostics => _diagnostics.Value;

    /// <summary>
    /// The states, and the parameters that have a part in some formula. Each follows those that its default uses.
    /// </summary>
    public Statement[] UsedInputs { get; }

    /// <summary>Those of them that a run holds with all their entries.</summary>
    public Statement[] WholeInputs { get; }

    /// <summary>The networks that its code reads only as lists of links.</summary>
    public Tensor[] UnreadNetworks { get; }

    /// <summary>Null unless the default or start is one number.</summary>
    public double? NumberOf(Statement input) => (_nodes.Find(input) as Node.Constant)?.Amount;

    /// <summary>Some formulas, the rates or both, for runs side by side; null if lanes cannot compute them.</summary>
    public LaneRoutine? InLanes(Readout? formulas, bool withRates)
    {
        var rates = States.Where(state => withRates && state.Form.HasRate).Select(state => state.Rate);
        Routine?[] routines = [withRates ? Rates : null, formulas?.Routine];
        return LaneRoutine.Of(Inputs, [.. routines.OfType<Routine>()], [.. rates, .. formulas?.Tensors ?? []]);
    }

    private Term ValuesOf(StateForm form) => new(_graph.Read(form.Value, form.Indices), form.Indices);

    private CompiledMeasures CompileAll(StatementKind kind) =>
        new([.. Model.Names.OfKind(kind).Select(each => (each.Name, _nodes.TermOf(each)))], _nodes.Statistics, _lowering);

    private List<string> NonlinearMeasures()
    {
        var uses = new MeasureUses(Model.Names, named => Measures.All.Any(each => each.Name == named.Name && each.Changes));
        return [.. Model.Names.OfKind(StatementKind.Measure).Where(uses.IsNonlinearInOthers).Select(measure => measure.Name)];
    }

    private Progress FindProgress() => Model.Names switch
    {
        { HasGenerations: true } => Progress.Generations,
        _ when Noises is not [] => Progress.WhiteNoise,
        { Rates: [] } when !_nodes.Continuous.Any(node => node.Dependence.HasFlag(Dependence.Time)) => Progress.None,
        _ => Progress.Rates,
    };

    private List<StateForm> FormsOfStates()
    {
        var isStepped = Progress != Progress.Rates;
        var rates = Model.Names.Rates.ToDictionary(rate => rate.Name, _nodes.Find);
        var forms = Model.Names.All.Where(statement => statement.IsState)
            .Select(state => new StateForm(
                _graph,
                state,
                Inputs,
                _nodes.IndicesOf(state),
                rates.GetValueOrDefault(state.Name),
                Model.Names.IsChanged(state),
                isStepped))
            .ToList();
        forms.ForEach(form => form.FindDensityThatHaltsIt(isStepped ? [] : forms));
        return forms;
    }

    private CompiledState Compile(StateForm form) =>
        new(form, _lowering.Output(RateOf(form), form.Indices), NumberOutput(form.RampScale), NumberOutput(form.Ceiling));

    /// <summary>What is absent stays so, even where its growth is 0 / 0.</summary>
    private Node RateOf(StateForm form) => Progress switch
    {
        Progress.WhiteNoise when form.HasRate => NoiseScheme!.NextOf(form),
        Progress.Generations when form.Growth is not null =>
            _graph.If(_graph.Read(form.Value, form.Indices), form.Rate, _graph.Zero),
        _ => form.Rate,
    };

    private Tensor? NumberOutput(Node? node) => node is null ? null : _lowering.Output(node, []);

    /// <summary>An average within another shows in the outer one, and one of an unknown shows in the solution.</summary>
    private IEnumerable<AverageProbe> ProbesOfAverages(List<Node> formulas)
    {
        var parts = formulas.SelectMany(node => node.Parts()).Distinct().ToList();
        var ofSums =
            from sum in parts.OfType<Node.Reduce>()
            where IsAverage(sum) && _lowering.CanBeOutput(sum)
            select Probe(sum, _graph.Reduce(Reduction.Sum, sum.Index, _graph.Call("abs", sum.Body)));
        var ofSolutions =
            from solution in parts.OfType<Node.Solution>()
            where solution.Residual.Parts().Any(part => IsAverage(part) && part.Dependence.HasFlag(Dependence.Unknown))
            let entry = _graph.Solved(solution, Array.ConvertAll(solution.Shape.Axes.Items, axis => new Subscript(axis)))
            select Probe(entry, _graph.Call("abs", entry));
        return ofSums.Concat(ofSolutions);

        bool IsAverage(Node part) => part is Node.Reduce sum && Inputs.IsRule(sum.Index.Set);

        AverageProbe Probe(Node value, Node magnitude) =>
            new(_lowering.Output(value, value.Free), _lowering.Output(magnitude, value.Free));
    }
}

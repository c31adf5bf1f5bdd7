using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A draw that the run makes and then keeps.</summary>
/// <param name="Source">Its statement.</param>
/// <param name="Fresh">Draws it.</param>
/// <param name="Values">Where formulas read it.</param>
internal sealed record HeldDraw(Statement Source, Readout Fresh, Tensor Values);

/// <summary>
/// The draws of a model. One that belongs to a generation, or to a measure alone, is computed by each routine that reads it, and
/// its key gives it the same value in all. Any other is held: the run draws it at its time, and it keeps that value.
/// </summary>
internal sealed class CompiledDraws
{
    private readonly CheckedModel _model;
    private readonly Graph _graph;
    private readonly ModelTensors _inputs;
    private readonly ModelNodes _nodes;
    private readonly Lowering _lowering;
    private readonly Dictionary<Statement, HeldDraw> _held = [];

    public CompiledDraws(CheckedModel model, Graph graph, ModelTensors inputs, ModelNodes nodes, Lowering lowering)
    {
        (_model, _graph, _inputs, _nodes, _lowering) = (model, graph, inputs, nodes, lowering);
        var names = model.Names;
        var conditions = names.Events.Where(each => !each.IsTimed).Select(each => each.Trigger);
        var inSteps = ReadBy(NodesOf(names.Rates.Concat(conditions)));
        var atStages = ReadBy(NodesOf(names.Stages.SelectMany(stage => stage.Formulas)));
        var atEvents = names.Events.ToLookup(each => each.Kind == EventKind.At, each => each.Change);
        var atRepeatingEvents = ReadBy(NodesOf(atEvents[false].SelectMany(change => change.Formulas)));
        var held = ReadBy(NodesOf(atEvents[true].SelectMany(change => change.Formulas)))
            .Concat(atStages).Concat(atRepeatingEvents).Except(inSteps).ToHashSet();
        var inResults = ReadBy(nodes.Results);
        foreach (var draw in model.Draws)
        {
            Compile(draw, isHeld: draw.Source.IsInput || draw.Source.Draw!.Period is not null || held.Contains(draw));
        }

        HeldForResults = HeldAmong(inResults);
        var ongoing = inSteps.Concat(atRepeatingEvents).Concat(inResults.Where(DiffersInTime));
        AreOngoing = ongoing.Any();
        AreAnyInRun = AreOngoing || held.Count > 0 || inResults.Count > 0;
        FollowStates = inSteps.Any(draw => NodesOf(draw.Arguments).Any(node => node.Dependence.HasFlag(Dependence.State)));

        bool DiffersInTime(ModelDraw draw) =>
            draw.Source.Draw!.Period is not null || (names.HasGenerations && !held.Contains(draw));
    }

    /// <summary>For each draw, the tensor in which a run writes the keys of its entries.</summary>
    public List<(Statement Source, Tensor Keys)> Keys { get; } = [];

    /// <summary>Whether a run draws anything after its start.</summary>
    public bool AreAnyInRun { get; }

    /// <summary>Whether it goes on drawing for as long as it lasts.</summary>
    public bool AreOngoing { get; }

    /// <summary>Whether a draw of each generation depends on the state.</summary>
    public bool FollowStates { get; }

    /// <summary>Those that measures and readings use, which so need a value from the start of each stage.</summary>
    public HeldDraw[] HeldForResults { get; }

    /// <summary>Those that are no parameters or starts.</summary>
    public IEnumerable<HeldDraw> HeldInRun => _held.Values.Where(draw => !draw.Source.IsInput);

    public HeldDraw this[Statement source] => _held[source];

    /// <summary>The held draws that some formulas use, each after those that it needs.</summary>
    public HeldDraw[] HeldBy(IEnumerable<Statement> formulas) => HeldAmong(ReadBy(NodesOf(formulas)));

    private HeldDraw[] HeldAmong(List<ModelDraw> draws) =>
        [.. draws.Select(draw => _held.GetValueOrDefault(draw.Source)).OfType<HeldDraw>()];

    private IEnumerable<Node> NodesOf(IEnumerable<Statement> formulas) => formulas.Select(formula => _nodes.Find(formula)!);

    /// <summary>The random numbers in some formulas, and in the arguments of those.</summary>
    private List<ModelDraw> ReadBy(IEnumerable<Node> formulas)
    {
        var read = Node.TensorsIn(formulas).ToHashSet();
        List<ModelDraw> found = [];
        foreach (var draw in _model.Draws.Reverse().Where(
            each => !each.Source.IsInput && read.Contains(_inputs.ValueOf(each.Source))))
        {
            read.UnionWith(Node.TensorsIn(NodesOf(draw.Arguments)));
            found.Insert(0, draw);
        }

        return found;
    }

    private void Compile(ModelDraw draw, bool isHeld)
    {
        var source = draw.Source;
        var values = source.IsInput ? _inputs.StartOf(source) : _inputs.ValueOf(source);
        var target = isHeld ? _graph.NewTensor(values.Sets, Dependence.Chance) : values;
        var arguments = Array.ConvertAll(draw.Arguments, each => _lowering.Argument(_nodes.TermOf(each)));
        var keys = _graph.NewTensor(arguments[0].Sets, Dependence.None);
        if (draw.Joint == JointDraw.Multinormal)
        {
            var factor = _graph.NewTensor(arguments[1].Sets, arguments[1].Dependence);
            _lowering.Define(factor, new CovarianceFactoring(arguments[1], factor));
            arguments[1] = factor;
        }

        var generation = _model.Names.HasGenerations && !isHeld ? _inputs.Time : null;
        var tensors = new DrawTensors(target, keys, arguments, _inputs.Moment, generation);
        _lowering.Define(target, draw.Joint is null ? new SingleDrawing(draw, tensors) : new JointDrawing(draw, tensors));
        Keys.Add((source, keys));
        if (isHeld)
        {
            _held[source] = new(source, new(_lowering, [target]), values);
        }
    }
}

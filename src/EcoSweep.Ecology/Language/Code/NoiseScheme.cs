using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// One step of rates with white noise, as a map. The noise is taken at the step's start, as Itô's integral asks, and the drift by
/// Heun's method. A state whose whole rate is a multiple of it moves in its logarithm, and so keeps its sign.
/// </summary>
internal sealed class NoiseScheme
{
    private readonly Graph _graph;
    private readonly Node _length;
    private readonly Dictionary<StateForm, Prediction> _predictions;

    /// <summary>Gives a formula at the end of the step, as it is predicted.</summary>
    private readonly Func<Node, Node> _ahead;

    public NoiseScheme(IEnumerable<StateForm> forms, Graph graph, ModelTensors inputs, Lowering lowering)
    {
        _graph = graph;
        _length = graph.Read(inputs.StepLength);
        _predictions = forms.Where(form => form.HasRate).ToDictionary(form => form, form => Predict(form, lowering));
        var predicted = _predictions.ToDictionary(each => each.Key.Value, each => each.Value.Bounded);
        _ahead = graph.Rewriter((node, _) => node switch
        {
            { IsFixed: true } => node,
            Node.Read read when read.Tensor == inputs.Time => graph.Plus(read, _length),
            Node.Read read when predicted.TryGetValue(read.Tensor, out var values) => graph.Read(values, read.Subscripts),
            _ => null,
        });
        Changes = new(lowering, _predictions.SelectMany(each => ChangesOf(each.Key, each.Value)));
    }

    /// <summary>
    /// For each state, its predicted change, and then what its whole rate at the step's end would add to that. Their ratio shows
    /// whether the step is too long.
    /// </summary>
    public Readout Changes { get; }

    public Node NextOf(StateForm form)
    {
        var prediction = _predictions[form];
        return Move(form, prediction.IsLogarithmic, prediction.Value, Correction(prediction.Drift, prediction.DriftAtStart));
    }

    private Prediction Predict(StateForm form, Lowering lowering)
    {
        var variance = form.Growth is null ? null : NoiseTerms.Variance(_graph, form.Growth);
        var isLogarithmic = variance is not null;
        var rate = isLogarithmic ? _graph.Minus(form.Growth!, _graph.Times(_graph.Number(0.5), variance!)) : form.Rate;
        var drift = _graph.AtZero(rate, Dependence.Noise);
        var moved = Move(form, isLogarithmic, _graph.Read(form.Value, form.Indices), _graph.Times(_length, rate));
        var value = lowering.Output(moved, form.Indices);
        var bounded =
            form.IsDensity && !isLogarithmic ? lowering.Output(_graph.Call("max", moved, _graph.Zero), form.Indices) : value;
        var driftAtStart = _graph.Read(lowering.Output(drift, form.Indices), form.Indices);
        return new(isLogarithmic, rate, drift, driftAtStart, _graph.Read(value, form.Indices), bounded);
    }

    private Node Move(StateForm form, bool isLogarithmic, Node from, Node change) =>
        isLogarithmic ? WherePresent(form, _graph.Times(from, _graph.Emit(Operation.Exp, change))) : _graph.Plus(from, change);

    private Node Correction(Node rate, Node atStart) =>
        _graph.Times(_graph.Times(_graph.Number(0.5), _length), _graph.Minus(_ahead(rate), atStart));

    private IEnumerable<Term> ChangesOf(StateForm form, Prediction prediction) =>
        new[] { _graph.Times(_length, prediction.Rate), Correction(prediction.Rate, prediction.Rate) }
            .Select(change => new Term(prediction.IsLogarithmic ? WherePresent(form, change) : change, form.Indices));

    private Node WherePresent(StateForm form, Node value) => _graph.If(_graph.Read(form.Value, form.Indices), value, _graph.Zero);

    /// <summary>Euler's step for one state. Its rates are those of the logarithm where that is what moves.</summary>
    private sealed record Prediction(bool IsLogarithmic, Node Rate, Node Drift, Node DriftAtStart, Node Value, Tensor Bounded);
}

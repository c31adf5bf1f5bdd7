using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// The unknown in which a state x is followed. If dx/dt = x g, that is ln |x|, whose rate is g: x then keeps its sign, and is
/// accurate however small it gets. If dx/dt = x ramp(x / c) g, it is the level of the built-in models, whose rate is g too.
/// If dx/dt = x (1 - x / K) g, as for a frequency, it is ln(x / (1 - x / K)), so that the distance from K is accurate as well.
/// </summary>
internal sealed class StateForm
{
    private readonly Graph _graph;
    private readonly Node _entry;
    private readonly Node _writtenRate;

    /// <param name="graph">The model's.</param>
    /// <param name="state">Its declaration.</param>
    /// <param name="tensors">The model's.</param>
    /// <param name="indices">Those of its rate.</param>
    /// <param name="writtenRate">Null if it has none.</param>
    /// <param name="isChanged">Whether a change can set it, and so take it past a ceiling.</param>
    /// <param name="isStepped">Whether it moves in generations or steps of noise. It is then its own unknown.</param>
    public StateForm(
        Graph graph, Statement state, ModelTensors tensors, LoopIndex[] indices, Node? writtenRate,
        bool isChanged, bool isStepped)
    {
        var rate = writtenRate ?? graph.Zero;
        var value = tensors.ValueOf(state);
        HasRate = writtenRate is not null;
        _graph = graph;
        _entry = graph.Read(value, indices);
        _writtenRate = rate;
        State = state;
        Value = value;
        Indices = indices;
        Rate = rate;
        Growth = !rate.IsZero && graph.Quotient(rate, _entry) is { } quotient && !HasPoleAtZero(quotient) ? quotient : null;
        IsClock = !isStepped && indices is [] && rate is { IsFixed: true, IsZero: false };
        if (isStepped || Growth is not { } growth)
        {
            return;
        }

        IsLogarithmic = true;
        Rate = growth;
        var ramp = growth.Parts().FirstOrDefault(part => ScaleOf(part) is not null);
        if (IsDensity && ramp is not null && graph.Quotient(growth, ramp) is { } rest)
        {
            // Below a negative scale, the ramp is 0.
            RampScale = ScaleOf(ramp)!;
            Rate = graph.Times(graph.Call(">=", RampScale, graph.Zero), rest);
        }
        else if (!isChanged)
        {
            var forms = growth.Parts().Select(part => WithCeiling(growth, part, tensors.StartOf(state)));
            (Ceiling, Rate) = forms.FirstOrDefault(form => form is not null) ?? (Ceiling, Rate);
        }
    }

    public Statement State { get; }

    /// <summary>To the solver, a resource is a density too.</summary>
    public bool IsDensity => State.IsAmount;

    public bool IsSpecies => State.Kind == StatementKind.Density;

    public bool HasRate { get; }

    public Tensor Value { get; }

    public LoopIndex[] Indices { get; }

    public bool IsLogarithmic { get; }

    /// <summary>Whether it is one number that changes at a constant rate, as time does.</summary>
    public bool IsClock { get; }

    /// <summary>Its written rate or next value over itself, if that is a multiple of it. It then never rises from 0.</summary>
    public Node? Growth { get; }

    /// <summary>That of the unknown.</summary>
    public Node Rate { get; }

    /// <summary>The c of ramp(x / c).</summary>
    public Node? RampScale { get; }

    /// <summary>The K of a factor 1 - x / K. It is 0 in a run where some entry does not start between 0 and that.</summary>
    public Node? Ceiling { get; }

    /// <summary>A density with the same sets. Where that is 0, this state's rate is too.</summary>
    public StateForm? HaltedBy { get; private set; }

    public void FindDensityThatHaltsIt(IEnumerable<StateForm> all) => HaltedBy = all.FirstOrDefault(other =>
        !IsDensity && other is { IsDensity: true, HasRate: true } && other.Indices.SequenceEqual(Indices)
        && _graph.Replace(_writtenRate, other._entry, _graph.Zero).IsZero);

    /// <summary>The derivative of an entry by its unknown.</summary>
    public Node ChangePerUnknown(Node entry)
    {
        if (Ceiling is not null)
        {
            return _graph.Times(entry, _graph.If(Ceiling, _graph.Minus(_graph.One, _graph.Over(entry, Ceiling)), _graph.One));
        }

        if (RampScale is null)
        {
            return IsLogarithmic ? entry : _graph.One;
        }

        return _graph.Times(entry, _graph.If(RampScale, _graph.Ramp(_graph.Over(entry, RampScale)), _graph.One));
    }

    /// <summary>As in N (r - h / N), which reaches 0 in a finite time.</summary>
    private bool HasPoleAtZero(Node growth) => growth.Parts(part => part.DependsOnAll(Indices)).Any(part =>
        part is Node.Apply { Operation: Operation.Divide } && _graph.Quotient(part.Operands[1], _entry) is not null);

    /// <summary>
    /// For a factor a - b x. It needs no care unless something else can turn the rate round, and take x back from K.
    /// </summary>
    private (Node Ceiling, Node Rate)? WithCeiling(Node growth, Node factor, Tensor start)
    {
        if (factor is not Node.Apply { Operation: Operation.Subtract, Operands: [{ IsFixed: true, Free: [] } a, var term] }
            || _graph.Quotient(term, _entry) is not { IsFixed: true, Free: [] } b
            || _graph.Quotient(growth, factor) is not { } rest
            || _graph.Replace(rest, _entry, _graph.One).IsFixed)
        {
            return null;
        }

        var root = _graph.Over(a, b);
        var first = _graph.Read(start, Indices);
        var isInside = _graph.Times(_graph.Call(">=", first, _graph.Zero), _graph.Call("<", first, root));
        var areAllInside = Indices.Aggregate(isInside, (inner, index) => _graph.Reduce(Reduction.Minimum, index, inner));
        var isUsed = _graph.Times(areAllInside, _graph.Call("<", root, _graph.Number(1e100)));
        return (_graph.If(isUsed, root, _graph.Zero), _graph.Times(_graph.If(isUsed, a, factor), rest));
    }

    private Node? ScaleOf(Node part) =>
        _graph.RampArgument(part) is Node.Apply { Operation: Operation.Divide, Operands: [var entry, var scale] }
        && entry == _entry
        && scale is { IsFixed: true, Free: [] }
            ? scale
            : null;
}

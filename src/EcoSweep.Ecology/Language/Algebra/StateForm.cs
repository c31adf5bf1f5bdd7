using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// The unknown in which a state x is followed. If dx/dt = x g, that is ln |x|, whose rate is g: x then keeps its sign, and is
/// accurate however small it gets. If dx/dt = x ramp(x / c) g, it is the level of the built-in models, whose rate is g too.
/// </summary>
internal sealed class StateForm
{
    private readonly Graph _graph;
    private readonly Node _entry;
    private readonly Node _writtenRate;

    public StateForm(Graph graph, Statement state, Tensor value, LoopIndex[] indices, Node rate)
    {
        _graph = graph;
        _entry = graph.Read(value, indices);
        _writtenRate = rate;
        State = state;
        Value = value;
        Indices = indices;
        Rate = rate;
        if (rate.IsZero || graph.Quotient(rate, _entry) is not { } growth || HasPoleAtZero(growth))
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
    }

    public Statement State { get; }

    public bool IsDensity => State.Kind == StatementKind.Density;

    public Tensor Value { get; }

    public LoopIndex[] Indices { get; }

    public bool IsLogarithmic { get; }

    /// <summary>That of the unknown.</summary>
    public Node Rate { get; }

    /// <summary>The c of ramp(x / c).</summary>
    public Node? RampScale { get; }

    /// <summary>A density with the same sets. Where that is 0, this state's rate is too.</summary>
    public StateForm? HaltedBy { get; private set; }

    public void FindDensityThatHaltsIt(IEnumerable<StateForm> all) => HaltedBy = all.FirstOrDefault(other =>
        !IsDensity && other.IsDensity && other.Indices.SequenceEqual(Indices)
        && _graph.Replace(_writtenRate, other._entry, _graph.Zero).IsZero);

    /// <summary>The derivative of an entry by its unknown.</summary>
    public Node ChangePerUnknown(Node entry)
    {
        if (RampScale is null)
        {
            return IsLogarithmic ? entry : _graph.One;
        }

        return _graph.Times(entry, _graph.If(RampScale, _graph.Ramp(_graph.Over(entry, RampScale)), _graph.One));
    }

    /// <summary>As in N (r - h / N), which reaches 0 in a finite time.</summary>
    private bool HasPoleAtZero(Node growth) => growth.Parts(part => part.DependsOnAll(Indices)).Any(part =>
        part is Node.Apply { Operation: Operation.Divide } && _graph.Quotient(part.Operands[1], _entry) is not null);

    private Node? ScaleOf(Node part) =>
        _graph.RampArgument(part) is Node.Apply { Operation: Operation.Divide, Operands: [var entry, var scale] }
        && entry == _entry
        && scale is { IsFixed: true, Free: [] }
            ? scale
            : null;
}

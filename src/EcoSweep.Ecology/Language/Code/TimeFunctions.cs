using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// A model's functions of time alone that may have a switch or a pulse. From one change to the next, a clock is such a function
/// too, and a state without a rate is a constant.
/// </summary>
internal sealed class TimeFunctions
{
    public TimeFunctions(IEnumerable<Node> formulas, List<StateForm> forms, ModelTensors inputs, Graph graph, Lowering lowering)
    {
        var time = graph.Read(inputs.Time);
        var held = forms.Where(form => form.IsClock || !form.HasRate)
            .ToDictionary(form => form.Value, form => (Form: form, AtZero: graph.NewTensor(form.Value.Sets, Dependence.Time)));
        var withoutHeld = graph.Rewriter((node, _) => node switch
        {
            _ when node.IsFixed || held.Count == 0 => node,
            Node.Read read when held.TryGetValue(read.Tensor, out var state) =>
                graph.Plus(graph.Read(state.AtZero, read.Subscripts), graph.Times(state.Form.Rate, time)),
            _ => null,
        });
        List<Tensor> constants = [];
        var withConstantsRead = graph.Rewriter((node, _) => node is { IsFixed: true, Operands: [_, ..] } ? Hoist(node) : null);
        var outermost = formulas.SelectMany(formula => withoutHeld(formula).Parts(part => !part.IsFixed && !MayBeSudden(part)));
        Nodes = [.. outermost.Where(MayBeSudden).Distinct().Where(node => node.Parts().Contains(time)).Select(withConstantsRead)];
        SteadyWaves = [.. Nodes.Where(HasOnlySteadyWaves)];
        var read = Nodes.SelectMany(node => node.Parts()).OfType<Node.Read>().Select(part => part.Tensor).ToHashSet();
        Held = [.. held.Values.Where(state => read.Contains(state.AtZero))
            .Select(state => new HeldState(state.Form, state.AtZero, state.Form.IsClock ? Output(state.Form.Rate) : null))];
        Constants = new(lowering, constants);

        Node Hoist(Node constant) => graph.Read(Output(constant), constant.Free);

        Tensor Output(Node constant)
        {
            constants.Add(lowering.Output(constant, constant.Free));
            return constants[^1];
        }
    }

    /// <summary>Their constant parts are single reads.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>Those among them whose sines and cosines all turn at constant speeds.</summary>
    public HashSet<Node> SteadyWaves { get; }

    /// <summary>The states that they use.</summary>
    public IReadOnlyList<HeldState> Held { get; }

    /// <summary>Computes their constant parts, and the rates of their clocks.</summary>
    public Routine Constants { get; }

    private static bool HasOnlySteadyWaves(Node node) => node.Parts().All(part => part switch
    {
        Node.Apply { Operation: Operation.Sin or Operation.Cos } => part.Operands[0].IsLinearIn(Dependence.Time),
        _ => part is not (Node.Reduce or Node.Chosen),
    });

    private static bool MayBeSudden(Node node) => node switch
    {
        { HasChangingMatrix: true } => false,
        { IsHighPower: true, Dependence: Dependence.Time } => true,
        Node.Apply { Operation: Operation.Add or Operation.Subtract or Operation.Multiply } => false,
        Node.Apply { Operation: Operation.Divide, Operands: [_, { IsFixed: true }] } => false,
        _ => node is Node.Apply { Dependence: Dependence.Time },
    };
}

/// <summary>A clock, or a state without a rate.</summary>
/// <param name="Form">Which.</param>
/// <param name="AtZero">What it would have been at time 0. The run writes that after each change.</param>
/// <param name="Rate">Of a clock.</param>
internal sealed record HeldState(StateForm Form, Tensor AtZero, Tensor? Rate);

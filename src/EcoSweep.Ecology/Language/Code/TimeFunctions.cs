using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A model's functions of time alone that may have a switch or a pulse.</summary>
internal sealed class TimeFunctions
{
    public TimeFunctions(IEnumerable<Node> formulas, Graph graph, Lowering lowering)
    {
        List<Tensor> constants = [];
        var withConstantsRead = graph.Rewriter((node, _) => node is { IsFixed: true, Operands: [_, ..] } ? Hoist(node) : null);
        var outermost = formulas.SelectMany(formula => formula.Parts(part => !part.IsFixed && !MayBeSudden(part)));
        Nodes = [.. outermost.Where(MayBeSudden).Distinct().Select(withConstantsRead)];
        Constants = new(lowering, constants);

        Node Hoist(Node constant)
        {
            constants.Add(lowering.Output(constant, constant.Free));
            return graph.Read(constants[^1], constant.Free);
        }
    }

    /// <summary>Their constant parts are single reads.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>Computes those constant parts.</summary>
    public Routine Constants { get; }

    private static bool MayBeSudden(Node node) => node switch
    {
        { IsHighPower: true, Dependence: Dependence.Time } => true,
        Node.Apply { Operation: Operation.Add or Operation.Subtract or Operation.Multiply } => false,
        Node.Apply { Operation: Operation.Divide, Operands: [_, { IsFixed: true }] } => false,
        _ => node is Node.Apply { Dependence: Dependence.Time },
    };
}

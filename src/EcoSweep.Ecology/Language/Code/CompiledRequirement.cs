using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A condition that the draws of a run must meet.</summary>
/// <param name="Text">For a run's message.</param>
/// <param name="Condition">It holds where this is a number other than 0.</param>
/// <param name="Inputs">All that it needs, each after those that its default uses.</param>
/// <param name="Stage">The last stage that it reads, after which it is tested; null to test it before the run.</param>
internal sealed record CompiledRequirement(string Text, Readout Condition, Statement[] Inputs, Statement? Stage)
{
    public static List<CompiledRequirement> AllOf(
        Graph graph, CheckedModel model, ModelTensors tensors, ModelNodes nodes, Lowering lowering)
    {
        return [.. model.Names.Requirements.Zip(model.StagesRequired, Compile)];

        CompiledRequirement Compile(Statement source, Statement? stage)
        {
            var term = nodes.TermOf(source);
            var condition = new Readout(lowering, [term with { Node = WithSignsOfEigenvalues(graph, term.Node) }]);
            return new($"\"{source.Body!.Spell()}\"", condition, InputsOf(term.Node), stage);
        }

        Statement[] InputsOf(Node condition)
        {
            var read = Node.TensorsIn([condition]).ToHashSet();
            foreach (var input in model.Inputs.Reverse().Where(each => read.Contains(tensors.StartOf(each))))
            {
                var arguments = model.Draws.Where(draw => draw.Source == input).SelectMany(draw => draw.Arguments);
                read.UnionWith(Node.TensorsIn(arguments.Append(input).Select(nodes.Find).OfType<Node>()));
            }

            return [.. model.Inputs.Where(each => read.Contains(tensors.StartOf(each)))];
        }
    }

    /// <summary>Most tries at a stable matrix fail, and that is quicker to show than the eigenvalue is to find.</summary>
    private static Node WithSignsOfEigenvalues(Graph graph, Node condition) => graph.Rewriter((node, _) => node switch
    {
        Node.Apply { Operation: Operation.IsNegative, Operands: [var tested] } => graph.With(node, [SignOf(graph, tested)]),
        _ => null,
    })(condition);

    private static Node SignOf(Graph graph, Node node) => node switch
    {
        Node.OfMatrix { Function: MatrixFunction.Eigenvalue, Operands: [var entry, var isKept] } =>
            graph.OfMatrix(MatrixFunction.SignOfEigenvalue, node.Bound, entry, isKept),
        Node.Apply { Operation: Operation.Subtract, Operands: [{ IsZero: true }, var x] } => graph.Negate(SignOf(graph, x)),
        _ => node,
    };
}

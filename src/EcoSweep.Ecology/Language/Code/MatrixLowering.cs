using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Gives each solution and each function of a matrix a tensor, and the procedure that fills it.</summary>
internal sealed class MatrixLowering(Graph graph, Lowering lowering)
{
    private readonly Dictionary<Node, Tensor> _results = [];

    /// <summary>The read that stands for an entry of a solution, or for a function of a matrix.</summary>
    public Node.Read ReadOf(Node node)
    {
        var whole = node is Node.Solved entry ? entry.Whole : node;
        if (!_results.TryGetValue(whole, out var result))
        {
            _results[whole] = result = whole is Node.Solution solution ? Define(solution) : Define((Node.OfMatrix)whole);
        }

        return (Node.Read)(node is Node.Solved solved ? graph.Read(result, solved.Subscripts) : graph.Read(result, node.Free));
    }

    private Tensor Define(Node.OfMatrix matrix)
    {
        var result = graph.NewTensor([.. matrix.Free.Select(index => index.Set)], matrix.Dependence);
        var entries = Argument(matrix.Operands[0], matrix.Free, matrix.Bound);
        var areKept = Argument(matrix.Operands[1], matrix.Free, matrix.Bound[..1]);
        lowering.Define(result, new MatrixEvaluation(matrix.Function, entries, areKept, new(result, matrix.Free)));
        return result;
    }

    private Tensor Define(Node.Solution solution)
    {
        var (shape, axes) = (solution.Shape, solution.Shape.Axes.Items);
        var tensors = new SystemTensors(
            Target: graph.NewTensor(shape.Unknown.Sets, solution.Dependence),
            Report: graph.NewTensor([], solution.Dependence),
            Residuals: lowering.Argument(new(solution.Residual, axes)),
            Coefficients: solution.Coefficient is { } coefficient
                ? Argument(coefficient, shape.Uncoupled, [.. shape.Coupled.Items, .. shape.Columns])
                : null);
        lowering.Define(tensors.Target, solution.Search is var (guess, rounding)
            ? new NewtonSolving(
                shape, tensors, lowering.Argument(new(guess, axes)), lowering.Argument(new(rounding, axes)), lowering)
            : new LinearSolving(shape, tensors));
        return tensors.Target;
    }

    /// <summary>It has only those of the outer axes that it depends on, so that members of the others can share it.</summary>
    private IndexedTensor Argument(Node node, LoopIndex[] outer, LoopIndex[] inner)
    {
        LoopIndex[] axes = [.. outer.Where(index => node.Free.Contains(index)), .. inner];
        return new(lowering.Argument(new(node, axes)), axes);
    }
}

using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Takes a rate with white noise apart.</summary>
internal static class NoiseTerms
{
    public static bool HasNoise(this Node node) => node.Dependence.HasFlag(Dependence.Noise);

    /// <summary>Whether each noise is only ever multiplied by something without noise, and added up.</summary>
    public static bool IsLinear(Node rate) => rate.Parts(HasNoise).Where(HasNoise).All(part => part switch
    {
        Node.Apply { Operation: Operation.Add or Operation.Subtract } => true,
        Node.Apply { Operation: Operation.Multiply } => !part.Operands.All(HasNoise),
        Node.Apply { Operation: Operation.Divide } or Node.Chosen => !part.Operands[1].HasNoise(),
        Node.Apply { Operation: Operation.Select } => !part.Operands[0].HasNoise(),
        _ => part is Node.Read or Node.Reduce { Reduction: Reduction.Sum },
    });

    /// <summary>The rate with every noise at 0.</summary>
    public static Node Drift(Graph graph, Node rate) =>
        graph.Rewriter((node, _) => !node.HasNoise() ? node : node is Node.Read or Node.Chosen ? graph.Zero : null)(rate);

    /// <summary>
    /// What the noise adds to the variance in a unit of time. Null if one noise enters through several subscripts.
    /// </summary>
    public static Node? Variance(Graph graph, Node rate)
    {
        var slopes = new Differentiator(graph, node => node switch
        {
            _ when !node.HasNoise() => [],
            Node.Read read => [new(new(read.Tensor, new(read.Subscripts)), graph.One)],
            _ => null,
        }).Of(rate);
        return slopes.DistinctBy(slope => slope.Target.Tensor).Count() < slopes.Length
            ? null
            : slopes.Select(SumOfSquares).Aggregate(graph.Zero, graph.Plus);

        Node SumOfSquares(Slope slope) => slope.Target.Subscripts.Items.Select(each => each.Index).OfType<LoopIndex>()
            .Except(rate.Free)
            .Aggregate(graph.Times(slope.Value, slope.Value), (sum, index) => graph.Reduce(Reduction.Sum, index, sum));
    }
}

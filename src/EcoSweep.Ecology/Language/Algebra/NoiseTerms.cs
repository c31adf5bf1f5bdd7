namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Takes a rate with white noise apart.</summary>
internal static class NoiseTerms
{
    /// <summary>
    /// What the noise adds to the variance in a unit of time. Null if one noise enters through several subscripts.
    /// </summary>
    public static Node? Variance(Graph graph, Node rate)
    {
        var slopes = Differentiator.By(Dependence.Noise, _ => true, rate, graph);
        return slopes.DistinctBy(slope => slope.Target.Tensor).Count() < slopes.Length
            ? null
            : slopes.Select(SumOfSquares).Aggregate(graph.Zero, graph.Plus);

        Node SumOfSquares(Slope slope) => slope.Target.Subscripts.Items.Select(each => each.Index).OfType<LoopIndex>()
            .Except(rate.Free)
            .Aggregate(graph.Times(slope.Value, slope.Value), (sum, index) => graph.Reduce(Reduction.Sum, index, sum));
    }
}

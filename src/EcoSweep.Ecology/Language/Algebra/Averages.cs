using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// Writes an average over a normal distribution as a sum over the points of a rule. Where the formula has kinks or jumps whose
/// places can be solved for, the sum is split there. The points then move with those places, so derivatives are right too.
/// </summary>
internal sealed class Averages(Graph graph, ModelTensors tensors)
{
    /// <summary>In standard deviations. The weight beyond this is about 1e-15.</summary>
    public const double Reach = 8;

    private const int MostKinks = 6;

    /// <summary>How many nested choices, as in min(1, abs(x)), are looked through.</summary>
    private const int DeepestChoice = 3;

    /// <summary>The comparisons that order the pieces of an inner average. Its value has no kink at them.</summary>
    private readonly HashSet<Node> _orderings = [];

    /// <param name="mean">The distribution's mean.</param>
    /// <param name="deviation">Its standard deviation.</param>
    /// <param name="unusedIndex">Gives an index of a set that can be bound here.</param>
    /// <param name="formula">Gives the formula at a point.</param>
    public Node Of(Node mean, Node deviation, Func<int, LoopIndex> unusedIndex, Func<Node, Node> formula)
    {
        var score = graph.NewMark(graph.Zero);
        var kinks = Comparisons(formula(PointAt(score)), score)
            .SelectMany(comparison => Branches(comparison.Operands[0], score, DeepestChoice))
            .SelectMany(difference => Roots(difference, score))
            .Distinct()
            .Take(MostKinks + 1)
            .ToList();
        if (kinks.Count is 0 or > MostKinks)
        {
            return Sum(tensors.NormalRule, (point, weight) => graph.Times(weight, formula(PointAt(point))));
        }

        Node[] edges = [graph.Number(-Reach), .. Sorted(kinks), graph.Number(Reach)];
        return edges.Zip(edges.Skip(1), Piece).Aggregate(graph.Plus);

        Node PointAt(Node standardScore) => graph.Plus(mean, graph.Times(deviation, standardScore));

        Node Sum(RuleTensors rule, Func<Node, Node, Node> term)
        {
            var index = new Subscript(unusedIndex(rule.Set));
            var body = term(graph.Read(rule.Points, index), graph.Read(rule.Weights, index));
            return graph.Reduce(Reduction.Sum, index.Index!.Value, body);
        }

        // The points of an empty piece lie on a kink, or far out, where the formula need not be a number.
        Node Piece(Node from, Node to) => Sum(tensors.IntervalRule, (share, weight) =>
        {
            var length = graph.Minus(to, from);
            var point = graph.Plus(from, graph.Times(length, share));
            var term = graph.Times(graph.Times(graph.Times(weight, length), Density(point)), formula(PointAt(point)));
            return graph.If(length, term, graph.Zero);
        });
    }

    private Node Density(Node score) => graph.Times(
        graph.Number(1 / Math.Sqrt(Math.Tau)),
        graph.Emit(Operation.Exp, graph.Times(graph.Number(-0.5), graph.Times(score, score))));

    /// <summary>Those that depend on the score, and on no index that is bound within the formula.</summary>
    private IEnumerable<Node> Comparisons(Node formula, Node.Marked score)
    {
        var parts = formula.Parts(part => part.HasNotes).ToList();
        var bound = parts.Where(part => part.Bound is not [] && Holds(part, score)).SelectMany(part => part.Bound).ToHashSet();
        return parts.Where(part => part is Node.Apply { Operation: Operation.IsNegative } && !_orderings.Contains(part))
            .Where(part => !bound.Overlaps(part.Free) && Holds(part, score));
    }

    /// <summary>The forms that a node takes on the two sides of the choices in it.</summary>
    private IEnumerable<Node> Branches(Node node, Node.Marked score, int depth)
    {
        var choice = node.Parts(part => part.HasNotes && part.Bound is []).FirstOrDefault(
            part => part is Node.Apply { Operation: Operation.Select } && Holds(part.Operands[0], score));
        return choice is null || depth == 0
            ? [node]
            : choice.Operands[1..].SelectMany(side => Branches(graph.Replace(node, choice, side), score, depth - 1));
    }

    /// <summary>The scores at which a linear or quadratic node is 0. One that does not exist is put out of reach.</summary>
    private Node[] Roots(Node node, Node.Marked score)
    {
        if (node.Parts(part => part.HasNotes).Any(part => part is Node.OfMatrix && Holds(part, score)))
        {
            return [];
        }

        var slope = Differentiator.By(score, node, graph);
        var curvature = Differentiator.By(score, slope, graph);
        if (slope.IsZero || Holds(curvature, score) || (curvature.IsZero && Holds(slope, score)))
        {
            return [];
        }

        var (c, b, far) = (graph.Unmark(node, score), graph.Unmark(slope, score), graph.Number(Reach));
        if (curvature.IsZero)
        {
            return [graph.If(b, graph.Negate(graph.Over(c, b)), far)];
        }

        var discriminant = graph.Minus(graph.Times(b, b), graph.Times(graph.Times(graph.Number(2), curvature), c));
        var exist = graph.If(curvature, Ordering(graph.Zero, discriminant), graph.Zero);
        var width = graph.Emit(Operation.Sqrt, discriminant);
        return [Root(width), Root(graph.Negate(width))];

        Node Root(Node side) => graph.If(exist, graph.Over(graph.Minus(side, b), curvature), far);
    }

    /// <summary>In ascending order, and within reach.</summary>
    private List<Node> Sorted(List<Node> kinks)
    {
        var sorted = kinks.ConvertAll(kink => Order(Order(kink, graph.Number(-Reach)).High, graph.Number(Reach)).Low);
        for (var next = 1; next < sorted.Count; next++)
        {
            for (var at = next; at > 0; at--)
            {
                (sorted[at - 1], sorted[at]) = Order(sorted[at - 1], sorted[at]);
            }
        }

        return sorted;
    }

    private (Node Low, Node High) Order(Node a, Node b) => (graph.If(Ordering(a, b), a, b), graph.If(Ordering(a, b), b, a));

    private Node Ordering(Node a, Node b)
    {
        var isBelow = graph.Below(a, b);
        _orderings.Add(isBelow);
        return isBelow;
    }

    private bool Holds(Node node, Node.Marked score) => node.Parts(part => part.HasNotes).Any(part =>
    {
        graph.CountStep();
        return part == score;
    });
}

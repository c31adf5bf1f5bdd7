using static EcoSweep.Ecology.Formulas.Operation;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// Reorders the products that depend on states, so that as much as possible is constant or has fewer indices: a[i,j] N[j] / K[i]
/// becomes (a[i,j] / K[i]) N[j]. Other formulas stay as they are written, since a comparison may hang on their last bit.
/// </summary>
internal sealed class Regrouping
{
    /// <summary>Bounds the growth of products that are used within products.</summary>
    private const int MostFactors = 12;

    private readonly Graph _graph;

    public Regrouping(Graph graph)
    {
        _graph = graph;
        Of = graph.Rewriter((node, rewrite) => node switch
        {
            _ when !node.Dependence.HasFlag(Dependence.State) => node,
            Node.Reduce { Reduction: Reduction.Sum } sum => Sum(sum, rewrite),
            _ when IsProduct(node) => Multiplied(Flatten(node, rewrite)),
            _ => null,
        });
    }

    public Func<Node, Node> Of { get; }

    /// <summary>A square stays whole, and so does a ramp, which is often shared.</summary>
    private bool IsProduct(Node node) =>
        node.Dependence.HasFlag(Dependence.State) && _graph.RampArgument(node) is null && node switch
        {
            Node.Apply { Operation: Multiply or Divide, Operands: [var a, var b] } => a != b,
            _ => node is Node.Apply { Operation: Subtract, Operands: [{ IsZero: true }, _] },
        };

    /// <summary>
    /// Takes out the changing factors that do not depend on the index. Constant ones cost nothing where they are.
    /// </summary>
    private Node Sum(Node.Reduce sum, Func<Node, Node> rewrite)
    {
        var factors = Flatten(sum.Body, rewrite).ToLookup(factor => factor.Node.IsFixed || factor.Node.Free.Contains(sum.Index));
        var rest = _graph.Reduce(Reduction.Sum, sum.Index, Multiplied(factors[true]));
        return _graph.Times(Multiplied(factors[false]), rest);
    }

    private List<Factor> Flatten(Node product, Func<Node, Node> rewrite)
    {
        List<Factor> factors = [];
        var pending = new Stack<Factor>([new(product, IsDivisor: false)]);
        while (pending.TryPop(out var next))
        {
            if (IsProduct(next.Node) && next.Node.DependsOnAll(product.Free) && factors.Count + pending.Count < MostFactors)
            {
                var operation = ((Node.Apply)next.Node).Operation;
                pending.Push(new(next.Node.Operands[1], next.IsDivisor != (operation == Divide)));
                pending.Push(next with { Node = operation == Subtract ? _graph.Number(-1) : next.Node.Operands[0] });
            }
            else
            {
                factors.Add(next with { Node = rewrite(next.Node) });
            }
        }

        return factors;
    }

    /// <summary>Factors with the same indices form a group, and each group joins the smallest that it fits into.</summary>
    private Node Multiplied(IEnumerable<Factor> factors)
    {
        List<List<Factor>> groups = [];
        foreach (var factor in factors.OrderBy(factor => factor.Node.Free.Length).ThenBy(factor => !factor.Node.IsFixed))
        {
            if (groups.Find(group => Fits(group[0].Node, factor.Node) && Fits(factor.Node, group[0].Node)) is { } same)
            {
                same.Add(factor);
            }
            else
            {
                groups.Add([factor]);
            }
        }

        var product = _graph.One;
        foreach (var (at, group) in groups.Index())
        {
            var value = _graph.Over(ProductOf(group, isDivisor: false), ProductOf(group, isDivisor: true));
            var larger = groups.Skip(at + 1).Where(other => Fits(value, other[0].Node)).MinBy(other => !other[0].Node.IsFixed);
            if (larger is null)
            {
                product = _graph.Times(product, value);
            }
            else
            {
                larger.Add(new(value, IsDivisor: false));
            }
        }

        return product;
    }

    private static bool Fits(Node part, Node whole) => whole.DependsOnAll(part.Free) && (part.IsFixed || !whole.IsFixed);

    private Node ProductOf(List<Factor> group, bool isDivisor) =>
        group.Where(factor => factor.IsDivisor == isDivisor).Select(factor => factor.Node).Aggregate(_graph.One, _graph.Times);

    private readonly record struct Factor(Node Node, bool IsDivisor);
}

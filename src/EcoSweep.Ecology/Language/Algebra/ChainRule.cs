using EcoSweep.Ecology.Formulas;
using EcoSweep.Numerics.Vectors;
using static EcoSweep.Ecology.Formulas.Operation;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// How the result of each operation changes with its operands. Far out on a steep sigmoid an operand overflows while the result
/// is flat, and the change is then 0 and not ∞/∞.
/// </summary>
internal sealed class ChainRule(Graph graph)
{
    /// <summary>An operand beyond this may overflow when it is multiplied by its own slope.</summary>
    private const double Huge = 1e150;

    private readonly Dictionary<Node, bool> _mayOverflow = [];

    /// <summary>The change of an operation's result, given the changes of its operands.</summary>
    public Node ChangeOf(Node.Apply node, Node[] changes)
    {
        var (a, b) = (node.Operands[0], node.Operands[^1]);
        var (da, db) = (changes[0], changes[^1]);
        return node.Operation switch
        {
            Add => graph.Plus(da, db),
            Subtract => graph.Minus(da, db),
            Multiply when a == b => graph.Times(graph.Times(graph.Number(2), a), da),
            Multiply => graph.Plus(graph.Times(da, b), graph.Times(a, db)),
            Divide => OfQuotient(node, da, db),
            Select => graph.If(a, changes[1], changes[2]),
            IsNegative or Floor => graph.Zero,
            Power => graph.Plus(ByBasis(a, b, da), graph.Times(ByExponent(node, a), db)),
            Log => graph.Over(da, a),
            Log1p => graph.Over(da, graph.Plus(graph.One, a)),
            _ => OfFunction(SlopeOfFunction(node, a), a, da),
        };
    }

    /// <summary>The derivative of a reduction by one of its terms.</summary>
    public Node WeightOfTerm(Node.Reduce node)
    {
        var (term, index) = (node.Body, node.Index);
        switch (node.Reduction)
        {
            case Reduction.Sum:
                return graph.One;
            case Reduction.Product:
                // The product of the other terms, without dividing by 0.
                var nonzero = graph.Reduce(Reduction.Product, index, graph.If(term, term, graph.One));
                var otherZeros = graph.Minus(graph.Reduce(Reduction.Sum, index, graph.Not(term)), graph.Not(term));
                return graph.If(otherZeros, graph.Zero, graph.Over(nonzero, graph.If(term, term, graph.One)));
            default:
                // Terms that tie share the slope.
                var isExtreme = graph.Not(graph.Minus(term, node));
                return graph.Over(isExtreme, graph.Reduce(Reduction.Sum, index, isExtreme));
        }
    }

    private Node OfQuotient(Node quotient, Node ofDividend, Node ofDivisor)
    {
        var (dividend, divisor) = (quotient.Operands[0], quotient.Operands[1]);
        var change = graph.Over(graph.Minus(ofDividend, graph.Times(quotient, ofDivisor)), divisor);
        if (ofDivisor.IsZero || !MayOverflow(divisor))
        {
            return change;
        }

        var bound = graph.Times(graph.Number(Huge), graph.Plus(graph.One, graph.Call("abs", dividend)));
        return graph.If(graph.Below(bound, graph.Call("abs", divisor)), graph.Zero, change);
    }

    private Node OfFunction(Node slope, Node argument, Node ofArgument) =>
        MayOverflow(argument) ? graph.If(slope, graph.Times(slope, ofArgument), graph.Zero) : graph.Times(slope, ofArgument);

    private Node SlopeOfFunction(Node.Apply node, Node x) => node.Operation switch
    {
        Exp => node,
        Expm1 => graph.Emit(Exp, x),
        Operation.Sqrt => graph.Over(graph.Number(0.5), node),
        Erf => graph.Times(graph.Number(2 / Elementary.SqrtPi), Bell(x)),
        Erfc => graph.Times(graph.Number(-2 / Elementary.SqrtPi), Bell(x)),
        Tanh => graph.Minus(graph.One, graph.Times(node, node)),
        Sin => graph.Emit(Cos, x),
        Cos => graph.Negate(graph.Emit(Sin, x)),
        Atan => graph.Over(graph.One, graph.Plus(graph.One, graph.Times(x, x))),
        _ => throw new ArgumentOutOfRangeException(nameof(node)),
    };

    private Node Bell(Node x) => graph.Emit(Exp, graph.Negate(graph.Times(x, x)));

    private Node ByBasis(Node basis, Node exponent, Node ofBasis)
    {
        var slope = graph.Times(exponent, graph.Call("pow", basis, graph.Minus(exponent, graph.One)));
        return OfFunction(graph.If(exponent, slope, graph.Zero), basis, ofBasis);
    }

    private Node ByExponent(Node power, Node basis) => graph.If(power, graph.Times(power, graph.Emit(Log, basis)), graph.Zero);

    /// <summary>Whether it holds an exponential, or a power that may be high.</summary>
    private bool MayOverflow(Node node)
    {
        if (!_mayOverflow.TryGetValue(node, out var may))
        {
            _mayOverflow[node] = may = node is Node.Apply { Operation: Exp or Expm1 or Power }
                || node.IsHighPower
                || node.Operands.Any(MayOverflow);
        }

        return may;
    }
}

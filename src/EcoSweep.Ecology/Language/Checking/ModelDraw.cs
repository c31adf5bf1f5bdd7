using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>A draw that has no mistake, with each of its arguments as a statement.</summary>
internal sealed class ModelDraw
{
    private readonly Expression.Call _call;

    public ModelDraw(Statement source)
    {
        Source = source;
        _call = source.Draw!.Distribution;
        Single = Distributions.Named(_call.Function);
        Joint = Vocabulary.JointDraws.TryGetValue(_call.Function, out var joint) ? joint : null;
        var indexCount = _call.Arguments.Length - (Single?.Arguments.Length ?? (Joint == JointDraw.Pick ? 1 : 2));
        JointIndices = [.. _call.Arguments[..indexCount].Cast<Expression.Symbol>()];
        Expression.Symbol[] indices = Joint == JointDraw.Pick ? [.. source.Indices, .. JointIndices] : [.. source.Indices];
        Arguments =
            Array.ConvertAll(_call.Arguments[indexCount..], each => source.WithFormula(StatementKind.Argument, each, indices));
        if (Joint == JointDraw.Multinormal)
        {
            Expression.Symbol[] ofMatrix = [.. indices.Where(index => index.Name != JointIndices[0].Name), .. JointIndices];
            Arguments[1] = source.WithFormula(StatementKind.Argument, _call.Arguments[^1], ofMatrix);
        }
    }

    public Statement Source { get; }

    /// <summary>Null if its entries are drawn together.</summary>
    public Distribution? Single { get; }

    public JointDraw? Joint { get; }

    /// <summary>Those that stand first in the brackets of a joint draw.</summary>
    public Expression.Symbol[] JointIndices { get; }

    /// <summary>
    /// They have the draw's indices, and then that of a pick. A covariance has the two indices of its matrix last.
    /// </summary>
    public Statement[] Arguments { get; }

    public string Name => _call.Function;

    /// <summary>
    /// A formula that gives the draw's value where its arguments leave no choice. Elsewhere it uses the time, which stands for
    /// anything that keeps changing.
    /// </summary>
    public Statement WhereCertain => field ??= Source.WithFormula(StatementKind.Argument, CertainValue(), [.. Source.Indices]);

    private Expression CertainValue()
    {
        var (zero, one) = (new Expression.Literal(0), new Expression.Literal(1));
        var open = new Expression.Operator("+", new Expression.Symbol(Vocabulary.Time, 0), one);
        var (first, last) = (Arguments[0].Body!, Arguments[^1].Body!);
        return Single?.Kind switch
        {
            DistributionKind.Uniform or DistributionKind.LogUniform => If(first, last, first, open),
            DistributionKind.Normal or DistributionKind.TruncatedNormal => If(Arguments[1].Body!, zero, first, open),
            DistributionKind.Poisson or DistributionKind.Gamma => If(first, zero, zero, open),
            DistributionKind.NegativeBinomial => If(last, zero, zero, open),
            DistributionKind.Bernoulli => If(first, zero, zero, If(first, one, one, open)),
            DistributionKind.Binomial => If(first, zero, zero, If(last, zero, zero, If(last, one, first, open))),
            null when Joint == JointDraw.Multinomial =>
                If(first, zero, zero, If(last, zero, zero, If(last, Total(last), first, open))),
            _ => open,
        };

        Expression Total(Expression weight) => new Expression.Call(Vocabulary.Sum, 0, [.. JointIndices, weight]);

        static Expression If(Expression left, Expression right, Expression whereEqual, Expression otherwise) =>
            new Expression.Call("if", 0, new Expression.Operator("==", left, right), whereEqual, otherwise);
    }
}

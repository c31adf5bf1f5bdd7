using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>The use of a name in any of its forms: a, a(z), a[i] or a[i](z).</summary>
internal sealed record Reference(string Name, int Column, Expression[] Subscripts, Expression[] Arguments)
{
    /// <returns>Null for a number, an operator or a binding.</returns>
    public static Reference? Of(Expression expression) => expression switch
    {
        Expression.Symbol symbol => new(symbol.Name, symbol.Column, [], []),
        Expression.Call call => new(call.Function, call.Column, [], call.Arguments),
        Expression.Indexed indexed => new(indexed.Name, indexed.Column, indexed.Subscripts, indexed.Arguments ?? []),
        _ => null,
    };
}

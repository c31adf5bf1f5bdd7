using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>A subscript that is known without running: an index, count(set) or nothing, plus a whole number.</summary>
internal readonly record struct SubscriptForm(Expression.Symbol? Index, Expression.Symbol? CountedSet, int Offset)
{
    /// <returns>Null if it has no such form.</returns>
    public static SubscriptForm? Of(Expression subscript) => subscript switch
    {
        Expression.Literal { Amount: var amount } when double.IsInteger(amount) && amount <= ModelLimits.Members =>
            new(null, null, (int)amount),
        Expression.Symbol index => new(index, null, 0),
        Expression.Call { Function: "count", Arguments: [Expression.Symbol set] } => new(null, set, 0),
        Expression.Operator { Sign: "+", Operands: [var left, var right] } => Plus(Of(left), Of(right)),
        Expression.Operator { Sign: "-", Operands: [var left, var right] } when Of(right) is { IsNumber: true } number =>
            Plus(Of(left), number with { Offset = -number.Offset }),
        _ => null,
    };

    public bool IsNumber => Index is null && CountedSet is null;

    private static SubscriptForm? Plus(SubscriptForm? left, SubscriptForm? right) =>
        left is { } a && right is { } b && (a.IsNumber || b.IsNumber)
            ? new(a.Index ?? b.Index, a.CountedSet ?? b.CountedSet, a.Offset + b.Offset)
            : null;
}

using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>A place in a statement where a formula jumps or has a kink.</summary>
/// <param name="Side">Its value changes from one side to the other.</param>
/// <param name="Text">The comparison or function.</param>
/// <param name="Statement">Where it stands.</param>
internal sealed record Switch(Node Side, Expression Text, Statement Statement)
{
    public bool IsJump => Text is not Expression.Call { Function: "abs" or "min" or "max" };

    /// <summary>Given a formula and its node; null if it is no switch.</summary>
    public static Node? SideOf(Expression formula, Node node) => formula switch
    {
        Expression.Operator { IsComparison: true } or Expression.Call { Function: "sign" or "floor" or "ceil" or "round" } =>
            node,
        Expression.Call { Function: "abs" or "min" or "max" } when node is Node.Apply { Operation: Operation.Select } =>
            node.Operands[0],
        Expression.Call { Function: "mod" } when node is Node.Apply { Operation: Operation.Subtract } => node.Operands[1],
        _ => null,
    };
}

using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>Finds the formulas that by their form can only be 0 or 1.</summary>
internal sealed class YesOrNo(Declarations names)
{
    private readonly Dictionary<Statement, bool> _known = [];

    public bool Holds(Statement statement) => _known.TryGetValue(statement, out var known)
        ? known
        : _known[statement] = statement.Draw is { } draw
            ? draw.Distribution.Function is "bernoulli" or "sample" && !statement.IsState
            : statement is { Kind: StatementKind.Helper or StatementKind.Measure, IsSolved: false } && Holds(statement.Body!);

    private bool Holds(Expression formula) => formula switch
    {
        Expression.Operator { IsComparison: true } or Expression.Operator { Sign: "&" or "|" } => true,
        Expression.Operator { Sign: "*" } product => product.Operands.All(Holds),
        Expression.Operator { Sign: "-", Operands: [Expression.Literal { Amount: 1 }, var other] } => Holds(other),
        Expression.Call { Function: "if" or "min" or "max" } choice =>
            choice.Arguments[^2..].All(side => side is Expression.Literal { Amount: 0 or 1 } || Holds(side)),
        Expression.Call { Function: Vocabulary.Minimum or Vocabulary.Maximum or Vocabulary.Product or Vocabulary.Start } call =>
            Holds(call.Arguments[^1]),
        _ => Reference.Of(formula) is { } reference && Holds(reference),
    };

    private bool Holds(Reference reference) =>
        names.StageOf(reference) is not null || names.StatisticOf(reference) is StatisticKind.Min or StatisticKind.Max
            ? Holds(reference.Arguments[0])
            : names.Find(reference) is { } named && Holds(named);
}

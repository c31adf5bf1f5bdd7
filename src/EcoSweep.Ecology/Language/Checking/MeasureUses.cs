using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>Finds the measures whose average over time is not what their formula gives for the averages of others.</summary>
/// <param name="names">The model's.</param>
/// <param name="changes">Whether a measure changes during a run.</param>
internal sealed class MeasureUses(Declarations names, Func<Statement, bool> changes)
{
    private readonly Dictionary<Statement, Use> _ofHelpers = [];

    private enum Use
    {
        None,
        Linear,
        Nonlinear,
    }

    public bool IsNonlinearInOthers(Statement measure) => UseIn(measure.Body!, measure) == Use.Nonlinear;

    private Use UseIn(Expression formula, Statement within)
    {
        var reference = Reference.Of(formula);
        if (formula is Expression.Call { Function: Vocabulary.Start }
            || names.StatisticOf(reference) is not null
            || names.StageOf(reference) is not null)
        {
            return Use.None;
        }

        var uses = Array.ConvertAll(formula.Children(), child => UseIn(child, within));
        var most = uses.DefaultIfEmpty().Max();
        return formula switch
        {
            Expression.Operator { Sign: "+" or "-" } or Expression.Call { Function: Vocabulary.Sum } => most,
            Expression.Operator { Sign: "*" } when uses.Contains(Use.None) => most,
            Expression.Operator { Sign: "/" } when uses[1] == Use.None => most,
            _ when most != Use.None => Use.Nonlinear,
            Expression.Symbol symbol when within.Arguments.Any(argument => argument.Name == symbol.Name) => Use.None,
            _ => reference is not null ? UseOf(names.Find(reference)) : Use.None,
        };
    }

    private Use UseOf(Statement? named) => named switch
    {
        { Kind: StatementKind.Measure } when changes(named) => Use.Linear,
        { Kind: StatementKind.Helper, IsSolved: false } =>
            _ofHelpers.TryGetValue(named, out var known) ? known : _ofHelpers[named] = UseIn(named.Body!, named),
        _ => Use.None,
    };
}

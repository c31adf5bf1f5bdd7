using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>
/// The two sides of an arrow. Their indices are those of their event or stage, and then those that run over the target.
/// </summary>
internal sealed record Assignment(Statement Target, Statement Value)
{
    public Reference State { get; } = Reference.Of(Target.Body!)!;

    /// <summary>The target's subscripts, each as a formula.</summary>
    public Statement[] Positions { get; } =
        Array.ConvertAll(Target.Body!.Children(), each => Target.WithFormula(StatementKind.Change, each, [.. Target.Indices]));
}

/// <summary>The change of an event or a stage, with each of its formulas as a statement.</summary>
/// <param name="source">The event or stage.</param>
/// <param name="members">The indices that it fixes.</param>
/// <param name="arrows">As they are written.</param>
/// <param name="names">The model's.</param>
internal sealed class ModelChange(Statement source, Expression.Symbol[] members, Arrow[] arrows, Declarations names)
{
    public Expression.Symbol[] Members => members;

    public Assignment[] Assignments { get; } = Array.ConvertAll(arrows, arrow =>
    {
        Expression.Symbol[] indices = [.. members.UnionBy(names.FreeIndicesOf(arrow.Target), index => index.Name)];
        return new Assignment(
            source.WithFormula(StatementKind.Change, arrow.Target, indices),
            source.WithFormula(StatementKind.Change, arrow.Value, indices));
    });

    public IEnumerable<Statement> Formulas => Assignments.SelectMany(each => new[] { each.Target, each.Value });

    public bool Sets(Statement state) => Array.Exists(Assignments, assignment => assignment.State.Name == state.Name);
}

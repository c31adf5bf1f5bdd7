using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>The two sides of an arrow. Their indices are those of their event, and then those that run over the target.</summary>
internal sealed record Assignment(Statement Target, Statement Value)
{
    public Reference State { get; } = Reference.Of(Target.Body!)!;
}

/// <summary>An event with each of its formulas as a statement, which is then checked and compiled like any other.</summary>
internal sealed class ModelEvent
{
    private readonly Statement _source;

    public ModelEvent(Statement source, Declarations names)
    {
        _source = source;
        var parts = source.Event!;
        var members = FreeIndices([parts.Trigger, parts.From], names);
        var kind = IsTimed ? StatementKind.EventTime : StatementKind.Condition;
        Trigger = source.WithFormula(kind, parts.Trigger, members);
        From = parts.From is null ? null : source.WithFormula(kind, parts.From, members);
        Change = Array.ConvertAll(parts.Change, assignment =>
        {
            Expression.Symbol[] indices = [.. members.UnionBy(FreeIndices([assignment.Target], names), index => index.Name)];
            return new Assignment(
                source.WithFormula(StatementKind.Change, assignment.Target, indices),
                source.WithFormula(StatementKind.Change, assignment.Value, indices));
        });
    }

    public bool IsTimed => _source.Name != Vocabulary.When;

    public bool Repeats => _source.Name == Vocabulary.Every;

    /// <summary>Its time, period or condition. It is one event for each member of these indices.</summary>
    public Statement Trigger { get; }

    /// <summary>The first time, if a repeating event gives one.</summary>
    public Statement? From { get; }

    public Assignment[] Change { get; }

    public IEnumerable<Statement> Formulas =>
        new[] { Trigger, From }.OfType<Statement>().Concat(Change.SelectMany(each => new[] { each.Target, each.Value }));

    /// <summary>For a run's message, which must not depend on the layout of the text.</summary>
    public string Spell() => $"\"{_source.Name} {Trigger.Body!.Spell()}{(From is null ? "" : $" from {From.Body!.Spell()}")}\"";

    /// <summary>Those that no sum binds, in the order of their first use.</summary>
    private static Expression.Symbol[] FreeIndices(IEnumerable<Expression?> formulas, Declarations names) =>
        [.. formulas.SelectMany(formula => FreeIndicesIn(formula, names)).DistinctBy(index => index.Name)];

    private static IEnumerable<Expression.Symbol> FreeIndicesIn(Expression? formula, Declarations names) => formula switch
    {
        Expression.Symbol symbol when names.SetOf(symbol.Name) is not null => [symbol],
        Expression.Call { Arguments: [.. var bound, var body] } call when Vocabulary.IsReduction(call.Function) =>
            FreeIndicesIn(body, names).ExceptBy(FreeIndices(bound, names).Select(index => index.Name), index => index.Name),
        _ => FreeIndices(formula?.Children() ?? [], names),
    };
}

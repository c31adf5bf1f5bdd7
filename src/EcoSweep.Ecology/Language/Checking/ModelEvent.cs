using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>An event with each of its formulas as a statement, which is then checked and compiled like any other.</summary>
internal sealed class ModelEvent
{
    private readonly Statement _source;

    public ModelEvent(Statement source, Declarations names)
    {
        _source = source;
        var parts = source.Event!;
        var members = names.FreeIndicesOf(parts.Trigger, parts.From);
        var kind = IsTimed ? StatementKind.EventTime : StatementKind.Condition;
        Trigger = source.WithFormula(kind, parts.Trigger, members);
        From = parts.From is null ? null : source.WithFormula(kind, parts.From, members);
        Change = new(source, members, parts.Change, names);
    }

    public bool IsTimed => _source.Name != Vocabulary.When;

    public bool Repeats => _source.Name == Vocabulary.Every;

    /// <summary>Its time, period or condition. It is one event for each member of these indices.</summary>
    public Statement Trigger { get; }

    /// <summary>The first time, if a repeating event gives one.</summary>
    public Statement? From { get; }

    public ModelChange Change { get; }

    public IEnumerable<Statement> Formulas => new[] { Trigger, From }.OfType<Statement>().Concat(Change.Formulas);

    /// <summary>For a run's message, which must not depend on the layout of the text.</summary>
    public string Spell() => $"\"{_source.Name} {Trigger.Body!.Spell()}{(From is null ? "" : $" from {From.Body!.Spell()}")}\"";
}

using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>
/// An event with each of its formulas as a statement, which is then checked and compiled like any other. A random number with a
/// period is an event too, which changes no state.
/// </summary>
internal sealed class ModelEvent
{
    public ModelEvent(Statement source, Declarations names)
    {
        var parts = source.Event ?? new(EventKind.Every, source.Draw!.Period!, From: null, Change: []);
        Redrawn = source.Event is null ? source : null;
        Kind = parts.Kind;
        var members = Redrawn is null ? names.FreeIndicesOf(parts.Trigger, parts.From) : [];
        var role = Kind switch
        {
            EventKind.When => StatementKind.Condition,
            EventKind.AtRate => StatementKind.EventRate,
            _ => StatementKind.EventTime,
        };
        Trigger = source.WithFormula(role, parts.Trigger, members);
        From = parts.From is null ? null : source.WithFormula(role, parts.From, members);
        Change = new(source, members, parts.Change, names);
    }

    public EventKind Kind { get; }

    /// <summary>The random number that it draws afresh, if it is no more than that.</summary>
    public Statement? Redrawn { get; }

    public bool IsTimed => Kind is EventKind.At or EventKind.Every;

    /// <summary>Its time, period, condition or rate. It is one event for each member of these indices.</summary>
    public Statement Trigger { get; }

    /// <summary>The first time, if a repeating event gives one.</summary>
    public Statement? From { get; }

    public ModelChange Change { get; }

    public IEnumerable<Statement> Formulas => new[] { Trigger, From }.OfType<Statement>().Concat(Change.Formulas);

    private string Words => Kind switch
    {
        EventKind.AtRate => $"{Vocabulary.At} {Vocabulary.Rate}",
        _ => Redrawn is null ? Trigger.Name : $"random {Redrawn.Name} {Vocabulary.Every}",
    };

    /// <summary>For a run's message, which must not depend on the layout of the text.</summary>
    public string Spell() => $"\"{Words} {Trigger.Body!.Spell()}{(From is null ? "" : $" from {From.Body!.Spell()}")}\"";
}

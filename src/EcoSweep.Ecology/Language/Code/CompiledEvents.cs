using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <param name="Source">As it is written.</param>
/// <param name="Sets">It is one event for each member of these.</param>
/// <param name="Targets">The left sides of its change, each a read. Their first axes are the event's.</param>
/// <param name="Values">The right sides, with the same axes.</param>
internal sealed record CompiledEvent(ModelEvent Source, int[] Sets, Term[] Targets, Readout Values);

/// <summary>The routines of a model's events.</summary>
internal sealed class CompiledEvents
{
    /// <param name="events">In the order written.</param>
    /// <param name="termOf">Gives a formula's node and its indices.</param>
    /// <param name="lowering">The model's.</param>
    public CompiledEvents(IReadOnlyList<ModelEvent> events, Func<Statement, Term> termOf, Lowering lowering)
    {
        All = [.. events.Select(Compile)];
        var timed = events.Where(each => each.IsTimed);
        Times = new(lowering, timed.SelectMany(each => new[] { each.From ?? each.Trigger, each.Trigger }).Select(termOf));
        List<Term> conditions = [.. events.Where(each => !each.IsTimed).Select(each => termOf(each.Trigger))];
        Conditions = Readout.OfConditions(lowering, conditions);
        NeverSettles = events.Any(each => each.Repeats) || conditions.Exists(term => term.UsesTime);

        CompiledEvent Compile(ModelEvent source) => new(
            source,
            [.. termOf(source.Trigger).Axes.Select(axis => axis.Set)],
            [.. source.Change.Select(each => termOf(each.Target))],
            new(lowering, source.Change.Select(each => termOf(each.Value))));
    }

    public IReadOnlyList<CompiledEvent> All { get; }

    /// <summary>For each timed event, its first times and then its periods, which count only if it repeats.</summary>
    public Readout Times { get; }

    /// <summary>Those of the other events.</summary>
    public Readout Conditions { get; }

    /// <summary>Whether time alone can bring an event, however long the run has gone on.</summary>
    public bool NeverSettles { get; }

    public IEnumerable<Routine> Routines =>
        All is [] ? [] : [Times.Routine, Conditions.Routine, .. All.Select(each => each.Values.Routine)];
}

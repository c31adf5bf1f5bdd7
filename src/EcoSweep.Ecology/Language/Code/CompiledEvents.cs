using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Ecology.Language.Code;

/// <param name="Source">As it is written.</param>
/// <param name="Sets">It is one event for each member of these.</param>
/// <param name="Change">What it does.</param>
/// <param name="Key">Tells its draws from those of other events, wherever it stands among them.</param>
internal sealed record CompiledEvent(ModelEvent Source, int[] Sets, CompiledChange Change, ulong Key);

/// <summary>The routines of a model's events.</summary>
internal sealed class CompiledEvents
{
    public CompiledEvents(
        IReadOnlyList<ModelEvent> events, ModelTensors inputs, ModelNodes nodes, CompiledDraws draws, Lowering lowering)
    {
        All = [.. events.Select(Compile)];
        var timed = events.Where(each => each.IsTimed);
        Times = new(lowering, timed.SelectMany(each => new[] { each.From ?? each.Trigger, each.Trigger }).Select(nodes.TermOf));
        var conditions = TriggersOf(EventKind.When);
        Conditions = Readout.OfConditions(lowering, conditions);
        Rates = new(lowering, TriggersOf(EventKind.AtRate));
        UseTime = conditions.Exists(term => term.UsesTime)
            || events.Where(each => each.Kind == EventKind.Every).SelectMany(each => each.Change.Formulas)
                .Any(formula => nodes.TermOf(formula).UsesTime);

        List<Term> TriggersOf(EventKind kind) =>
            [.. events.Where(each => each.Kind == kind).Select(each => nodes.TermOf(each.Trigger))];

        CompiledEvent Compile(ModelEvent source, int place)
        {
            // A random number with a period keeps to its own times.
            HeldDraw[] drawn = source.Redrawn is { } redrawn
                ? [draws[redrawn]]
                : [.. draws.HeldBy(source.Change.Formulas).Where(draw => draw.Source.Draw!.Period is null)];
            var change = new CompiledChange(source.Change, inputs.EventMembers, nodes, lowering) { Draws = drawn };
            var earlierTwins = events.Take(place).Count(other => other.Spell() == source.Spell());
            return new(source, inputs.SetsOf(source.Trigger), change, RandomStream.KeyOf($"{source.Spell()} {earlierTwins}"));
        }
    }

    public IReadOnlyList<CompiledEvent> All { get; }

    /// <summary>For each timed event, its first times and then its periods, which count only if it repeats.</summary>
    public Readout Times { get; }

    /// <summary>Those of the events that the state sets off.</summary>
    public Readout Conditions { get; }

    /// <summary>Those of the events that come at random.</summary>
    public Readout Rates { get; }

    /// <summary>Whether a condition does, or the change of an event that repeats.</summary>
    public bool UseTime { get; }

    public IEnumerable<Routine> Routines =>
        All is [] ? [] : [Times.Routine, Conditions.Routine, Rates.Routine, .. All.Select(each => each.Change.Values.Routine)];

    private HashSet<EventKind> Kinds => field ??= [.. All.Select(each => each.Source.Kind)];

    public bool Has(EventKind kind) => Kinds.Contains(kind);
}

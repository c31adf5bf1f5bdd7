using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;

namespace EcoSweep.Ecology.Language.Code;

/// <param name="Source">As it is written.</param>
/// <param name="Sets">It is one event for each member of these.</param>
/// <param name="Change">What it does.</param>
internal sealed record CompiledEvent(ModelEvent Source, int[] Sets, CompiledChange Change);

/// <summary>The routines of a model's events.</summary>
internal sealed class CompiledEvents
{
    public CompiledEvents(IReadOnlyList<ModelEvent> events, ModelTensors inputs, ModelNodes nodes, Lowering lowering)
    {
        All = [.. events.Select(Compile)];
        var timed = events.Where(each => each.IsTimed);
        Times = new(lowering, timed.SelectMany(each => new[] { each.From ?? each.Trigger, each.Trigger }).Select(nodes.TermOf));
        List<Term> conditions = [.. events.Where(each => !each.IsTimed).Select(each => nodes.TermOf(each.Trigger))];
        Conditions = Readout.OfConditions(lowering, conditions);
        NeverSettles = events.Any(each => each.Repeats) || conditions.Exists(term => term.UsesTime);

        CompiledEvent Compile(ModelEvent source) =>
            new(source, inputs.SetsOf(source.Trigger), new(source.Change, inputs.EventMembers, nodes, lowering));
    }

    public IReadOnlyList<CompiledEvent> All { get; }

    /// <summary>For each timed event, its first times and then its periods, which count only if it repeats.</summary>
    public Readout Times { get; }

    /// <summary>Those of the other events.</summary>
    public Readout Conditions { get; }

    /// <summary>Whether time alone can bring an event, however long the run has gone on.</summary>
    public bool NeverSettles { get; }

    public IEnumerable<Routine> Routines =>
        All is [] ? [] : [Times.Routine, Conditions.Routine, .. All.Select(each => each.Change.Values.Routine)];
}

using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>Checks what stands left of the arrows in a change, beyond what holds for any formula.</summary>
internal sealed class ChangeChecker(ModelChange change, Declarations names)
{
    public IEnumerable<ModelMistake> Mistakes()
    {
        foreach (var (at, assignment) in change.Assignments.Index())
        {
            if (FaultOf(assignment.State, change.Assignments[..at]) is { } fault)
            {
                yield return assignment.Target.MistakeAt(assignment.State.Column, fault);
            }
        }
    }

    private string? FaultOf(Reference target, Assignment[] earlier)
    {
        var name = target.Name;
        return names.Find(name) switch
        {
            { Kind: StatementKind.Parameter } =>
                $"Only states change, and {name} is a parameter. Declare it as a variable, which then needs no rate.",
            { Kind: StatementKind.Random or StatementKind.Noise } => $"Only states change, and {name} is drawn.",
            { IsState: false, Kind: not (StatementKind.Set or StatementKind.Stage) } =>
                $"Only states change, and {name} is computed from them.",
            null when name == Vocabulary.Time || names.SetOf(name) is not null => $"Only states change, and {name} is none.",
            _ when Array.Exists(target.Subscripts, each => names.FormOf(each) is { Index: not null, Offset: not 0 }) =>
                "Left of ->, an index stands alone. Shift it on the right, as in N[k] -> if(k > 1, N[k - 1], 0).",
            _ when Array.Exists(earlier, other => AlwaysOverlap(target, other.State)) =>
                $"This change sets {name} twice. Combine the two with if, or write a second event.",
            _ => null,
        };
    }

    /// <summary>Where it depends on members, on computed subscripts or on the sizes of sets, the run finds out.</summary>
    private bool AlwaysOverlap(Reference one, Reference other) => one.Name == other.Name
        && one.Subscripts.Zip(other.Subscripts)
            .All(pair => Runs(pair.First) || Runs(pair.Second) || pair.First.Spell() == pair.Second.Spell());

    private bool Runs(Expression subscript) => subscript is Expression.Symbol { Name: var name }
        && names.SetOf(name) is not null
        && Array.TrueForAll(change.Members, index => index.Name != name);
}

using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>Checks where each stage starts from, and that nothing reads a stage before it has run.</summary>
internal sealed class StageChecker(Declarations names, List<ModelMistake> mistakes)
{
    /// <summary>For each helper, measure or requirement that reads a stage, the last that it reads.</summary>
    private readonly Dictionary<Statement, Statement> _lastRead = [];

    /// <param name="order">Every formula, each after the helpers and measures that it uses.</param>
    public void Check(IEnumerable<Statement> order)
    {
        foreach (var stage in names.Stages)
        {
            CheckHead(stage);
        }

        var owners = names.Stages.SelectMany(stage => stage.Formulas, (stage, formula) => (formula, stage.Source)).ToDictionary();
        foreach (var statement in order)
        {
            CheckReadings(statement, owners.GetValueOrDefault(statement));
        }
    }

    /// <summary>Null if a formula that has been checked reads no stage.</summary>
    public Statement? LastReadBy(Statement statement) => _lastRead.GetValueOrDefault(statement);

    private static bool IsBefore(Statement one, Statement other) => one.Place.Line < other.Place.Line;

    private void CheckHead(ModelStage stage)
    {
        var source = stage.Source;
        if (stage is { Origin: null, IsInTurn: false } && source.Indices.Count > 0)
        {
            mistakes.Add(new(source.Place, $"Say where the members of {stage.Name} start. Write in turn for each to follow the "
                + "last, or from start or from STAGE for all to start from one state."));
        }
        else if (stage.IsInTurn && source.Indices.Count == 0)
        {
            mistakes.Add(new(source.Place, $"Only members take turns, so give {stage.Name} an index, as in {stage.Name}[k]."));
        }

        if (stage.Origin is { } origin && FaultOf(origin, source) is { } fault)
        {
            mistakes.Add(source.MistakeAt(origin.Column, fault));
        }
    }

    private string? FaultOf(Reference origin, Statement stage)
    {
        var name = origin.Name;
        var stages = names.OfKind(StatementKind.Stage).Select(each => each.Name);
        return names.Find(name) switch
        {
            _ when name == Vocabulary.Start => origin.Subscripts is [] ? null : "The start has no members. Write from start.",
            not { Kind: StatementKind.Stage } =>
                $"After from stands start or an earlier stage, and {name} is none."
                    + ModelMistake.Hint(name, stages.Append(Vocabulary.Start)),
            var other when !IsBefore(other, stage) => $"{name} has not run when {stage.Name} starts. Write it above.",
            { IsUnreadable: true } => null,
            { Stage.IsInTurn: true } when origin.Subscripts is [] => null,
            var other when other.Indices.Count != origin.Subscripts.Length =>
                $"Line {other.Place.Line} declares {other.Head}. Give as many indices, to say which member.",
            _ => null,
        };
    }

    private void CheckReadings(Statement statement, Statement? owner)
    {
        var mayRead =
            owner is not null || statement.Kind is StatementKind.Helper or StatementKind.Measure or StatementKind.Requirement;
        foreach (var (reference, within) in names.ReferencesIn(statement))
        {
            var used = names.Find(reference);
            if ((names.StageOf(reference) ?? (used is null ? null : _lastRead.GetValueOrDefault(used))) is not { } read)
            {
                continue;
            }

            var subject = read == used ? $"The stage {read.Name}" : $"{reference.Name} reads the stage {read.Name}, which";
            if (!mayRead)
            {
                mistakes.Add(statement.MistakeAt(reference.Column, $"{subject} is known only once it has run, so only a measure "
                    + "or a later stage can use it. Have a later stage's change copy it into a variable."));
            }
            else if ((within ?? owner) is { } reader && !IsBefore(read, reader))
            {
                var advice = read == reader ? "To carry a value on, keep it in a variable." : $"Write it above {reader.Name}.";
                mistakes.Add(
                    statement.MistakeAt(reference.Column, $"{subject} has not ended when {reader.Name} needs it. {advice}"));
            }
            else if (owner is null && !(_lastRead.TryGetValue(statement, out var last) && IsBefore(read, last)))
            {
                _lastRead[statement] = read;
            }
        }
    }
}

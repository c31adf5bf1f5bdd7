using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>A stage with each of its formulas as a statement, which is then checked and compiled like any other.</summary>
internal sealed class ModelStage
{
    public ModelStage(Statement source, Declarations names)
    {
        var parts = source.Stage!;
        Expression.Symbol[] members = [.. source.Indices];
        Source = source;
        Origin = parts.Origin;
        IsInTurn = parts.IsInTurn;
        OriginPositions = Array.ConvertAll(Origin?.Subscripts ?? [], Planned);
        Duration = parts.Duration is null ? null : Planned(parts.Duration);
        Change = new(source, members, parts.Change, names);

        Statement Planned(Expression formula) => source.WithFormula(StatementKind.StagePlan, formula, members);
    }

    public Statement Source { get; }

    public string Name => Source.Name;

    /// <summary>The stage that it branches off from, or start. Null on the main line.</summary>
    public Reference? Origin { get; }

    /// <summary>Whether each member starts from the end of the one before.</summary>
    public bool IsInTurn { get; }

    /// <summary>Which member of its origin, if it names one.</summary>
    public Statement[] OriginPositions { get; }

    public Statement? Duration { get; }

    public ModelChange Change { get; }

    /// <summary>What must be known before it starts: the positions of its origin, and then its duration if it has one.</summary>
    public IEnumerable<Statement> Plan => Duration is null ? OriginPositions : OriginPositions.Append(Duration);

    public IEnumerable<Statement> Formulas => Plan.Concat(Change.Formulas);
}

using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>What follows the tilde, as in NAME ~ DISTRIBUTION(ARGUMENTS) every PERIOD.</summary>
internal sealed record DrawParts(Expression.Call Distribution, Expression? Period);

/// <summary>Reads the right side of a statement that draws.</summary>
internal sealed class DrawParser(StatementText text, FormulaReader reader)
{
    public const char Sign = '~';

    /// <returns>Null after a mistake.</returns>
    public DrawParts? Parse(StatementKind kind, Expression.Symbol name, int sign)
    {
        if (kind is not (StatementKind.Parameter or StatementKind.Density or StatementKind.Resource or StatementKind.Variable
            or StatementKind.Random))
        {
            reader.Report(sign + 1, $"Only a parameter, a start or a random number is drawn. Write parameter {name.Name} ~ ... "
                + $"to draw once for a run, or random {name.Name} ~ ... to draw again and again.");
            return null;
        }

        var every = reader.FindWordAfterFormula(sign + 1, text.Code.Length, Vocabulary.Every);
        var hasPeriod = every < text.Code.Length;
        var distribution = reader.Read(sign + 1, every);
        var period = hasPeriod ? reader.Read(every + Vocabulary.Every.Length, text.Code.Length) : null;
        if (distribution is not (null or Expression.Call))
        {
            reader.Report(sign + 1, "After ~ stands one distribution alone, as in normal(0, 1). Compute with it in a helper.");
        }
        else if (hasPeriod && kind != StatementKind.Random)
        {
            reader.Report(every + 1, $"This is drawn once for a run. To draw it again and again, write random {name.Name} ~ ...");
            return null;
        }

        return distribution is Expression.Call call && (period is not null || !hasPeriod) ? new(call, period) : null;
    }
}

using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>A reference, and the stage at whose end it is taken if it stands in the round brackets of one.</summary>
internal readonly record struct FreeReference(Reference Reference, Statement? Stage);

internal static class FreeReferences
{
    /// <summary>Leaves out the uses of arguments, and of the names that derivatives and averages bind.</summary>
    public static List<FreeReference> ReferencesIn(this Declarations names, Statement statement)
    {
        string[] arguments = [.. statement.Arguments.Select(argument => argument.Name)];
        List<FreeReference> found = [];
        Stack<(Expression Part, string[] Locals, Statement? Stage)> pending =
            new(Enumerable.Reverse(statement.Formulas).Select(formula => (formula, arguments, (Statement?)null)));
        while (pending.TryPop(out var next))
        {
            var (part, locals, stage) = next;
            var reference = Reference.Of(part);
            if (reference is not null && !(part is Expression.Symbol && locals.Contains(reference.Name)))
            {
                found.Add(new(reference, stage));
            }

            var children = part.Children();
            string[] inner = [.. locals, .. children.OfType<Expression.Binding>().Select(binding => binding.Name)];
            var stageOfArguments = names.StageOf(reference) ?? stage;
            foreach (var (at, child) in children.Index().Reverse())
            {
                var isSubscript = at < reference?.Subscripts.Length;
                pending.Push((child, child is Expression.Binding ? locals : inner, isSubscript ? stage : stageOfArguments));
            }
        }

        return found;
    }
}

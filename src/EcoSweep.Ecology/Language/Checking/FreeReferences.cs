using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>A reference, and the stage at whose end it is taken if it stands in the round brackets of one.</summary>
internal readonly record struct FreeReference(Reference Reference, Statement? Stage)
{
    /// <summary>Whether it stands in a rate that jacobian differentiates.</summary>
    public bool IsInJacobian { get; init; }

    /// <summary>The same as seen from another statement, which leads here.</summary>
    public FreeReference Through(FreeReference outer) =>
        new(Reference with { Column = outer.Reference.Column }, Stage ?? outer.Stage)
        {
            IsInJacobian = IsInJacobian || outer.IsInJacobian,
        };
}

internal static class FreeReferences
{
    /// <summary>
    /// Leaves out the uses of arguments, and of the names that derivatives and averages bind. An equation that is solved may name
    /// its own unknown, also through helpers. Those are left out too, and what they use stands in their place.
    /// </summary>
    public static List<FreeReference> ReferencesIn(this Declarations names, Statement statement)
    {
        if (!statement.IsSolved)
        {
            return names.Written(statement, statement.Formulas, []);
        }

        var users = names.HelpersThatUse(statement);
        HashSet<Statement> opened = [statement];
        var found = names.Written(statement, statement.Formulas[1..], []);
        var pending = new Queue<FreeReference>(names.Written(statement, [statement.Body!], []));
        while (pending.TryDequeue(out var next))
        {
            if (names.Find(next.Reference) is not { } used || !users.Contains(used))
            {
                found.Add(next);
            }
            else if (opened.Add(used))
            {
                names.ReferencesIn(used).ForEach(inner => pending.Enqueue(inner.Through(next)));
            }
        }

        return found;
    }

    /// <summary>An unknown, and the plain helpers and measures that lead to it.</summary>
    private static HashSet<Statement> HelpersThatUse(this Declarations names, Statement unknown)
    {
        var usersOf = (
            from user in names.All
            where user is { Kind: StatementKind.Helper or StatementKind.Measure, IsSolved: false }
            from use in names.ReferencesIn(user)
            select (Used: names.Find(use.Reference), User: user)).ToLookup(each => each.Used, each => each.User);
        return Reachable.From([unknown], used => usersOf[used]).Append(unknown).ToHashSet();
    }

    /// <param name="names">The model's.</param>
    /// <param name="statement">Which.</param>
    /// <param name="formulas">Some of its formulas.</param>
    /// <param name="opened">The rates whose references have been listed, since a jacobian leads to them.</param>
    private static List<FreeReference> Written(
        this Declarations names, Statement statement, Expression[] formulas, HashSet<(Statement, Statement?)> opened)
    {
        string[] arguments = [.. statement.Arguments.Select(argument => argument.Name)];
        List<FreeReference> found = [];
        Stack<(Expression Part, string[] Locals, Statement? Stage)> pending =
            new(Enumerable.Reverse(formulas).Select(formula => (formula, arguments, (Statement?)null)));
        while (pending.TryPop(out var next))
        {
            var (part, locals, stage) = next;
            var reference = Reference.Of(part);
            if (reference is not null && !(part is Expression.Symbol && locals.Contains(reference.Name)))
            {
                found.Add(new(reference, stage));
            }

            if (names.DifferentiatedBy(part) is { } rate && opened.Add((rate, stage)))
            {
                var call = found[^1] with { IsInJacobian = true };
                found.AddRange(names.Written(rate, rate.Formulas, opened).Select(each => each.Through(call)));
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

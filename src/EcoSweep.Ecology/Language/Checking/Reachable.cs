using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

internal static class Reachable
{
    /// <summary>All that is one step or more from the starts.</summary>
    public static HashSet<Statement> From(Statement[] starts, Func<Statement, IEnumerable<Statement>> next)
    {
        HashSet<Statement> reached = [];
        var pending = new Stack<Statement>(starts);
        while (pending.TryPop(out var statement))
        {
            foreach (var found in next(statement).Where(reached.Add))
            {
                pending.Push(found);
            }
        }

        return reached;
    }
}

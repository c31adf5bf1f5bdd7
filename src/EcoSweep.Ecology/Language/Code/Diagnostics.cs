using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A routine, and the tensor that it computes for each of some things.</summary>
internal sealed record Probe<T>(Routine Routine, IReadOnlyList<(T Subject, Tensor Values)> Outputs);

/// <summary>
/// What few runs need, and so is compiled only when one asks. Each is null if it passes a limit, since the model runs without it.
/// </summary>
internal sealed class Diagnostics(Graph graph, Lowering lowering, IEnumerable<StateForm> forms, List<Switch> switches)
{
    /// <summary>The side of each switch that depends on a state. Those in measures come last, and events have none.</summary>
    public Probe<Switch>? Switches { get; } = TryCompile(
        lowering,
        switches.Where(each => each.Statement.Kind is not (StatementKind.Condition or StatementKind.Change))
            .OrderBy(each => each.Statement.Kind == StatementKind.Measure)
            .Select(each => (Subject: each, Side: graph.WithoutNotes(each.Side)))
            .Where(each => lowering.CanBeOutput(each.Side))
            .DistinctBy(each => each.Side)
            .Select(each => (each.Subject, each.Side, each.Side.Free)));

    /// <summary>By the number of each state that is not logarithmic, the <see cref="RoundingBounds"/> of its rates.</summary>
    public Probe<int>? RoundingErrors { get; } = TryCompile(lowering, BoundsOf(forms, new(graph, Dependence.State)));

    private static IEnumerable<(int, Node, LoopIndex[])> BoundsOf(IEnumerable<StateForm> forms, RoundingBounds bounds) =>
        forms.Index().Where(form => !form.Item.IsLogarithmic)
            .Select(form => (form.Index, bounds.Of(form.Item.Rate), form.Item.Indices));

    private static Probe<T>? TryCompile<T>(Lowering lowering, IEnumerable<(T Subject, Node Node, LoopIndex[] Axes)> parts)
    {
        try
        {
            List<(T, Tensor Values)> outputs = [.. parts.Select(part => (part.Subject, lowering.Output(part.Node, part.Axes)))];
            return new(new(lowering, outputs.Select(output => output.Values)), outputs);
        }
        catch (CompilingException)
        {
            return null;
        }
    }
}

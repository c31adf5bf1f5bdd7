using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>The equations of a solve statement.</summary>
/// <param name="Name">That of the unknown.</param>
/// <param name="Unknown">What its formulas read in place of the solution.</param>
/// <param name="Axes">The indices of the unknown, and of the equations.</param>
/// <param name="Coupled">
/// Those along which one equation has several unknowns. Each member of the others has its own system.
/// </param>
internal sealed record SystemShape(string Name, Tensor Unknown, Sequence<LoopIndex> Axes, Sequence<LoopIndex> Coupled)
{
    /// <summary>For each coupled index, the one that runs over the unknowns of an equation.</summary>
    public LoopIndex[] Columns => Array.ConvertAll(Coupled.Items, ColumnOf);

    public LoopIndex[] Uncoupled => [.. Axes.Items.Except(Coupled.Items)];

    public static LoopIndex ColumnOf(LoopIndex axis) => axis with { Number = LoopIndex.FirstOfSystem + axis.Number };
}

/// <summary>Makes the node that solves an equation.</summary>
internal sealed class Systems(Graph graph, ModelTensors tensors)
{
    private readonly Partials _partials = new(graph, tensors);

    /// <exception cref="CompilingException">The equation lacks its unknown, or needs a guess and has none.</exception>
    public Node.Solution Solve(Statement statement, LoopIndex[] axes, Node residual, Node? guess)
    {
        var (name, unknown, plain) = (statement.Name, tensors.ValueOf(statement), graph.WithoutNotes(residual));
        if (!plain.Dependence.HasFlag(Dependence.Unknown))
        {
            throw new CompilingException($"The equation of solve {name} does not use {name}.");
        }

        if (guess is null && !plain.IsLinearIn(Dependence.Unknown))
        {
            throw new CompilingException($"The equation of solve {name} is not linear in {name}, so it needs a guess. "
                + $"Write solve {statement.Head} {SolveParser.Near} GUESS: ...");
        }

        var parts = plain.Parts(part => part.Dependence.HasFlag(Dependence.Unknown)).ToList();
        var slopes = parts.Exists(part => part is Node.OfMatrix && part.Dependence.HasFlag(Dependence.Unknown))
            ? null
            : _partials.SlopesOf(plain, unknown);
        var reads = parts.OfType<Node.Read>().Where(read => read.Tensor == unknown).Select(read => read.Subscripts);
        var entries = slopes?.Select(slope => slope.Target.Subscripts.Items) ?? reads;
        var rebound = slopes is null ? parts.SelectMany(part => part.Bound) : [];
        LoopIndex[] coupled =
            [.. axes.Where(
                (index, axis) => rebound.Contains(index) || entries.Any(entry => entry[axis] != new Subscript(index)))];
        var shape = new SystemShape(name, unknown, new(axes), new(coupled));
        var column = Array.ConvertAll(axes, axis => new Subscript(coupled.Contains(axis) ? SystemShape.ColumnOf(axis) : axis));
        Node[] coefficient = slopes is null ? [] : [_partials.By(column, slopes)];
        return guess is null
            ? graph.Solution(shape, [graph.AtZero(residual, Dependence.Unknown), .. coefficient])
            : graph.Solution(shape, [residual, guess, new RoundingBounds(graph, Dependence.Unknown).Of(plain), .. coefficient]);
    }
}
